"""One period at every strength, against every length or every start."""

import math
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from models.adjustable.dials import Dial
from models.base.arrays import Array
from models.base.progress import Progress, part_of, unwatched
from models.catalog import model_of
from models.checking.scenario_checks import check_scenario
from models.editing.scenario_edits import without_period
from models.files.csv_output import CsvTable, number_cells
from models.planning.outcomes import joined, outcomes, peak_among
from models.planning.planner import check_plannable
from models.project.interventions import Period
from models.project.scenario import Scenario, with_period
from models.solving.variants import solve_many
from models.solving.wave_ends import AFTER_LIFTING, last_lifted, longest_follow_up, wave_end

_CELLS = {"ode": 41, "daily": 21, "diffusion": 11}  # along each side; only ODEs run as a batch
_JUDGED_BY = {"fewest-infections": "infections", "within-beds": "days_over"}  # else the peak
_NEAR_THE_BEST = 1.05  # times the best cell, within which a goal of the least counts as met


@dataclass(frozen=True, eq=False)
class PlanMap:
    period: Period
    dial: Dial
    across: str  # "length" or "start"
    days: Array
    strengths: Array
    figures: dict[str, Array]  # outcomes and rt_on_release: one row for each of `days`

    @property
    def day_step(self) -> float:
        return float(self.days[1] - self.days[0])

    def place_of(self, period: Period) -> tuple[float, float]:
        length = self.days[-1] if period.end is None else period.end - period.start
        return length if self.across == "length" else period.start, self.dial.strength(period)

    def period_at(self, days: float, strength: float) -> Period:
        """Of the nearest cell."""
        nearest = (
            float(axis[np.abs(axis - v).argmin()])
            for axis, v in ((self.days, days), (self.strengths, strength))
        )
        return _variant(self.period, self.dial, self.across, *nearest)

    def judged_by(self, goal: str) -> str:
        name = _JUDGED_BY.get(goal, "")
        return name if name in self.figures else peak_among(self.figures)

    def meets(self, goal: str) -> NDArray[np.bool_]:
        """For each cell."""
        figures = self.figures
        if goal == "no-rebound":
            rt = figures.get("rt_on_release", np.full_like(figures["peak"], np.nan))
            return np.asarray(rt <= 1)
        name = self.judged_by(goal)
        if goal == "within-beds" and name != "days_over":
            return np.zeros(figures["peak"].shape, dtype=bool)
        is_cut_short = figures["goes_on" if name == "infections" else "unfinished"]
        values = np.where(is_cut_short, np.inf, figures[name])
        limit = 0 if goal == "within-beds" else _NEAR_THE_BEST * values.min()
        return np.asarray((values <= limit) & np.isfinite(values))

    def table(self) -> CsvTable:
        days, strengths = np.meshgrid(self.days, self.strengths, indexing="ij")
        columns = {self.across: days, "strength": self.dial.amount(strengths), **self.figures}
        return {name: number_cells(values.ravel()) for name, values in columns.items()}


def map_key(scenario: Scenario, index: int, across: str) -> object:
    """Equal wherever the map is: moving the period within the map does not change it."""
    dial = Dial.of(scenario, period := scenario.interventions[index])
    return with_period(scenario, index, _variant(period, dial, across, 1, 0)), dial, index, across


def plan_map(
    scenario: Scenario, index: int, across: str, progress: Progress = unwatched
) -> PlanMap:
    period = replace(scenario.interventions[index], enabled=True)
    cells = _CELLS[model_of(scenario).engine]
    check_plannable(scenario, period)
    today, dial = scenario.today, Dial.of(scenario, period)
    by_length = across == "length"
    room = max(2, scenario.days - period.start if by_length else (scenario.days - today) * 2 // 3)
    step = math.ceil(room / cells)
    days = step * np.arange(min(cells, room // step), dtype=float) + (step if by_length else today)
    strengths = np.linspace(0, dial.strongest, cells).round(6)
    periods = [
        _variant(period, dial, across, d, s) for d in days.tolist() for s in strengths.tolist()
    ]
    for corner in (periods[cells - 1], periods[-1]):  # a batch checks none of its runs
        check_scenario(with_period(scenario, index, corner))
    found = _until_over(scenario, index, periods, progress)
    figures = {name: values.reshape(len(days), cells) for name, values in found.items()}
    return PlanMap(period, dial, across, days, strengths, figures)


def _until_over(
    scenario: Scenario, index: int, periods: list[Period], progress: Progress
) -> dict[str, Array]:
    """Cells whose wave goes on are run again for longer."""
    model, today, longest = model_of(scenario), scenario.today, longest_follow_up(scenario)
    ends = [
        p.end + AFTER_LIFTING for p in (*periods, *model.measures(scenario)) if p.end is not None
    ]
    ahead = max(scenario.days, min(max(ends, default=0), longest)) - today
    if scenario.horizon.ends_with_season:
        lengths = [max(scenario.days, scenario.horizon.wave_ends) - today]
    elif not model.can_peak:
        lengths = [ahead]
    elif model.can_persist or not model.can_run_in_batches:
        lengths = [ahead, 2 * ahead, 4 * ahead]
    else:  # a batch costs much the same however few are in it, so two are enough
        lengths = [2 * ahead, max(4 * ahead, 1460)]
    found: dict[str, Array] = {}
    pending = np.arange(len(periods))
    for turn, length in enumerate(lengths):
        longer = replace(scenario, days=max(scenario.days, min(today + length, longest)))
        part = part_of(progress, turn / len(lengths), 1 / len(lengths))
        for name, values in _outcomes(longer, index, [periods[n] for n in pending], part).items():
            found.setdefault(name, np.empty(len(periods)))[pending] = values
        going = np.flatnonzero(found["goes_on"])
        tolerated = 0.02 * len(periods) if model.can_persist else 0
        if len(going) <= tolerated or longer.days >= longest:
            break
        # Where the infection stays, totals grow for ever, so all cells must run equally long.
        pending = pending if model.can_persist and not scenario.horizon.has_past else going
    return found


def _outcomes(
    scenario: Scenario, index: int, periods: list[Period], progress: Progress
) -> dict[str, Array]:
    ends = np.array([-1 if each.end is None else each.end for each in periods])
    parts: list[dict[str, Array]] = []
    for columns in solve_many([with_period(scenario, index, each) for each in periods], progress):
        others, new = without_period(scenario, index), columns["new_infections"]
        runs = np.arange(new.shape[1])
        release, ends = ends[: len(runs)], ends[len(runs) :]
        if scenario.horizon.has_past:
            lifted = np.maximum(release, last_lifted(others))
            part = outcomes(others, columns, wave_end(others, new, lifted))
        else:
            part = outcomes(others, columns)
            # A measure still in force on the last day may be holding a wave back.
            for flag in ("unfinished", "goes_on"):
                part[flag] = np.maximum(part[flag], release >= scenario.days)
        if "Rt" in columns:
            in_run = (release > 0) & (release <= scenario.days)
            part["rt_on_release"] = np.where(in_run, columns["Rt"][release * in_run, runs], np.nan)
        parts.append(part)
    return joined(parts)


def _variant(period: Period, dial: Dial, across: str, days: float, strength: float) -> Period:
    if across == "length":
        return dial.turned(replace(period, end=period.start + int(days)), strength)
    return dial.turned(period.shifted(int(days) - period.start), strength)
