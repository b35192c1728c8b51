"""The tables and headlines of the weekly report, as text."""

from collections.abc import Sequence
from datetime import date
from statistics import mode

import numpy as np

from models.base.dates import date_of, short_date, week_name, week_span
from models.base.i18n import _
from models.base.numbers import percent
from models.outlook.backtest import TrackRecord
from models.outlook.weekly import HORIZON
from models.reports import situation_findings as say
from models.reports.peak_findings import about_coming_peak
from models.reports.record_findings import past_error
from models.reports.table_findings import about_year_total
from models.surveillance.standing import Standing
from models.surveillance.unusual import five_year_mean
from models.surveillance.year_totals import year_total

_PAST_WEEKS = 4


def weeks_table(standing: Standing) -> list[list[str]]:
    """A column for each of the last four weeks, and of the next four."""
    steps = range(1 - _PAST_WEEKS, 1 + HORIZON * standing.has_outlook)
    ranges = {step: say.outlook_range(standing, step - 1) for step in steps if step > 0}
    rows = [
        ["", *(_week_heading(standing, step) for step in steps)],
        [
            _("Reported"),
            *(say.shown_number(standing.value(-step)) if step <= 0 else "" for step in steps),
        ],
        [_("Outlook"), *(ranges[step][0] if step > 0 else "" for step in steps)],
        [_("90% band"), *("–".join(ranges[step][1:]) if step > 0 else "" for step in steps)],
    ]
    return rows if standing.has_outlook else rows[:2]


def _week_heading(standing: Standing, step: int) -> str:
    if standing.first_day is None:
        return f"{step:+}"
    first = date_of(7 * step, standing.first_day)
    return (
        f"{week_name(first)}\n{short_date(first)}"
        if standing.weeks.daily is None
        else week_span(first)
    )


def overview_table(
    names: Sequence[str], standings: Sequence[Standing], records: Sequence[TrackRecord]
) -> list[list[str]]:
    """The unit that most have heads the table. A series says so if its unit or week differs."""
    unit, week = mode(map(say.unit_name, standings)), say.time_name(latest_of(standings))
    headings = (_("Latest value"), _("Week before"), _("Five-year mean"), _("Trend"), _("Level"))
    table = [[unit, *headings, _("In four weeks (90%)"), _("Past error")]]
    for name, standing, record in zip(names, standings, records, strict=True):
        own = (say.unit_name(standing), say.time_name(standing), say.doubt_in_a_word(standing))
        remarks = " · ".join(each for each in own if each not in (unit, week, ""))
        mean = five_year_mean(standing.weeks, standing.index)
        table.append(
            [
                "\n".join(filter(None, (name, remarks))),
                say.latest_number(standing),
                say.shown_number(standing.value(1)),
                say.shown_number(round(mean, 2 if mean < 10 else 1)),
                say.marked_verdict(standing.direction),
                say.short_alert_state(standing),
                "{} ({}–{})".format(*say.outlook_range(standing)) if standing.has_outlook else "–",
                "–" if (error := past_error(record)) is None else percent(error, 2),
            ]
        )
    return table


def notifiable_table(
    names: Sequence[str], standings: Sequence[Standing], marks: Sequence[str]
) -> list[list[str]]:
    """Four weeks up to the latest of them, and the year's total as it is published."""
    latest, steps = latest_of(standings), range(1 - _PAST_WEEKS, 1)
    days = latest.ordinal + 7 * np.array(steps)
    table = [["", *(_week_heading(latest, step) for step in steps), _("This year"), ""]]
    for name, standing, reason in zip(names, standings, marks, strict=True):
        total = year_total(standing.series, standing.first_day)
        figures = (*standing.weeks.shown_on(days), total.total if total else np.nan)
        mark = say.doubt_in_a_word(standing) or reason
        table.append([name, *("–" if np.isnan(n) else f"{n:,.0f}" for n in figures), mark])
    return table


def latest_of(standings: Sequence[Standing]) -> Standing:
    return max(standings, key=lambda each: each.first_day or date.min)


def priority(standing: Standing) -> float:
    """For putting first what a director should see first. Under 1 is nothing to remark on."""
    alerts, direction = standing.series.alerts, standing.direction
    in_force = len(standing.in_force) / len(alerts) if alerts else 0
    coming = max((c.chance for c in standing.crossings if not c.is_leaving), default=0)
    rising = max(direction.verdict, 0) if direction else 0
    # The weights only rank: a level in force, then one that is near, then a rise.
    return 4 * in_force + 3 * coming + 0.5 * rising


def headline_about(name: str, standing: Standing, unusual: str) -> str:
    """A notifiable disease's few cases get no direction, unless it is clear."""
    level = " · ".join(filter(None, (say.latest_number(standing), say.alert_state(standing))))
    # Under 10% is “very unlikely”, which is no headline.
    coming = (c for c in standing.crossings if c.chance >= 0.1 and not c.is_leaving)
    is_clear = standing.direction and (standing.in_force or standing.direction.verdict == 2)
    sentences = (
        _("{name} ({level}).").format(name=name, level=level),
        say.about_direction(standing) if is_clear else "",
        unusual,
        *map(say.about_crossing, coming),
        *about_coming_peak(standing)[: bool(is_clear)],
    )
    return " ".join(filter(None, sentences))


def findings_about(standing: Standing) -> list[str]:
    """What the key figures do not already say."""
    total = about_year_total(standing.series, standing.first_day)
    if not standing.has_outlook:
        return [*filter(None, (say.why_no_outlook(standing), total))]
    earlier = say.about_earlier_years(standing)
    findings = (
        " ".join(each for each in about_coming_peak(standing) if each not in earlier),
        " ".join(map(say.about_crossing, standing.crossings)),
        earlier,
        total,
    )
    return [*filter(None, findings)]
