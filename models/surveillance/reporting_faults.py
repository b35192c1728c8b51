"""Ways of reporting that make Rt, or an outlook, say what the epidemic does not."""

from collections.abc import Iterator

import numpy as np

from models.base.arrays import Array
from models.base.dates import date_of, day_name, long_date
from models.base.i18n import _
from models.catalog.closures import closure_name
from models.catalog.sentinels import SENTINELS_CHANGED
from models.outlook.underlying import LONG_CLOSURE, Underlying
from models.outlook.weekly import HORIZON
from models.project.series import Series, counts_of, each_day, window_sums

_MANY = 10  # cases a day, at which a day with none is no accident
_WEEKS_AFTER_A_BREAK = 6  # for which the trend and the outlook still lean on the old sentinels


def faults_for_cori(series: Series) -> Iterator[str]:
    """Each is a sentence that names the cause."""
    if series.unit != "people":
        yield _(
            "These values are a rate, not people, so Cori's estimate and its interval mislead. "
            "Use the trend."
        )
    days, cases = _daily(series)
    around = np.roll(window_sums(np.nan_to_num(cases), 13), -6) / 13
    around[-6:] = around[-7:-6] if len(cases) > 6 else np.nan
    if len(silent := days[(cases == 0) & (around >= _MANY)]) >= 2:
        text = _(
            "Cases seem to be reported in batches, first on {day}. That swings Cori's estimate, "
            "and makes its interval too narrow. Use the trend."
        )
        yield text.format(day=day_name(int(silent[0]), series.first_date))
    curve = Underlying.of(series)
    for last in np.flatnonzero(curve.weeks.is_known)[-1:].tolist():
        yield from filter(None, (_misreport(curve, last), _new_sentinels(curve, last)))
        if holiday := holiday_in(curve, last) or holiday_in(curve, last, -1):
            text = _(
                "A holiday ({name}) has just closed clinics. Cori's estimate takes the dip for a "
                "fall. Use the trend."
            )
            yield text.format(name=holiday)


def what_spoils(curve: Underlying, index: int) -> list[str]:
    """Why that date's figure is not what it seems, and what the trend and outlook make of it."""
    found = [_new_sentinels(curve, index), about_misreport(curve, index)]
    if holiday := holiday_in(curve, index):
        text = _(
            "This week has a holiday ({name}), when clinics close and reports dip. The trend and "
            "the outlook allow for that."
        )
        found.append(text.format(name=holiday))
    return [*filter(None, found)]


def about_misreport(curve: Underlying, index: int) -> str:
    misreport = _misreport(curve, index)
    return misreport and f"{misreport} " + _("The outlook starts from a usual figure in its place.")


def holiday_in(curve: Underlying, index: int, weeks_ahead: int = 0) -> str:
    """The name of a long closure in that week, if reports of this kind dip with it."""
    origin = curve.weeks.origin
    if not (
        origin and curve.usual_sensitivity and curve.closure(weeks_ahead)[index] > LONG_CLOSURE
    ):
        return ""
    first_day = date_of(int(curve.weeks.first_days[index]) + 7 * weeks_ahead, origin)
    return _(closure_name(curve.country, first_day))


def holiday_ahead(curve: Underlying, index: int) -> str:
    names = dict.fromkeys(holiday_in(curve, index, ahead) for ahead in range(HORIZON + 1))
    if coming := [name for name in [*names][1:] if name]:
        text = _("The outlook allows for the dip of a coming holiday ({name}).")
        return text.format(name=coming[0])
    return ""


def _misreport(curve: Underlying, index: int) -> str:
    weeks = curve.weeks
    if curve.missing[index] and weeks.daily is None:
        return _("The last week looks incomplete: it is far under the weeks before.")
    if curve.missing[index]:
        return _("The last days look incomplete: they are far under the week before.")
    if not curve.misreport[index]:
        return ""
    first = max(index - 6, 0)
    day = int(weeks.days[first + curve.backlog[first : index + 1].argmax()])
    name = long_date(date_of(day, weeks.origin)) if weeks.origin else day_name(day, None)
    text = _("The count of {day} looks like a backlog, reported in one batch.")
    return text.format(day=name)


def _new_sentinels(curve: Underlying, index: int) -> str:
    if not curve.is_break[max(1, index + 1 - _WEEKS_AFTER_A_BREAK) : index + 1].any():
        return ""
    text = _(
        "Japan chose its sentinels afresh on {date}, so a step there may not be the disease's."
    )
    return text.format(date=long_date(SENTINELS_CHANGED))


def _daily(series: Series) -> tuple[Array, Array]:
    counts = counts_of(series, None)
    is_daily = not counts.is_prevalence and (counts.lengths == 1).any()
    return each_day(counts) if is_daily else (np.empty(0), np.empty(0))
