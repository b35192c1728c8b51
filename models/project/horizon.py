"""What counts from when. A scenario that follows no data is simply the case with no past."""

from typing import NamedTuple

from msgspec.structs import replace

from models.project.ages import Ages, Mixing
from models.project.interventions import (
    Contact,
    ParameterChange,
    Period,
    Removal,
    Vaccination,
    is_usual,
    with_amount,
)

OUTLOOK_DAYS = 28  # the outlook's four weeks
FIRST_PLAN_DAYS = 14  # the length of a new period, until it is dragged
LONGEST_FOLLOW_UP = 3650  # days after today for which a wave is waited out
_NEAR_TODAY = 5  # days before it from which a bar that is drawn is taken to mean today
_SMALLEST_FACTOR = 0.05  # what remains under a measure in force; a total cut would leave no data


class Horizon(NamedTuple):
    today: int  # results count from this day, and measures act from it
    has_past: bool  # the days before today are data, which no period may change
    peak_day: int = 0  # where the peak outlook put the wave's peak; today if it has passed
    wave_ends: int = 0  # the day on which the run with no new measure has run out, if known
    ends_with_season: bool = False  # then nothing is compared with next winter

    @property
    def peak_is_ahead(self) -> bool:
        return self.peak_day > self.today

    def has_begun(self, period: Period) -> bool:
        """Then the data already show it."""
        return self.has_past and period.start < self.today

    def is_over(self, period: Period) -> bool:
        return period.end is not None and period.end <= self.today

    def allows_start(self, day: float) -> bool:
        return day >= self.today or not self.has_past

    def drawn_start(self, start: int, end: int) -> int:
        is_near = self.today - _NEAR_TODAY <= start < self.today < end
        return self.today if is_near and self.has_past else start

    def allowed_move(self, period: Period, days: int) -> int:
        """A plan cannot be moved into the past."""
        is_plan = self.has_past and not self.has_begun(period)
        return max(days, self.today - period.start) if is_plan else days

    def days_for_a_new_period(self, visible: tuple[float, float]) -> tuple[int, int]:
        if self.has_past:
            return self.today, self.today + FIRST_PLAN_DAYS
        first, last = visible
        start = round(first + (last - first) / 4)
        return start, start + max(1, round((last - first) / 5))

    def as_it_acts(self, period: Period, ages: Ages | None) -> tuple[Period, ...]:
        if not self.has_past:
            return (period,)
        return from_today(period, self.today, ages), _rest_of_ramp(period, self.today, ages)


def from_today(period: Period, today: int, ages: Ages | None = None) -> Period:
    """What a period adds to data that already show everything before today.

    One that is in force adds nothing until it is lifted, and then undoes itself. A school holiday
    goes on acting, since following allows for it: a closure on top of it must earn nothing.
    """
    if period.start >= today:
        return period
    if isinstance(period, ParameterChange):  # what it did to the data cannot be told, or undone
        return replace(period, enabled=False)
    if period.end is not None and period.end <= today:
        return with_amount(period, 0.0)
    if is_usual(period):
        return replace(period, start=today)
    if period.end is None:
        return with_amount(period, 0.0)
    if isinstance(period, Vaccination):
        left = period.hazard(today) * (period.end - today)
        return replace(period, start=today, coverage=left, efficacy=1.0)
    undone = period.direction * (1 / max(_factor(period, today, ages), _SMALLEST_FACTOR) - 1)
    return replace(_for_everyone(period), start=period.end, end=None, strength=undone, ramp=0.0)


def _rest_of_ramp(period: Period, today: int, ages: Ages | None) -> Period:
    """The data show only as much of a measure as has built up. Idle, if that is all of it."""
    if isinstance(period, ParameterChange):
        return replace(period, enabled=False)
    if isinstance(period, Vaccination) or is_usual(period) or not period.covers(today):
        return with_amount(period, 0.0)
    if not period.start < today < (built_up := period.start + period.ramp):
        return with_amount(period, 0.0)
    to_come = _factor(period, built_up, ages) / _factor(period, today, ages) - 1
    return replace(
        _for_everyone(period),
        start=today,
        ramp=built_up - today,
        strength=period.direction * to_come,
    )


def _factor(period: Contact | Removal, time: float, ages: Ages | None) -> float:
    reached = period.strength * (min(1, (time - period.start) / period.ramp) if period.ramp else 1)
    if ages and isinstance(period, Contact) and period.is_targeted:
        return Mixing.of(ages).share_left([replace(period, strength=reached)])
    return 1 + period.direction * reached


def _for_everyone(period: Contact | Removal) -> Contact | Removal:
    """The estimates have a cut for some as a smaller cut for all."""
    return replace(period, groups=None, settings=None) if isinstance(period, Contact) else period
