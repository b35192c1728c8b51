"""A year's cases so far. A bulletin's running total has the late reports that its weeks lack."""

from datetime import date, timedelta
from typing import NamedTuple

from models.base.dates import week_number
from models.project.series import Series, ordinal

_NOTABLE_GAP = 0.05  # as a share of the total; a smaller one is not remarked on


class YearTotal(NamedTuple):
    year: int
    total: float  # as published
    summed: float | None  # of the weekly figures, if none is missing

    @property
    def differs(self) -> bool:
        gap = 0 if self.summed is None else abs(self.total - self.summed)
        return gap > max(1, _NOTABLE_GAP * self.total)


def year_total(series: Series, week: date | None = None) -> YearTotal | None:
    """Up to that week, or the latest. None unless the running total starts again each year."""
    running, last = series.running_total, week or series.dates[-1]
    if not (running and series.kind == "weekly" and isinstance(last, date)):
        return None
    totals = {
        when: value
        for when, value in zip(running.dates, running.values, strict=True)
        if isinstance(when, date) and value is not None
    }
    year, number = week_number(last)
    offset = (ordinal(running.dates[-1]) - last.toordinal()) % 7
    weeks = [last - timedelta(weeks=ago) for ago in range(number)]
    own = dict(zip(series.dates, series.values, strict=True))
    known = [(own.get(each), totals.get(each + timedelta(days=offset))) for each in weeks]
    total, (first_week, first_total) = known[0][1], known[-1]
    is_yearly = running.name.endswith(" 累積") or (
        first_total is not None and first_total == first_week
    )
    if total is None or not is_yearly or (first_total or 0) > 3 * (first_week or 0) + 20:
        return None
    values = [value for value, _total in known]
    return YearTotal(year, total, None if None in values else sum(filter(None, values)))
