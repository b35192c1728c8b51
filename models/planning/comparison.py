"""Scenarios side by side. Every figure that sets one against another comes from here."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from dataclasses import replace as with_fields
from functools import lru_cache

import numpy as np
from msgspec.structs import replace

from models.adjustable.on_the_form import form_quantities
from models.adjustable.quantities import Quantity
from models.base.arrays import Array
from models.base.dates import date_of
from models.base.i18n import _
from models.catalog import model_of
from models.files.csv_output import CsvTable, number_cells, text_cell
from models.overview.solution import Solution
from models.planning.outcomes import cut_short_flag, outcomes_of, peak_among, run_out
from models.planning.spread import Ranges, Spread
from models.project.interventions import Period, RateChange, Vaccination
from models.project.scenario import Project, Scenario
from models.solving.result import Result, kept_with_result
from models.solving.running_on import run_on
from models.solving.wave_ends import wave_end

# The keys are public: `hayari compare` prints them.
PEAK, INFECTIONS, DEATHS, BEDS = "peak_change", "infections_change", "deaths_change", "beds_change"
DELAY = "peak_delay_days"
CHANGES = (PEAK, INFECTIONS, DEATHS, BEDS, DELAY)
_AVERTABLE = ("peak", "peak_reports", "infections", "deaths", "days_over")
SIGN_IN_DOUBT = 0.005  # a range that reaches this far on both sides of nothing
_NO_CHANGE, _NO_DELAY = 0.015, 3.5  # a share, and half a week: what is called next to nothing


@dataclass(frozen=True)
class Compared:
    scenario: Scenario  # as it stands in the project
    result: Result  # to the end of its wave, which may be sooner or later than its last day
    figures: dict[str, float]  # the outcomes, and days_under_measures
    changes: dict[str, float] = field(default_factory=dict)  # without whatever would mislead
    averted: dict[str, float] = field(default_factory=dict)  # likewise, in people or days
    why_not: str = ""  # … there are not all of them
    is_lifting: bool = False  # its measures are all in the data, so the changes are their end's
    ranges: Ranges = field(default_factory=dict)  # of the changes, in 90% of paired runs

    def range_of(self, change: str) -> tuple[float, float]:
        """It takes in the central run, which is all that there is until the ranges arrive."""
        ends = (*self.ranges.get(change, ()), self.changes[change])
        return min(ends), max(ends)

    def direction(self, change: str) -> int | None:
        """−1 or 1; 0 if it is next to nothing; None if it could go either way."""
        (low, high), least = self.range_of(change), _NO_DELAY if change == DELAY else _NO_CHANGE
        doubt = _NO_DELAY if change == DELAY else SIGN_IN_DOUBT
        if low < -doubt and high > doubt:
            return None if high - low > 2 * least else 0
        central = self.changes[change]
        return 0 if abs(central) <= least else int(math.copysign(1, central))


def compare(solution: Solution, spread: Spread | None = None) -> list[Compared]:
    """The baseline comes first. Ranges are taken only if they are for these very scenarios."""
    results = [*solution.results.values()]
    first = baseline_among([result.scenario for result in results], solution.project)
    rows = _compared((results.pop(first), *results))
    if spread is None:
        return rows
    return [with_fields(r, ranges=spread.ranges_of(r.scenario, rows[0].scenario)) for r in rows]


def current_row(solution: Solution, spread: Spread | None = None) -> Compared:
    return next(r for r in compare(solution, spread) if r.scenario.name == solution.scenario.name)


def counted(solution: Solution) -> Result:
    """What the current scenario's own figures are of: with a past, its whole wave."""
    return current_row(solution).result if solution.scenario.horizon.has_past else solution.result


def baseline_among(scenarios: Sequence[Scenario], project: Project) -> int:
    """The chosen one, or else the first without measures."""
    ranks = [(s.name != project.baseline, bool(model_of(s).measures(s))) for s in scenarios]
    return ranks.index(min(ranks))


def why_not_comparable(scenario: Scenario, baseline: Scenario) -> str:
    def past_of(each: Scenario) -> object:
        return each.history and (each.follows, each.today, each.start_date)

    if scenario.population != baseline.population:
        return _("the populations differ")
    return _("they do not follow the same data") if past_of(scenario) != past_of(baseline) else ""


def comes_back(scenario: Scenario) -> bool:
    """Then a total depends on where the count stops, so all must stop on the same day."""
    return scenario.horizon.has_past or model_of(scenario).can_persist


def changes_between(
    base: Mapping[str, float | Array], other: Mapping[str, float | Array], shift: int = 0
) -> dict[str, Array]:
    """Of one run or a batch. `shift` is how many days later the other's day 0 is."""
    peak = peak_among(base)
    keys = {PEAK: peak, INFECTIONS: "infections", DEATHS: "deaths", BEDS: "peak_beds"}
    return {
        change: np.asarray(other[key] / np.where(np.greater(base[key], 0), base[key], np.nan) - 1)
        for change, key in keys.items()
        if key in base and key in other
    } | {DELAY: np.subtract(other[f"{peak}_day"], base[f"{peak}_day"]) + shift}


def days_later(scenario: Scenario, baseline: Scenario) -> int:
    ours, theirs = scenario.start_date, baseline.start_date
    return (ours - theirs).days if ours and theirs else 0


@lru_cache(maxsize=4)
def _compared(results: tuple[Result, ...]) -> list[Compared]:
    """With a past, in pairs: one wave that is put off must not move what the others avert."""
    baseline, *others = results
    if not baseline.scenario.horizon.has_past:
        return _to_one_day(results)
    return [*_to_one_day([baseline]), *(_to_one_day([baseline, other])[1] for other in others)]


def _to_one_day(results: Sequence[Result]) -> list[Compared]:
    baseline = results[0].scenario
    reasons = [why_not_comparable(result.scenario, baseline) for result in results]
    together = [
        r
        for r, reason in zip(results, reasons, strict=True)
        if not reason and comes_back(r.scenario)
    ]
    earliest = max((result.scenario.days for result in together), default=0)
    ends = (_wave_over(result, earliest)[1] for result in together)
    common = int(max(filter(math.isfinite, ends), default=0))
    rows: list[Compared] = []
    for result, reason in zip(results, reasons, strict=True):
        whole, found = _whole_wave(result, *((earliest, common) if result in together else (0, 0)))
        row = Compared(result.scenario, whole, found | _effort(whole.scenario), why_not=reason)
        rows.append(_against(row, rows[0]) if rows and not reason else row)
    return rows


@kept_with_result
def _wave_over(result: Result, earliest: int) -> tuple[Result, float]:
    def end_of(each: Result) -> float:
        return float(wave_end(each.scenario, each.new_infections, earliest=earliest))

    longer = run_on(result, lambda each: end_of(each) < math.inf)
    return longer, end_of(longer)


@kept_with_result
def _whole_wave(result: Result, earliest: int, common: int) -> tuple[Result, dict[str, float]]:
    if not (comes_back(result.scenario) and result.model.can_peak):
        return (whole := run_out(result)), outcomes_of(whole)
    whole, end = _wave_over(result, earliest or result.scenario.days)
    if math.isinf(end):
        return whole, outcomes_of(whole, end)
    last = max(int(end), common)
    if (whole := run_on(whole, bool, at_least=last)).scenario.days < last:
        return whole, outcomes_of(whole, math.inf)
    whole = whole.until(last)
    if history := whole.scenario.history:  # so that whoever counts it again stops there too
        ended = replace(whole.scenario, history=replace(history, wave_ends=last))
        whole = with_fields(whole, scenario=ended)
    return whole, outcomes_of(whole, last)


def _against(row: Compared, baseline: Compared) -> Compared:
    base, figures = baseline.figures, row.figures

    def is_whole(key: str) -> bool:
        return not (base[cut_short_flag(key)] or figures[cut_short_flag(key)])

    found = changes_between(base, figures, days_later(row.scenario, baseline.scenario))
    return with_fields(
        row,
        changes={
            change: float(value)
            for change, value in found.items()
            if is_whole(change.removesuffix("_change")) and math.isfinite(value)
        },
        averted={
            key: base[key] - figures[key]
            for key in _AVERTABLE
            if key in base and key in figures and is_whole(key)
        },
        is_lifting=_only_lifts(row.scenario, baseline.scenario),
        why_not="" if is_whole("infections") else _("a wave does not run out"),
    )


def _only_lifts(scenario: Scenario, baseline: Scenario) -> bool:
    horizon, own = scenario.horizon, model_of(scenario).measures(scenario)
    theirs = model_of(baseline).measures(baseline)
    lifted = (isinstance(p, RateChange) and p.end and not horizon.is_over(p) for p in own)
    return not theirs and all(map(horizon.has_begun, own)) and any(lifted)


def _effort(scenario: Scenario) -> dict[str, float]:
    in_force = np.zeros(scenario.days + 1, dtype=bool)
    measures = model_of(scenario).measures(scenario)
    for period in measures:
        in_force[max(period.start, 0) : None if period.end is None else max(period.end, 0)] = True
    days = {"days_under_measures": float(in_force[scenario.today : -1].sum())}
    return days | ({"doses": sum(doses_of(scenario, p) for p in measures)} if scenario.ages else {})


def doses_of(scenario: Scenario, period: Period) -> float:
    """A campaign gives them to the immune and the infected too."""
    if not isinstance(period, Vaccination):
        return 0.0
    ages = scenario.ages
    share = float(ages.weights.dot(ages.among(period.groups))) if ages else 1.0
    return period.coverage * share * scenario.population


def comparison_table(rows: Sequence[Compared]) -> CsvTable:
    table: CsvTable = {"scenario": [text_cell(row.scenario.name) for row in rows]}
    for key in dict.fromkeys(key for row in rows for key in row.figures):
        table[key] = number_cells(np.array([row.figures.get(key, np.nan) for row in rows]))
        if key in _AVERTABLE:
            averted = [row.averted.get(key, np.nan) for row in rows]
            table[f"{key}_averted"] = number_cells(np.array(averted))
    for key in CHANGES:
        table[key] = number_cells(np.array([row.changes.get(key, np.nan) for row in rows]))
        for end, name in enumerate(("p5", "p95") * any(row.ranges for row in rows)):
            ends = [row.ranges.get(key, (np.nan,) * 2)[end] for row in rows]
            table[f"{key}_{name}"] = number_cells(np.array(ends))
    starts = [(row.scenario.start_date, int(row.figures["peak_day"])) for row in rows]
    return table | {
        "peak_date": [str(date_of(day, start)) if start else "" for start, day in starts]
    }


def comparison_fields(rows: Sequence[Compared], project: Project) -> dict[str, object]:
    """The JSON of `hayari compare`. The baseline is among its scenarios, with no change."""
    is_uncertain, by_name = any(row.ranges for row in rows), {}
    for row in rows:
        changes = _against(row, row).changes if row is rows[0] else row.changes
        fields: dict[str, object] = {key: changes.get(key) for key in CHANGES}
        for key in CHANGES * is_uncertain:
            fields[f"{key}_90"] = (
                row.ranges.get(key, (changes[key],) * 2) if key in changes else None
            )
        by_name[row.scenario.name] = {"name": row.scenario.name, **fields}
    return {
        "baseline": rows[0].scenario.name,
        "scenarios": [by_name[s.name] for s in project.scenarios],
    }


def differing_inputs(rows: Sequence[Compared]) -> list[Quantity]:
    """A changed R₀ is easily forgotten, and then passes for the effect of a measure."""
    first, *others = (row.scenario for row in rows)
    return [
        quantity
        for key, quantity in form_quantities(first).items()
        if (quantity.basic or quantity.field.startswith(("initial", "season")))
        and key not in ("days", "immune_share")
        if any(
            form_quantities(other) is form_quantities(first)
            and not math.isclose(quantity.read(other), quantity.read(first))
            for other in others
        )
    ]
