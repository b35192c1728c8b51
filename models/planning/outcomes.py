"""The figures by which runs are judged, for one run or for a whole batch."""

from collections.abc import Mapping

import numpy as np

from models.base.arrays import Array
from models.base.i18n import N_
from models.catalog import model_of
from models.project.scenario import Scenario
from models.solving.cautions import is_held_back, is_still_rising
from models.solving.reporting import TO_MID_WEEK, as_shown
from models.solving.result import Result, kept_with_result
from models.solving.running_on import run_on
from models.solving.wave_ends import AFTER_LIFTING, last_lifted, wave_end

OUTCOMES = {
    "peak": N_("Peak"),
    "peak_reports": N_("Peak of reports"),
    "peak_day": N_("Day of the peak"),
    "infections": N_("Infections"),
    "deaths": N_("Deaths"),
    "peak_beds": N_("Most beds in use"),
    "days_over": N_("Days over capacity"),
}
_TAIL = 0.005  # of a total: what may still be to come for it to count as complete


def outcomes(
    scenario: Scenario, columns: Mapping[str, Array], last: Array | float | None = None
) -> dict[str, Array]:
    """From today to the `last` day of each run's wave. Where data are followed, that is found here.

    Also two flags, 1 or 0, for a run that stops too soon.
    "unfinished": a peak is still to come, so nothing can be relied on.
    "goes_on": at the least, the totals are still growing.
    """
    model, today, burden = model_of(scenario), scenario.today, scenario.burden
    if last is None and scenario.horizon.has_past:
        last = wave_end(scenario, columns["new_infections"])

    def counted(values: Array, first: int = today) -> Array:
        if last is None:
            return values[first:]
        days = np.arange(first, len(values)).reshape(-1, *[1] * (values.ndim - 1))
        return np.asarray(values[first:] * (days <= last))

    first_cases = model.total_infected({name: columns[name][:1] for name in model.infected})[0]
    infectious = counted(model.total_infectious(columns))
    found = {
        "peak": infectious.max(axis=0),
        "peak_day": today + infectious.argmax(axis=0),
        "infections": first_cases * (not today)
        + counted(columns["new_infections"][:-1]).sum(axis=0),
    }
    if history := scenario.history:
        reports = counted(as_shown(history, columns["reports"]), today - 1)
        found["peak_reports"] = reports.max(axis=0)
        found["peak_reports_day"] = today - 1 + TO_MID_WEEK + reports.argmax(axis=0)
    if burden:
        beds = counted(columns["beds_occupied"])
        found |= {
            "deaths": counted(columns["new_deaths"]).sum(axis=0),
            "peak_beds": beds.max(axis=0),
        }
        if burden.beds is not None:
            found["days_over"] = (beds > burden.beds).sum(axis=0)
    if last is None:
        found |= _flags(scenario, columns, found)
    else:
        # Reports that creep up to the last day counted have a total to that day, but no peak.
        creeps_up = found.get("peak_reports_day", -np.inf) >= np.add(last, TO_MID_WEEK)
        found |= {"unfinished": np.isinf(last) | creeps_up, "goes_on": np.isinf(last)}
    return {name: np.asarray(values, dtype=float) for name, values in found.items()}


def _flags(
    scenario: Scenario, columns: Mapping[str, Array], found: Mapping[str, Array]
) -> dict[str, Array]:
    """From how the run stands on its last day."""
    model, new, burden = model_of(scenario), columns["new_infections"], scenario.burden
    unfinished = is_still_rising(model, columns) | is_held_back(model, scenario, columns)
    # If the last day's fall goes on, this many infections are still to come.
    to_come = new[-1] * (new[-2] / np.maximum(new[-2] - new[-1], 1e-300 + 1e-3 * new[-2]))
    if burden:  # and the latest have yet to be admitted, or to die
        to_come = to_come + new[len(new) - min(burden.death_delay, len(new)) :].sum(axis=0)
    goes_on = to_come > _TAIL * found["infections"]
    if burden:
        beds = columns["beds_occupied"]
        if not model.can_persist:  # admissions lag, so beds may still be filling
            unfinished |= beds[-1] > beds[-2] + 1e-6 * found["peak_beds"]
        if burden.beds is not None:
            goes_on |= beds[-1] > max(burden.beds, 0.5)
    # Where the infection stays for good, a total can only ever be for the days that are run.
    goes_on = unfinished | (goes_on & (not model.can_persist))
    return {"unfinished": np.asarray(unfinished), "goes_on": np.asarray(goes_on)}


@kept_with_result
def outcomes_of(result: Result, last: float | None = None) -> dict[str, float]:
    return {name: float(v) for name, v in outcomes(result.scenario, result.columns, last).items()}


def run_out(result: Result, at_least: int = 0) -> Result:
    """Run on until its totals are complete, if they can be."""
    if not result.scenario.horizon.has_past:  # `wave_end` waits for a rebound by itself
        at_least = max(at_least, last_lifted(result.scenario) + AFTER_LIFTING)
    return run_on(result, lambda each: not outcomes_of(each)["goes_on"], at_least)


def joined(parts: list[dict[str, Array]]) -> dict[str, Array]:
    return {name: np.concatenate([part[name] for part in parts], axis=-1) for name in parts[0]}


def peak_among(figures: Mapping[str, object]) -> str:
    """Where data are followed, “the peak” is that of the reports."""
    return "peak_reports" if "peak_reports" in figures else "peak"


def cut_short_flag(name: str) -> str:
    """The flag which says that this outcome would be larger in a longer run."""
    return "goes_on" if name in ("infections", "deaths", "days_over") else "unfinished"
