"""The Situation plot: this season, earlier ones, the alert levels and the outlook's fan."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from gui.plots.captions import LegendEntry
from gui.plots.items import unbroken_runs
from gui.plots.spec import Band, Guide, Line, Panel, Picture, Shade, XAxis
from gui.style.theme import Theme, faded
from models.base.arrays import Array
from models.base.dates import date_of, weeks_since_same_week
from models.base.i18n import _, cached_in_each_language
from models.base.numbers import people, plain
from models.outlook.quantiles import LEVELS
from models.outlook.underlying import LONG_CLOSURE, Underlying, closures_from
from models.outlook.weekly import Weeks
from models.reports.peak_findings import is_still_to_come
from models.reports.situation_findings import alert_name, unit_name
from models.surveillance.seasons import days_on_show
from models.surveillance.standing import Standing

_EARLIER_YEARS = 6
_BANDS = ((0.05, 0.95, 0.14), (0.25, 0.75, 0.22))
_LATER = (2.0, 2.0)
_HOLIDAY_OPACITY = 0.11


def season_picture(
    standing: Standing,
    theme: Theme,
    days: tuple[float, float] | None = None,
    *,
    is_small: bool = False,
    least_top: float = 0,
) -> Picture:
    weeks, days = standing.weeks, days or days_on_show(standing)
    earlier, whole = _still_lines(weeks, days, theme, is_small)
    known = whole[0].x <= weeks.days[standing.index]
    x, y = whole[0].x[known], whole[0].y[known]
    lines = [*earlier, *whole, Line(x, y, theme.text, 2.4)]
    if weeks.daily is None:
        lines.append(Line(x, y, theme.text, 6, style="dots"))
    bands = []
    if standing.has_outlook:
        ahead = weeks.days[standing.index] + 7.0 * np.arange(5)
        fan = np.vstack((np.full(len(LEVELS), standing.value()), standing.quantiles)).T
        colour = theme.colour("outlook")
        for low, high, opacity in _BANDS:
            name = _("Outlook, {share}").format(share=f"{high - low:.0%}")
            bands.append(
                Band(ahead, fan[LEVELS.index(low)], fan[LEVELS.index(high)], colour, opacity, name)
            )
        lines.append(Line(ahead, fan[LEVELS.index(0.5)], colour, 2.4, name=_("Outlook")))
    top = max(_top(standing, [*earlier, *whole], bands), least_top)
    lines += _peak_mark(standing, theme)
    guides = [
        Guide(
            alert.starts,
            theme.alert_colour(standing.series.rank_of(alert)),
            f"{alert_name(alert)} {plain(alert.starts)}",
        )
        for alert in standing.series.alerts
        # A lower one would lie on the axis.
        if 0.03 * top <= alert.starts <= top
    ]
    if (break_day := standing.outlooks.curve.break_day) and weeks.days[0] < break_day:
        guides.append(
            Guide(break_day - 3.5, theme.colour("lower_alert"), _("New sentinels"), vertical=True)
        )
    guides.append(Guide(float(weeks.days[standing.index]), theme.muted, _("Today"), vertical=True))
    title = unit_name(standing)
    title = title[:1].upper() + title[1:]
    panel = Panel("season", title, lines, bands, guides, describe=people, y_range=(0, top))
    return Picture(_axis(standing, days), [panel], _holidays(standing.outlooks.curve, days, theme))


def season_legend(standing: Standing, theme: Theme) -> Iterator[LegendEntry]:
    yield _("Reported"), theme.text, ()
    if not standing.is_latest:
        yield _("What then happened"), theme.muted, _LATER
    if standing.has_outlook:
        yield _("Outlook, 50% and 90%"), _pale(theme.colour("outlook"), 0.35), None
    if earlier := standing.in_earlier_years:
        is_across = standing.is_across_the_break(max(earlier))
        name = _("Earlier years (old sentinels)") if is_across else _("Earlier years")
        yield name, theme.colour("earlier_years"), ()
    if _holidays(standing.outlooks.curve, days_on_show(standing), theme):
        yield _("Holidays"), _pale(theme.muted, 2 * _HOLIDAY_OPACITY), None


def _pale(colour: str, opacity: float) -> str:
    pale = faded(colour, opacity)
    return pale.name(pale.NameFormat.HexArgb)


def _peak_mark(standing: Standing, theme: Theme) -> list[Line]:
    """A cross of the 50% ranges for one that is to come, or a dot on the highest week so far.

    There are always two lines, so that a drag finds the others where they were.
    """
    weeks, peak, colour = standing.weeks, standing.peak, theme.colour("peak")
    if not (peak and is_still_to_come(peak)):
        top = [peak.highest_so_far if peak else standing.index]
        day, value = weeks.days[top], weeks.values[top] * (weeks.per_shown if peak else np.nan)
        today = Line(weeks.days[[standing.index]], np.full(1, np.nan), colour)
        return [
            today,
            Line(day, value, colour, 11, style="dots", tag=_("Highest so far") * bool(peak)),
        ]
    days, heights = weeks.days[standing.index] + 7 * peak.delays, peak.heights * weeks.per_shown
    days[2] = _nearest_open_week(standing, np.arange(days[1], days[3] + 1, 7), days[2])
    return [
        Line(days[[1, 3, 2, 2, 2]], heights[[2, 2, 2, 1, 3]] * [1, 1, np.nan, 1, 1], colour, 2),
        Line(days[[2]], heights[[2]], colour, 11, style="dots", tag=_("Likely peak")),
    ]


def _nearest_open_week(standing: Standing, among: Array, day: float) -> float:
    """A peak may come before a long closure or after it, but its median should not mark the dip."""
    is_closed = _long_closures(standing.outlooks.curve, int(among[0]), 7 * len(among))[::7]
    return float(among[np.lexsort((-among, abs(among - day), is_closed))[0]])


def _long_closures(curve: Underlying, first: int, count: int) -> NDArray[np.bool_]:
    """For the weeks that are plotted at each of `count` days."""
    weeks = curve.weeks
    if not (weeks.origin and curve.usual_sensitivity):
        return np.zeros(count, bool)
    first_day = date_of(first + 1 - weeks.step, weeks.origin)
    return closures_from(curve.country, first_day, count) > LONG_CLOSURE


@lru_cache(maxsize=16)
def _holidays(curve: Underlying, days: tuple[float, float], theme: Theme) -> list[Shade]:
    """The weeks of long closures, those to come too."""
    weeks = curve.weeks
    stride = 7 // weeks.step
    first = int(days[0] - (days[0] - weeks.days[0]) % stride)
    is_closed = _long_closures(curve, first, int(days[1]) - first + 1)[::stride]
    runs = unbroken_runs(np.where(is_closed, 0, np.nan))
    edges = (
        [first + stride * (edge - 0.5) for edge in run.indices(len(is_closed))[:2]] for run in runs
    )
    return [Shade(start, end, theme.muted, _HOLIDAY_OPACITY) for start, end in edges]


@cached_in_each_language
def _still_lines(
    weeks: Weeks, days: tuple[float, float], theme: Theme, is_small: bool
) -> tuple[list[Line], list[Line]]:
    """Those of earlier years, and of this one. They are the same arrays throughout a drag."""

    def on_show(x: Array, y: Array) -> tuple[Array, Array]:
        inside = (days[0] - 7 <= x) & (x <= days[1] + 7)
        return x[inside], y[inside]

    values, earlier = weeks.values * weeks.per_shown, []
    # Lower seasons run together near the axis, where their names would collide.
    worth_a_name = 0.3 * np.nanmax(on_show(weeks.days, values)[1], initial=0)
    for years in range(_EARLIER_YEARS if weeks.origin else 0, 0, -1):
        x, y = _in_an_earlier_year(weeks, days, years)
        if np.isfinite(y).any():
            name = _("A year before") if years == 1 else ""
            is_named = not is_small and np.nanmax(y) > worth_a_name * (years > 1)
            tag = _season_name(weeks, x, years) if is_named else ""
            colour = theme.colour("earlier_years")
            earlier.append(Line(x, y, colour, 2 if name else 1.2, name=name, tag=tag))
    whole = [Line(*on_show(weeks.days, values), theme.muted, 1.4, _LATER, name=_("Reported"))]
    if weeks.reported is not None:
        x, y = on_show(weeks.days, weeks.reported)
        colour = theme.colour("data")
        whole.append(Line(x, y, colour, 3, style="dots", name=_("That day"), sets_range=False))
    return earlier, whole


def _in_an_earlier_year(weeks: Weeks, days: tuple[float, float], years: int) -> tuple[Array, Array]:
    """Over each week on show, the value of the week with the same number."""
    assert weeks.origin
    stride = 7 // weeks.step
    first, last = (int((day - weeks.days[0]) // stride) for day in days)
    places = np.arange(first, last + 2)
    first_days = (
        date_of(int(weeks.first_days[0]) + stride * n, weeks.origin) for n in places.tolist()
    )
    then = places - weeks.step * np.array([weeks_since_same_week(day, years) for day in first_days])
    inside = (then >= 0) & (then < len(weeks.values))
    return weeks.days[0] + stride * places[inside], weeks.values[then[inside]] * weeks.per_shown


def _season_name(weeks: Weeks, days: Array, years_ago: int) -> str:
    assert weeks.origin
    first, last = (
        date_of(int(day), weeks.origin).year - years_ago for day in np.quantile(days, (0.15, 0.85))
    )
    return str(first) if first == last else f"{first}/{last % 100:02}"


def _top(standing: Standing, lines: list[Line], bands: list[Band]) -> float:
    """Room for the data, the fan, and the next level up unless it is far away."""
    highest = max(float(np.nanmax(line.y, initial=0)) for line in lines if line.sets_range)
    # The 90% band and a level may stretch the axis only so far, or the data would lie flat.
    if bands:
        highest = max(
            highest, float(bands[1].upper.max()), min(float(bands[0].upper.max()), 2.5 * highest)
        )
    if standing.peak and is_still_to_come(standing.peak):
        highest = max(highest, float(standing.peak.heights[3]) * standing.weeks.per_shown)
    near = [alert.starts for alert in standing.series.alerts if alert.starts <= 3 * highest]
    wanted = 1.08 * max([highest, *near]) or 1.0
    # In steps, so that the axis seldom moves during a drag.
    power = 10 ** np.floor(np.log10(wanted))
    return float(
        next(s for s in (1, 1.2, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 10) if s * power >= wanted)
        * power
    )


def _axis(standing: Standing, days: tuple[float, float]) -> XAxis:
    weeks = standing.weeks
    if weeks.origin and weeks.daily is None:
        return XAxis(days, start_date=weeks.origin, week_start=int(weeks.days[0]))
    if standing.series.week_numbers:
        return XAxis(days, _("Week"), describe=lambda day: plain(day / 7 + 1, 3))
    return XAxis.of_days(days, weeks.origin)
