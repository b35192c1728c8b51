"""Brings a followed scenario's hospitals into line with real admissions, beds in use and deaths."""

import math
from collections.abc import Sequence
from dataclasses import replace as with_fields

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from models.base.arrays import Array
from models.catalog.diseases import DISEASES
from models.project.ages import ByGroup, times
from models.project.history import LEAD_IN, USUAL_BEDS_SD
from models.project.scenario import Burden, Scenario
from models.project.series import Series, counts_of, each_day
from models.solving.burden import burden_columns, still_there
from models.solving.reporting import BURDEN_COLUMNS
from models.solving.result import Result

# The days that are matched. Beds start from the latest count, and deaths are few and come in
# batches.
_LAST_DAYS = {"admissions": 14, "beds": 1, "deaths": 14}
_FIGURES = {"admissions": "beds", "beds": "beds", "deaths": "deaths"}  # that each series sets
_ENOUGH, _MOST_DAYS = 20, 56  # admissions or deaths, for which more days are taken
# With only beds, their last three weeks choose among these stays, in days.
_STAYS, _STAY_DAYS = (4, 5, 7, 10, 14, 19, 26), 21
_PRIOR_WEIGHT = 0.01  # how much a departure from the disease's own counts against a misfit
_SCATTER_DAYS = 56  # over which the beds' own departures from the model are measured
_WIDEST_BEDS_SD = 0.3  # with it the band already spans a factor of 20 after four weeks
_A_FEW_BEDS = 5  # added before taking logarithms, so that a few count for little
_ROUNDS = 6  # beds are not quite in proportion to the stay


def can_be_matched(series: Series) -> bool:
    return series.role in _LAST_DAYS and series.unit == "people" and bool(series.first_date)


def illustrative_figures(scenario: Scenario) -> set[str]:
    """Of "beds" and "deaths", those that stand beside real data with nothing real behind them."""
    if (history := scenario.history) is None:
        return set()
    matched = ["beds"] if history.is_from_before_peaks and history.hospital else history.matched
    return {"beds", "deaths"} - {*matched, _FIGURES.get(history.role, "")}


def with_hospitals_matched(result: Result, data: Sequence[Series]) -> Scenario:
    """Admissions set the share admitted, and deaths the share who die.

    Beds set the stay. With only beds, they set the share admitted too.
    """
    matched: set[str] = set()
    beds_sd = USUAL_BEDS_SD
    for series in sorted(data, key=lambda each: each.role):
        if series.role in matched or not (result.scenario.burden and recent_use(series, result)[1]):
            continue
        sets_stay = series.role == "beds" and "admissions" in matched
        if series.role == "beds" and not sets_stay:
            result = _with_best_stay(result, series)
        for _round in range(_ROUNDS if sets_stay else 1):
            seen, modelled = recent_use(series, result)
            # With none at all, half a case in those days stands for the share.
            factor = max(seen, 0.5 / (1 if series.role == "beds" else _MOST_DAYS)) / modelled
            result = _with_burden(result, _scaled(result.scenario, series.role, factor, sets_stay))
        matched.add(series.role)
        if series.role == "beds":
            beds_sd = _weekly_scatter(result, series)
    scenario, figures = result.scenario, tuple(sorted({_FIGURES[role] for role in matched}))
    assert scenario.history
    return replace(scenario, history=replace(scenario.history, matched=figures, beds_sd=beds_sd))


def _with_best_stay(result: Result, beds: Series) -> Result:
    """The delay to admission is not fitted. Beds say little of it, and a measure's effect on them
    would come too soon or too late.
    """
    scenario, (days, seen) = result.scenario, _latest(beds, result.scenario, _STAY_DAYS)
    own, disease = scenario.burden, DISEASES.get(scenario.disease)
    assert own
    usual = (disease.burden if disease else own).stay

    def misfit(stay: float) -> float:
        modelled = still_there(result.burden["admissions"][: days[-1] + 1], stay)[days]
        errors = _log_errors(modelled * seen[-1] / max(modelled[-1], 1e-300), seen)
        return float(np.mean(errors**2)) + _PRIOR_WEIGHT * math.log(stay / usual) ** 2

    return _with_burden(result, replace(own, stay=float(min((usual, *_STAYS), key=misfit))))


def _weekly_scatter(result: Result, beds: Series) -> float:
    """Where beds have lately not followed the cases, their band is wider than usual."""
    days, seen = _latest(beds, result.scenario, _SCATTER_DAYS)
    errors = _log_errors(result.burden["beds_occupied"][days], seen)
    changes = errors[np.isin(days - 7, days)] - errors[np.isin(days + 7, days)]
    sd = math.sqrt((changes**2).sum() / max(len(changes), 1))
    return round(min(max(sd, USUAL_BEDS_SD), _WIDEST_BEDS_SD), 3)


def _log_errors(modelled: Array, seen: Array) -> Array:
    return np.log((modelled + _A_FEW_BEDS) / (seen + _A_FEW_BEDS))


def _scaled(scenario: Scenario, role: str, factor: float, sets_stay: bool) -> Burden:
    burden = scenario.burden
    assert burden
    if sets_stay:
        return replace(burden, stay=min(max(burden.stay * factor, 1.0), 365.0))
    share = "fatality" if role == "deaths" else "hospitalised"
    return replace(burden, **{share: _at_most_all(times(getattr(burden, share), factor))})


def _with_burden(result: Result, burden: Burden) -> Result:
    scenario = replace(result.scenario, burden=burden)
    columns = burden_columns(scenario, result.by_group.get("new_infections", result.new_infections))
    totals = {name: values.reshape(len(values), -1).sum(axis=1) for name, values in columns.items()}
    return with_fields(result, scenario=scenario, burden=totals)


def recent_use(series: Series, result: Result) -> tuple[float, float]:
    """The data's and the model's mean over the last days that both have.

    Zeros if there are none.
    """
    days, values = _latest(series, result.scenario, _MOST_DAYS)
    if not (len(days) and result.burden):
        return 0.0, 0.0
    count = _LAST_DAYS[series.role]
    if series.role != "beds":
        count = max(count, int((values[::-1].cumsum() < _ENOUGH).sum()) + 1)
    modelled = result.burden[BURDEN_COLUMNS[series.role]][days[-count:]]
    return float(values[-count:].mean()), float(modelled.mean())


def _latest(series: Series, scenario: Scenario, count: int) -> tuple[NDArray[np.int_], Array]:
    """Its last `count` days within the retraced past, or just after it, and their values."""
    days, values = each_day(counts_of(series, scenario.start_date))
    is_usable = (days >= LEAD_IN) & (days <= min(scenario.today + 7, scenario.days))
    is_usable &= np.isfinite(values)
    return days[is_usable][-count:].astype(int), values[is_usable][-count:]


def _at_most_all(share: ByGroup) -> ByGroup:
    return tuple(min(each, 1.0) for each in share) if isinstance(share, tuple) else min(share, 1.0)
