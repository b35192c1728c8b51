"""The real data beside a scenario that follows them, and the line at today."""

from collections.abc import Iterator

import numpy as np

from gui.plots.spec import Guide, Line, day_range
from gui.style.theme import Theme
from models.base.arrays import Array
from models.base.i18n import _, cached_in_each_language
from models.base.numbers import plain
from models.overview.solution import Solution
from models.project.history import History
from models.project.horizon import OUTLOOK_DAYS
from models.project.series import Series, counts_of
from models.reports.situation_findings import alert_name
from models.solving.reporting import TO_MID_WEEK, as_shown
from models.solving.result import Result, kept_with_result


def time_guides(history: History, theme: Theme, *, labelled: bool) -> list[Guide]:
    names = (_("Today"), _("Only a scenario from here")) if labelled else ("", "")
    fainter = theme.muted if labelled else theme.border
    return [
        Guide(history.today, theme.text, names[0], vertical=True),
        Guide(history.today + OUTLOOK_DAYS, fainter, names[1], vertical=True),
    ]


@kept_with_result
def shown_reports(result: Result, offset: int) -> tuple[Array, Array]:
    assert result.scenario.history and result.reports is not None
    days = day_range(offset + TO_MID_WEEK, len(result.reports))
    return days, as_shown(result.scenario.history, result.reports)


def level_guides(series: Series, result: Result, theme: Theme) -> Iterator[Guide]:
    """Those that are near enough to the curve to matter."""
    highest = float(shown_reports(result, 0)[1][-240:].max())
    for alert in series.alerts:
        # A lower one would lie on the axis, and a higher one would flatten the curve.
        if 0.08 * highest <= alert.starts <= 3 * highest:
            colour = theme.alert_colour(series.rank_of(alert))
            yield Guide(alert.starts, colour, f"{alert_name(alert)} {plain(alert.starts)}")


def followed_dots(solution: Solution, theme: Theme) -> list[Line]:
    history, series = solution.scenario.history, solution.followed
    if not (history and series):
        return []
    return [_dots(series, history.first_day, theme, per_week=history.per_week)]


def beds_dots(solution: Solution, theme: Theme) -> list[Line]:
    history, start = solution.scenario.history, solution.scenario.start_date
    matched = filter(None, map(solution.project.series_named, history.hospital if history else ()))
    return [
        _dots(series, (series.first_date - start).days, theme, per_week=False)
        for series in matched
        if series.role == "beds" and series.first_date and start
    ]


@cached_in_each_language
def _dots(series: Series, first_day: int, theme: Theme, *, per_week: bool) -> Line:
    counts = counts_of(series, None)
    days = counts.days + first_day + (3 if per_week else (counts.lengths - 1) // 2)
    values = counts.values if per_week else counts.values / counts.lengths
    size, name = 6 if per_week else 3.5, _("Beds in use") if series.role == "beds" else _("Data")
    return Line(
        np.asarray(days),
        values,
        theme.text,
        size,
        style="dots",
        name=name,
        sets_range=per_week or counts.is_prevalence,
    )
