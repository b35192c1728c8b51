"""The one place where measures are applied. Overlapping factors multiply, and hazards add.

It gives the values that are in force, by the names that formulas use. Each is a number, or an
array whose last axis is the day or the run. Its own names start with @, as no user's can.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from models.base.arrays import Array
from models.project.ages import GroupLevers, Mixing, spectral_radius
from models.project.forcing import Forcing
from models.project.interventions import (
    Contact,
    ParameterChange,
    Period,
    Vaccination,
    is_idle,
)
from models.project.scenario import Scenario

Values = dict[str, Any]
VACCINATION = "@vaccination"  # per susceptible, per day
MIXING = "@mixing"  # times the groups' spreaders, it gives what each group meets
GROUP_REMOVAL = "@removal"  # multiplies each group's removal rate


def in_group(name: str, group: int) -> str:
    return f"{name}[{group}]"


class Action:
    """A period as numbers. In a batch it is the same period in every variant, and they are arrays.

    Periods start and end on whole days, so a `day` says whether it is in force at a `time`.
    """

    def __init__(self, periods: Sequence[Period], lever: str) -> None:
        self.period, self.lever = periods[0], lever
        starts, ends, ramps, sizes = zip(*map(_numbers_of, periods), strict=True)
        self.start, self.end, self.ramp, self.size = map(_shared, (starts, ends, ramps, sizes))
        self.first, self.last = min(starts), max(ends)
        built_up = [start + ramp for start, ramp in zip(starts, ramps, strict=True) if ramp]
        bends = (time for time in built_up if time < self.last)
        self.breaks = {*starts, *ends, *bends} - {math.inf}
        self.is_hazard = isinstance(self.period, Vaccination)
        self.sets = isinstance(self.period, ParameterChange)
        self.settles = self.last if self.is_hazard else max(built_up, default=self.first)
        self._has_ramp = bool(built_up)

    def reached(self, day: Any, time: Any) -> Any:
        """From 0 to 1. Plain arithmetic serves numbers and arrays alike."""
        is_in_force = (self.start <= day) & (day < self.end)
        if not self._has_ramp:
            return is_in_force
        left = self.start + self.ramp - time
        return is_in_force * (1 - (left > 0) * left / (self.ramp + (self.ramp == 0)))

    def effect(self, day: Any, time: Any) -> Any:
        """A hazard of vaccination, or else the share by which a rate changes."""
        size = self.size * self.reached(day, time)
        return size / (1 - size * (time - self.start)) if self.is_hazard else size

    def applied_to(self, value: Any, day: Any, time: Any) -> Any:
        if self.sets:
            reached = self.reached(day, time)
            return value * (1 - reached) + self.size * reached
        effect = self.effect(day, time)
        return value + effect if self.is_hazard else value * (1 + effect)


@dataclass(frozen=True, eq=False)
class Stretch:
    """From one break to the next, where every value is smooth."""

    steady: Values  # with all that has settled
    at: Callable[[float], Values]
    is_steady: bool


class Schedule:
    def __init__(
        self,
        variants: Sequence[Scenario],
        slots: Iterable[Sequence[Period]],
        contact: str,
        removal: str,
    ) -> None:
        """A slot has a period from each variant. `contact` and `removal` name the parameters."""
        first, numbers = variants[0], [variant.numbers for variant in variants]
        self._numbers: Values = {name: _shared([n[name] for n in numbers]) for name in numbers[0]}
        self._numbers[VACCINATION], self._contact = 0.0, contact
        self.forcing = Forcing.of(*variants)
        self._mixing = Mixing.of(first.ages) if first.ages else None
        self.actions, horizon = list[Action](), first.horizon
        for slot in slots:
            for periods in zip(*(horizon.as_it_acts(p, first.ages) for p in slot), strict=True):
                if not all(map(is_idle, periods, numbers)):
                    self.actions.append(Action(periods, _lever(periods[0], contact, removal)))
        self.actions.sort(key=lambda action: not action.sets)  # the others multiply what is set

    def breaks(self) -> set[float]:
        """Where a value jumps or bends. An integrator must restart at each."""
        points = self.forcing.days if self.forcing else ()
        return set(points).union(*(action.breaks for action in self.actions))

    def days_with_breaks(self) -> set[int]:
        """For engines that go by whole days: when to ask for a new stretch."""
        return {day for time in self.breaks() for day in (math.floor(time), math.ceil(time))}

    def stretch_from(self, start: float) -> Stretch:
        in_force = [action for action in self.actions if action.first <= start < action.last]
        waits = any(action.sets and start < action.settles for action in in_force)
        changing = [action for action in in_force if waits or start < action.settles]
        settled = [action for action in in_force if action not in changing]
        steady, levers = self._under(settled, start, start, self._numbers, None)
        forcing, contact = self.forcing and self.forcing.from_time(start), self._contact

        def at(time: float) -> Values:
            values = (
                self._under(changing, start, time, steady, levers)[0] if changing else steady.copy()
            )
            if forcing:
                values[contact] = values[contact] * forcing(time)
            return values

        return Stretch(steady, at, is_steady=not (changing or forcing))

    def daily(self, days: int, numbers: Values | None = None) -> Values:
        """At the start of days 0 to `days`, both included. What never changes stays a number."""
        times = np.arange(days + 1.0)
        values, _levers = self._under(self.actions, times, times, numbers or self._numbers, None)
        if self.forcing:
            values[self._contact] = values[self._contact] * self.forcing.at(times)
        return values

    def daily_vaccinated(self, days: int) -> Array:
        """The hazard at the start of a day is exactly that day's share of the susceptible."""
        times, missed = np.arange(days + 1.0), np.ones(days + 1)
        for action in (action for action in self.actions if action.is_hazard):
            missed *= 1 - action.effect(times, times)
        return 1 - missed

    def daily_net(self, days: int) -> Array:
        """Transmission as a share of normal. With ages, it is what contact periods do to R₀."""
        usual = self._numbers[self._contact] or 1.0
        values = self.daily(days, self._numbers | {self._contact: usual})
        net: Array = values[self._contact] / np.full(days + 1, usual)
        if self._mixing and (mixing := values[MIXING]).ndim > 2:
            is_new = np.append(True, np.diff(mixing).any(axis=(0, 1)))
            radii = spectral_radius(mixing[..., is_new].transpose(2, 0, 1) * self._mixing.shares)
            net *= radii[is_new.cumsum() - 1]
        return net

    def _under(
        self,
        actions: Iterable[Action],
        day: Any,
        time: Any,
        values: Values,
        levers: GroupLevers | None,
    ) -> tuple[Values, GroupLevers | None]:
        values, aimed = values.copy(), []
        for action in actions:
            if action.period.is_targeted:
                aimed.append((action.period, action.effect(day, time)))
            else:
                values[action.lever] = action.applied_to(values[action.lever], day, time)
        if self._mixing and (aimed or levers is None):
            levers = self._mixing.under(aimed, levers)
            values |= group_values(levers)
        return values, levers


def group_values(levers: GroupLevers) -> Values:
    """What a split model's formulas need. Plain numbers are quicker, where they will do."""
    mixing = levers.mixing
    values = {
        MIXING: mixing if mixing.shape[-1] > 1 else mixing[..., 0],
        GROUP_REMOVAL: levers.removal,
    }
    for name, rows in ((GROUP_REMOVAL, levers.removal), (VACCINATION, levers.vaccination)):
        each = rows if rows.shape[-1] > 1 else rows[:, 0].tolist()
        values.update((in_group(name, group), row) for group, row in enumerate(each))
    return values


def _lever(period: Period, contact: str, removal: str) -> str:
    if isinstance(period, ParameterChange):
        return period.parameter
    if isinstance(period, Vaccination):
        return VACCINATION
    return contact if isinstance(period, Contact) else removal


def _numbers_of(period: Period) -> tuple[float, float, float, float]:
    """Its start, end, ramp and size."""
    start, end = period.start, math.inf if period.end is None else period.end
    if isinstance(period, Vaccination):
        return start, end, 0.0, period.coverage * period.efficacy / (end - start)
    if isinstance(period, ParameterChange):
        return start, end if period.enabled else start, period.ramp, period.value
    return start, end, period.ramp, period.direction * period.strength


def _shared(column: Sequence[float]) -> Any:
    return column[0] if min(column) == max(column) else np.array(column, dtype=float)
