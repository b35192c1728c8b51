"""Where a correct solution of the model still misleads about the world."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from models.adjustable.inputs import inputs
from models.base.arrays import Array
from models.base.dates import day_name
from models.base.i18n import _
from models.base.numbers import percent, roughly
from models.declaring.declaration import Model
from models.project.forcing import Forcing
from models.project.interventions import Contact, ParameterChange, RateChange, Vaccination, is_usual
from models.project.scenario import Scenario
from models.solving.burden import delayed, infections_before_day_0, still_there
from models.solving.result import Notice
from models.solving.wave_ends import wave_end

_NO_LONGER_SMALL = 0.05  # of the population; by then Rt is overstated by about as much
_LOW = 0.25  # of its highest since today
_POOR_RETRACING = 0.2  # the weekly miss; on real series its median is under 5% (docs/following.md)


def cautions(model: Model, scenario: Scenario, columns: dict[str, Array]) -> Iterator[Notice]:
    infected = model.total_infected(columns)[scenario.today :]
    yield from _of_the_past(model, scenario, columns)
    yield from _closures_in_holidays(model, scenario)
    for period in scenario.interventions:
        if period.enabled and (reason := model.why_inactive(period)):
            message = _("“{name}” has no effect: {reason}.")
            yield Notice(
                "period_inactive", message.format(name=model.period_title(period), reason=reason)
            )

    died_out = (infected < 1) & (infected < np.maximum.accumulate(infected))
    if died_out.any() and infected[died_out.argmax() :].max() >= 1:
        message = _(
            "The infected fall below one person on {day}, and a wave grows back from that "
            "fraction. A real outbreak would have ended, unless it were brought in again."
        )
        day = day_name(scenario.today + int(died_out.argmax()), scenario.start_date)
        yield Notice("regrows_from_below_one", message.format(day=day))

    if model.can_peak and is_still_rising(model, columns) and not _is_over(scenario, columns):
        message = _(
            "Infections are still rising on the last day. A peak beyond it is delayed, not "
            "averted: simulate more days to see it."
        )
        yield Notice("still_rising", message)
    elif model.can_peak and is_held_back(model, scenario, columns):
        message = _(
            "A measure is lifted only after the last day, and a wave would follow. That wave is "
            "delayed, not averted: simulate more days to see it."
        )
        yield Notice("held_back", message)

    known = inputs(scenario) if scenario.ranges else {}
    for key, (low, high) in scenario.ranges.items():
        if not low - 1e-9 <= known[key].read(scenario) <= high + 1e-9:
            message = _(
                "“{name}” is outside its own range, so the bands do not surround the curve."
            )
            yield Notice("outside_range", message.format(name=known[key].title))

    too_many = columns["cumulative_infections"] > _NO_LONGER_SMALL * scenario.population
    if not model.is_limited and too_many.any():
        message = _(
            "By {day} over {share} of people have been infected. From there this model "
            "overstates growth, as its susceptible never run short: use SIR."
        )
        day = day_name(int(too_many.argmax()), scenario.start_date)
        yield Notice("no_longer_small", message.format(day=day, share=percent(_NO_LONGER_SMALL)))


def _is_over(scenario: Scenario, columns: dict[str, Array]) -> bool:
    """After a followed wave, waning immunity may lift infections a little, which is no peak."""
    new = columns["new_infections"]
    is_low = scenario.horizon.has_past and new[-1] < _LOW * new[scenario.today :].max()
    return is_low and math.isfinite(wave_end(scenario, new))


def _closures_in_holidays(model: Model, scenario: Scenario) -> Iterator[Notice]:
    holidays = [period for period in model.active_periods(scenario) if is_usual(period)]
    for period in model.measures(scenario) if holidays else ():
        if isinstance(period, Contact) and period.settings == ("school",):
            start, end = max(period.start, scenario.today), period.end or scenario.days
            overlaps = (min(end, each.end or end) - max(start, each.start) for each in holidays)
            if 0 < end - start < 2 * sum(days for days in overlaps if days > 0):
                message = _(
                    "“{name}” falls mostly in the school holidays, when closing schools changes "
                    "nothing."
                )
                yield Notice("closure_in_holidays", message.format(name=period.title))


def _of_the_past(model: Model, scenario: Scenario, columns: dict[str, Array]) -> Iterator[Notice]:
    if history := scenario.history:
        if history.miss > _POOR_RETRACING:
            message = _(
                "The model misses the data by {share} a week. Look for batches or very few cases "
                "in the data, then at the disease's latent and infectious periods."
            )
            yield Notice("poorly_retraced", message.format(share=percent(history.miss, 2)))
        for period in filter(scenario.horizon.has_begun, model.measures(scenario)):
            if isinstance(period, ParameterChange) and period.covers(scenario.today):
                message = _(
                    "“{name}” began before today, so the data already show it. What its end would"
                    " do is not modelled."
                )
                yield Notice("parameter_in_force", message.format(name=model.period_title(period)))
        return
    for period in model.measures(scenario):
        if isinstance(period, Vaccination) and period.start < 0:
            message = _(
                "“{name}” starts before day 0, but vaccinations before day 0 protect nobody here. "
                "Count those people as immune on day 0."
            )
            yield Notice("vaccinated_before_day_0", message.format(name=period.title))
    if (burden := scenario.burden) and not burden.starts_filled:
        shares = float(np.mean(np.multiply(burden.symptomatic, burden.hospitalised)))
        # Most outbreaks start from too few cases for this to be worth working out.
        worth_saying = max(1.0, 0.05 * min(columns["beds_occupied"].max(), burden.beds or math.inf))
        if shares * model.total_infected(columns)[0] * burden.stay * 10 < worth_saying:
            return
        admitted = delayed(shares * infections_before_day_0(scenario), burden.admission_delay)
        if len(admitted) and (beds := still_there(admitted, burden.stay)[-1]) >= worth_saying:
            message = _(
                "The run starts in mid-outbreak, but with empty beds. About {beds} would already "
                "be in use, so beds and deaths read too low at first."
            )
            yield Notice("beds_start_empty", message.format(beds=roughly(round(beds))))


def is_still_rising(model: Model, columns: Mapping[str, Array]) -> NDArray[np.bool_]:
    """On the last day, for one run or for each of a batch."""
    # Beyond rounding, or where the infection stays, beyond the ripples of its steady level.
    margin = 1.01 if model.can_persist else 1 + 1e-6
    last_days = {name: columns[name][-2:] for name in model.infected}
    infectious, infected = model.total_infectious(last_days), model.total_infected(last_days)
    return np.asarray(
        (infectious[1] > infectious[0] * margin) | (infected[1] > infected[0] * margin)
    )


def is_held_back(
    model: Model, scenario: Scenario, columns: Mapping[str, Array]
) -> NDArray[np.bool_]:
    """Whether a measure that is yet to be lifted is all that stands in the way of a wave."""
    is_pending = any(
        isinstance(p, ParameterChange) or (isinstance(p, RateChange) and p.strength > 0)
        for p in model.measures(scenario)
        if p.end is not None and p.start < scenario.days <= p.end
    )
    if not (is_pending and model.can_peak):
        return np.zeros_like(columns[model.infectious[0]][-1], dtype=bool)
    forcing, left = Forcing.of(scenario), columns[model.susceptible][-1]
    factor = float(forcing.at(np.array(float(scenario.days)))) if forcing else 1.0
    if model.is_classical or not model.has_r0:
        threshold = scenario.population / (model.r0(scenario.numbers) or math.nan) / factor
        can_grow = (left > threshold) & (left >= 1)
    else:  # others than the susceptible may be infected
        people = {name: columns[name][-1] for name in model.compartment_names}
        people |= dict.fromkeys(model.infected, 0 * left) if not model.has_rt else {}
        contact = {model.contact: factor * scenario.numbers[model.contact]}
        can_grow = model.reproduction({**scenario.numbers, **contact, **people}) > 1
    return np.asarray(can_grow & (model.total_infectious(columns).max(axis=0) > 0))
