"""Finds the strength of one period that meets a goal.

Stronger is not always better: a hard cut saves the susceptible for a second wave. So the whole
range is scanned, and every dip and every crossing of the goal's limit is then refined.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
from msgspec.structs import replace
from scipy.optimize import minimize_scalar

from models.adjustable.dials import Dial
from models.base.errors import InputError
from models.base.i18n import _
from models.base.progress import Progress, unwatched
from models.catalog import model_of
from models.checking.limits import MOST_DAYS
from models.planning.outcomes import cut_short_flag, outcomes_of, peak_among, run_out
from models.project.interventions import Period, Vaccination, is_usual
from models.project.scenario import Scenario, with_period
from models.solving.single import solve
from models.solving.wave_ends import wave_end

_SCANNED = 101  # strengths, 1% of the range apart; a narrower dip can be missed


@dataclass(frozen=True)
class Plan:
    goal: str
    period: Period | None  # at the strength found; None if no strength meets the goal
    figures: dict[str, float]  # its outcomes, rt_on_release, and the days that it took to see them
    instead: "Plan | None" = None  # with other dates, where these allow no answer


def plan(scenario: Scenario, index: int, goal: str, progress: Progress = unwatched) -> Plan:
    period = replace(scenario.interventions[index], enabled=True)
    check_plannable(scenario, period, goal)
    found = _search(scenario, index, period, goal, progress)
    if found.period or goal != "within-beds" or isinstance(period, Vaccination):
        return found
    endless = replace(period, end=None)
    from_today = replace(endless, start=min(scenario.today, period.start))
    for dates in dict.fromkeys((endless, from_today)):
        with suppress(InputError):  # it may then overlap another on the same parameter
            if (other := _search(scenario, index, dates, goal, progress)).period:
                return Plan(goal, None, {}, instead=other)
    return found


def check_plannable(scenario: Scenario, period: Period, goal: str = "") -> None:
    model = model_of(scenario)
    name = model.period_title(period)
    if reason := model.why_inactive(replace(period, enabled=True)):
        raise InputError(_("“{name}” has no effect: {reason}.").format(name=name, reason=reason))
    if is_usual(period):
        raise InputError(_("“{name}” is part of the calendar, and no measure.").format(name=name))
    if scenario.horizon.has_begun(period):
        reason = _("“{name}” began before today. The planner works from today on.")
        raise InputError(reason.format(name=name))
    if goal == "within-beds" and not (scenario.burden and scenario.burden.beds is not None):
        raise InputError(_("This goal needs a number of beds."), "burden.beds")
    if goal == "no-rebound" and (
        not model.has_rt or period.end is None or not 0 < period.end <= MOST_DAYS
    ):
        raise InputError(
            _("This goal needs a period that ends after day 0, and a model with an Rt.")
        )


def _search(scenario: Scenario, index: int, period: Period, goal: str, progress: Progress) -> Plan:
    dial = Dial.of(scenario, period)

    @cache
    def figures(strength: float) -> dict[str, float]:
        progress(min(0.99, figures.cache_info().currsize / (1.6 * _SCANNED)))
        return _followed_up(with_period(scenario, index, dial.turned(period, strength)), period.end)

    def excess(strength: float) -> float:
        if goal == "no-rebound":
            return figures(strength).get("rt_on_release", np.inf) - 1
        if goal == "within-beds" and scenario.burden and scenario.burden.beds is not None:
            found = figures(strength)
            lacking = found["peak_beds"] - scenario.burden.beds
            return max(lacking, 1.0) if found["unfinished"] else lacking
        return 0.0

    def cost(strength: float) -> float:
        if goal == "within-beds":
            return strength
        found = figures(strength)
        key = "infections" if goal == "fewest-infections" else peak_among(found)
        # A wave that is still to come, even after following up, may yet take everyone.
        return found[key] + found["unfinished"] * found[cut_short_flag(key)] * scenario.population

    grid = np.linspace(0, dial.strongest, _SCANNED).tolist()
    grid = sorted({*grid, *_dips(excess, grid), *_dips(cost, grid)})
    allowed = sorted(s for s in (*grid, *_crossings(excess, grid)) if excess(s) <= 0)
    if not allowed:
        return Plan(goal, None, {})
    # Where the cost is level, as when the peak comes before the period, the weakest will do.
    enough = min(map(cost, allowed)) * (1 + 1e-7)
    best = next(s for s in allowed if cost(s) <= enough)
    if weaker := [s for s in grid if s < best]:
        best = _edge(lambda s: excess(s) <= 0 and cost(s) <= enough, best, weaker[-1])
    return Plan(goal, dial.turned(period, best), figures(best))


def _followed_up(scenario: Scenario, release: int | None) -> dict[str, float]:
    result = run_out(solve(scenario), release or 0)
    found, days = outcomes_of(result), result.scenario.days
    if scenario.horizon.has_past:
        days = int(min(days, float(wave_end(scenario, result.new_infections))))
    if result.rt is not None and release and 0 < release <= days:
        found = found | {"rt_on_release": float(result.rt[release])}
    return found | {"days": days}


def _dips(function: Callable[[float], float], grid: list[float]) -> Iterator[float]:
    """The bottoms of the three lowest."""
    values = list(map(function, grid))
    dips = [n for n in range(1, len(grid) - 1) if values[n - 1] > values[n] <= values[n + 1]]
    for n in sorted(dips, key=values.__getitem__)[:3]:
        bounds = grid[n - 1], grid[n + 1]
        yield float(minimize_scalar(function, bounds=bounds, options={"xatol": 1e-6}).x)


def _crossings(excess: Callable[[float], float], grid: list[float]) -> Iterator[float]:
    for pair in pairwise(grid):
        inside, outside = sorted(pair, key=excess)
        if excess(inside) <= 0 < excess(outside):
            yield _edge(lambda strength: excess(strength) <= 0, inside, outside)


def _edge(holds: Callable[[float], bool], inside: float, outside: float) -> float:
    """By bisection between two neighbours, ending on the side where it holds."""
    while abs(inside - outside) > 1e-6:
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return inside
