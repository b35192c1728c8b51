"""Edits to one scenario that move several of its fields together."""

from datetime import date

import numpy as np
from msgspec.structs import replace

from models.adjustable.inputs import inputs, strength_key
from models.base.dates import date_of
from models.base.tuples import with_item
from models.catalog import model_of
from models.declaring.vocabulary import Parameter
from models.editing.arrows import wording_of
from models.project.horizon import FIRST_PLAN_DAYS
from models.project.interventions import ParameterChange, Period, is_usual
from models.project.scenario import FittedSpread, Scenario
from models.project.series import Series, counts_of
from models.project.starting import new_period


def without_period(scenario: Scenario, index: int) -> Scenario:
    periods = with_item(scenario.interventions, index)
    keys = {key: key for key in inputs(scenario) if not key.startswith("strength.")}
    keys |= {strength_key(n + (n >= index)): strength_key(n) for n in range(len(periods))}
    return with_input_keys(replace(scenario, interventions=periods), keys)


def without_holidays(scenario: Scenario) -> Scenario:
    for index, period in reversed([*enumerate(scenario.interventions)]):
        scenario = without_period(scenario, index) if is_usual(period) else scenario
    return scenario


def with_input_keys(scenario: Scenario, keys: dict[str, str]) -> Scenario:
    """Ranges and fitted spreads follow their inputs to new keys, or go with them."""
    ranges = {keys[key]: span for key, span in scenario.ranges.items() if key in keys}
    fitted = scenario.fitted
    if fitted:
        kept = [index for index, key in enumerate(fitted.inputs) if key in keys]
        covariance = tuple(tuple(fitted.covariance[row][column] for column in kept) for row in kept)
        fitted = (
            FittedSpread(inputs=tuple(keys[fitted.inputs[i]] for i in kept), covariance=covariance)
            if kept
            else None
        )
    return replace(scenario, ranges=ranges, fitted=fitted)


def with_start_date(scenario: Scenario, start: date | None) -> Scenario:
    """Periods and seasons stay on their dates, so their day numbers move the other way."""
    shift = (scenario.start_date - start).days if start and scenario.start_date else 0
    periods = tuple(period.shifted(shift) for period in scenario.interventions)
    season = scenario.season and replace(scenario.season, peak_day=scenario.season.peak_day + shift)
    points = tuple((day + shift, factor) for day, factor in scenario.transmission)
    return replace(
        scenario, start_date=start, interventions=periods, season=season, transmission=points
    )


def restarted_on(scenario: Scenario, day: int, cases: Series) -> Scenario:
    """With that day as day 0. Where immunity lasts, those who had recovered by then are immune."""
    assert scenario.start_date
    model = model_of(scenario)
    moved = with_start_date(scenario, date_of(day, scenario.start_date))
    counts = counts_of(cases, scenario.start_date)
    immunity_lasts = model.can_vaccinate and not model.can_persist
    removal = model.removal_rate(scenario.numbers, "infectious")
    if day <= 0 or counts.is_prevalence or not (immunity_lasts and removal > 0):
        return moved
    earlier = counts.between(0, day - 1)
    days_since = day - earlier.days - earlier.lengths / 2
    recovered = float(earlier.values @ -np.expm1(-removal * days_since))
    immune = scenario.people_at_start(model.immune) + round(recovered / scenario.reported)
    most = 0.95 * scenario.population  # leaves room for the infected, and some to infect
    return replace(moved, initial={**scenario.initial, model.immune: min(immune, most)})


def period_of_kind(scenario: Scenario, kind: type[Period], start: int, end: int) -> Period:
    """A change of parameter starts with a capacity, or else the user's newest that is free."""
    if kind is not ParameterChange:
        return new_period(kind, start, end)
    changes = (p for p in scenario.interventions if isinstance(p, ParameterChange) and p.enabled)
    taken = {period.parameter for period in changes}
    known = [p for p in model_of(scenario).parameters if isinstance(p, Parameter) and not p.whole]
    own = model_of(scenario).own
    capacities = {wording_of(own, n).capacity for n in range(len(own.flows))} if own else set()
    parameter = max(
        reversed(known), key=lambda p: (p.name not in taken, p.name in capacities, p.is_users)
    )
    if parameter.name in capacities - taken:  # staff and beds, once found, tend to stay
        return parameter_change(scenario, parameter, start, None)
    if parameter.name in taken:
        start = max(p.end or start for p in scenario.interventions)
        end = max(end, start + FIRST_PLAN_DAYS)
    return parameter_change(scenario, parameter, start, end)


def parameter_change(
    scenario: Scenario, parameter: Parameter, start: int, end: int | None
) -> ParameterChange:
    value = min(2 * scenario.numbers[parameter.name] or parameter.usual[1], parameter.limits[1])
    return ParameterChange(
        start=start, end=end, parameter=parameter.name, value=max(value, parameter.limits[0])
    )
