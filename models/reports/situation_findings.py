"""Where a series stands, in plain sentences that claim no more than is known."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from models.base.dates import date_of, full_week_name, long_date
from models.base.i18n import N_, _
from models.base.numbers import people, percent, plain, rough_percent, roughly
from models.catalog.japans_levels import ADVISORY, SEASON, WARNING
from models.catalog.sentinels import COUNT_HEADING
from models.outlook.outlooks import too_little
from models.outlook.quantiles import LEVELS
from models.project.series import Alert, Series
from models.surveillance.reporting_faults import what_spoils
from models.surveillance.standing import Crossing, Direction, Standing

WHAT_AN_OUTLOOK_IS = N_(
    "An outlook holds only if nothing changes: it cannot foresee a new variant or a new measure."
)
LEVELS_ARE_A_GUIDE = N_("The levels are a guide. Hayari issues no official alert.")
_ARROWS = {2: "▲", 1: "△", 0: "", -1: "▽", -2: "▼"}
_VERDICTS = {
    2: N_("Rising"),
    1: N_("Probably rising"),
    0: N_("Direction unclear"),
    -1: N_("Probably falling"),
    -2: N_("Falling"),
}
_ODDS = (
    (0.1, N_("very unlikely")),
    (0.35, N_("unlikely")),
    (0.65, N_("about even")),
    (0.9, N_("likely")),
    (1.1, N_("very likely")),
)
_UNITS = {
    "per-sentinel": N_("per sentinel"),
    "per-100k": N_("per 100,000"),
    "percent": N_("per cent"),
    "rate": N_("as a rate"),
}
_COUNTED = {
    "cases": N_("cases"),
    "admissions": N_("admissions"),
    "beds": N_("beds in use"),
    "deaths": N_("deaths"),
    "removals": N_("recoveries"),
}


def unit_name(standing: Standing) -> str:
    series, weeks = standing.series, standing.weeks
    return unit_in_words(
        series.unit, series.role, is_daily=weeks.daily is not None, is_mean=weeks.is_mean
    )


def unit_in_words(unit: str, role: str, *, is_daily: bool, is_mean: bool) -> str:
    name = _(_UNITS.get(unit) or _COUNTED[role])
    if not is_daily:
        return name
    return (_("{unit}, 7-day mean") if is_mean else _("{unit} a day, 7-day mean")).format(unit=name)


def shown_number(value: float) -> str:
    """Of the data, which are known exactly."""
    return (
        plain(value, 4 if value >= 10 else 3 if value >= 1 else 2) if value < 1e6 else people(value)
    )


def latest_number(standing: Standing) -> str:
    return shown_number(standing.value()) + "?" * standing.is_misreported


def doubt_in_a_word(standing: Standing) -> str:
    """Why its latest figure has a question mark. Empty if it has none."""
    if not standing.is_misreported:
        return ""
    return _("incomplete?") if standing.outlooks.curve.missing[standing.index] else _("a backlog?")


def alert_name(alert: Alert) -> str:
    return _(alert.name) if alert.name in (WARNING, ADVISORY, SEASON) else alert.name


def alert_state(standing: Standing) -> str:
    if not standing.in_force:
        return ""
    return (
        _("In season") if standing.in_force[0].name == SEASON else alert_name(standing.in_force[0])
    )


def short_alert_state(standing: Standing) -> str:
    short = {WARNING: _("Warning"), ADVISORY: _("Advisory")}
    return short.get(standing.in_force[0].name, alert_state(standing)) if standing.in_force else ""


def time_name(standing: Standing) -> str:
    first, weeks = standing.first_day, standing.weeks
    if first and weeks.daily is None:
        return full_week_name(first)
    if first:
        return _("7 days to {date}").format(date=long_date(date_of(6, first)))
    day = int(weeks.days[standing.index])
    if standing.series.week_numbers:
        return _("week {week}").format(week=day // 7 + 1)
    return _("day {day}").format(day=day)


def verdict_name(direction: Direction | None) -> str:
    if direction is None:
        return "–"
    return _("Little change") if direction.is_steady else _(_VERDICTS[direction.verdict])


def arrow_for(direction: Direction | None) -> str:
    """Empty where the direction is unclear, since a level arrow would claim that it is steady."""
    if direction is None:
        return ""
    return "→" if direction.is_steady else _ARROWS[direction.verdict]


def marked_verdict(direction: Direction | None) -> str:
    return f"{arrow_for(direction)} {verdict_name(direction)}".strip()


def pace_name(direction: Direction | None) -> str:
    if direction is None:
        return ""
    if direction.verdict:
        change = abs(math.expm1(direction.growth))
        # A faster pace is rounded more, so that it claims about the same relative precision.
        step = 0.01 if change < 0.1 else 0.05 if change < 0.5 else 0.1
        return _("about {share} a week").format(share=percent(round(change / step) * step))
    low, high = (math.expm1(direction.growth + reach * direction.sd) for reach in (-1.96, 1.96))
    return _("from −{low} to +{high} a week").format(
        low=percent(math.ceil(-low * 20) / 20), high=percent(math.ceil(high * 20) / 20)
    )


def odds_name(chance: float) -> str:
    return _(next(words for below, words in _ODDS if chance < below))


def outlook_range(standing: Standing, week: int = -1) -> tuple[str, str, str]:
    """The median, and the ends of the 90% band."""
    values = (standing.quantiles[week, LEVELS.index(level)] for level in (0.5, 0.05, 0.95))
    is_whole = standing.series.unit == "people" and standing.weeks.daily is None
    middle, low, high = (roughly(round(value, 0 if is_whole else 2)) for value in values)
    return middle, low, high


def about_level(standing: Standing) -> str:
    words = {"value": shown_number(standing.value()), "unit": unit_name(standing)}
    if math.isnan(before := standing.value(1)):
        return _("The latest figure is {value} ({unit}).").format(**words)
    text = _("The latest figure is {value} ({unit}), after {before} the week before.")
    return text.format(before=shown_number(before), **words)


def about_direction(standing: Standing) -> str:
    if (direction := standing.direction) is None:
        is_silent = standing.has_outlook and not standing.is_misreported
        return _("Nothing has been reported for three weeks.") if is_silent else ""
    return _("{verdict}: {pace}.").format(
        verdict=verdict_name(direction), pace=pace_name(direction)
    )


def why_no_outlook(standing: Standing) -> str:
    if not (standing.has_no_cases and standing.outlooks.is_possible[standing.index]):
        return too_little()
    if standing.last_with_cases is None:
        count = int(standing.weeks.is_known[: standing.index + 1].sum()) // standing.weeks.step
        return _("No case has been reported in the {count} weeks on record.").format(
            count=f"{count:,}"
        )
    text = _("No case has been reported for over a year. The last: {time}.")
    return text.format(time=time_name(replace(standing, index=standing.last_with_cases)))


def about_next_weeks(standing: Standing) -> str:
    if not standing.has_outlook:
        return why_no_outlook(standing)
    middle, low, high = outlook_range(standing)
    text = _("The outlook for four weeks on is about {middle} (90%: {low} to {high}).")
    return text.format(middle=middle, low=low, high=high)


def about_crossing(crossing: Crossing) -> str:
    alert = crossing.alert
    text = (
        _("{name}: in force. Falling under {value} within four weeks is {odds} ({chance}).")
        if crossing.is_leaving
        else _("{name}: reaching {value} within four weeks is {odds} ({chance}).")
    )
    return text.format(
        name=_("In season") if crossing.is_leaving and alert.name == SEASON else alert_name(alert),
        value=plain(alert.lifted_below if crossing.is_leaving else alert.starts),
        odds=odds_name(crossing.chance),
        chance=rough_percent(crossing.chance),
    )


def about_earlier_years(standing: Standing) -> str:
    earlier = standing.in_earlier_years
    comparison = _against_earlier_years(standing.value(), [*earlier.values()])
    return f"{comparison} {about_the_break(standing, max(earlier, default=0))}".strip()


def about_the_break(standing: Standing, weeks_ago: int) -> str:
    """For wherever this week is compared with one that long ago."""
    if not standing.is_across_the_break(weeks_ago):
        return ""
    return _("The sentinels changed in April 2025, so earlier years do not compare exactly.")


def _against_earlier_years(value: float, earlier: list[float]) -> str:
    if len(earlier) < 3:
        text = _("In the same week of the last year on record it was {value}.")
        return text.format(value=shown_number(earlier[0])) if earlier else ""
    lower = sum(each < value for each in earlier)
    if lower == len(earlier):
        text = _(
            "It is higher than in the same week of all {years} earlier years (median {median})."
        )
    elif lower:
        text = _(
            "It is higher than in the same week of {lower} "
            "of {years} earlier years (median {median})."
        )
    else:
        text = _(
            "It is no higher than in the same week of any "
            "of {years} earlier years (median {median})."
        )
    return text.format(lower=lower, years=len(earlier), median=roughly(median(earlier)))


def cautions_about(standing: Standing) -> list[str]:
    return [] if standing.has_no_cases else what_spoils(standing.outlooks.curve, standing.index)


def title_of_series(series: Series) -> str:
    subject = series.subject.removesuffix(f" {COUNT_HEADING}")
    return " · ".join(dict.fromkeys(filter(None, (subject, series.place))))


def list_names(data: Sequence[Series]) -> tuple[str, list[str]]:
    """What all the series share, and what tells each from the others."""
    places, subjects = ({getattr(s, part) for s in data} for part in ("place", "subject"))
    if len(places) == 1:
        short = [series.subject.removesuffix(f" {COUNT_HEADING}") for series in data]
        uses = Counter(short)
        return places.pop(), [
            n if uses[n] == 1 else s.subject for n, s in zip(short, data, strict=True)
        ]
    if len(subjects) == 1 and all(places):
        return subjects.pop(), [series.place for series in data]
    return "", [title_of_series(series) for series in data]
