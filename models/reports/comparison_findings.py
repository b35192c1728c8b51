"""What acting changes, as an officer would say it."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from models.base.dates import date_of, day_count, day_name, short_date
from models.base.i18n import N_, _, ngettext
from models.base.names import listing
from models.base.numbers import percent, roughly, rounded, rounded_up, whole
from models.planning.comparison import (
    BEDS,
    DEATHS,
    DELAY,
    INFECTIONS,
    PEAK,
    Compared,
    differing_inputs,
)
from models.planning.outcomes import OUTCOMES, cut_short_flag
from models.reports.findings import marked

COMPARISON_KEY = N_(
    "Each figure is of the whole wave, run on beyond the last day if need be. Under it is its "
    "change from the baseline, and then any 90% range. ≥ marks a wave that does not run out."
)
CHANGE_NAMES = {
    PEAK: N_("Peak (%)"),
    DELAY: N_("Peak put off (days)"),
    INFECTIONS: N_("Infections (%)"),
    DEATHS: N_("Deaths (%)"),
    BEDS: N_("Most beds in use (%)"),
}
_TOTALS = {INFECTIONS: "infections", DEATHS: "deaths", BEDS: "peak_beds"}
_CHANGE_OF = {outcome: change for change, outcome in _TOTALS.items()} | {
    "peak": PEAK,
    "peak_reports": PEAK,
}
# If the range reaches a fall of this share, “does not lower it” gets a “probably”.
_A_REAL_FALL = 0.05
_WEEKS_FROM = 11  # days


def signed(change: float) -> str:
    change = round(change, 2)
    return ("−" if change < 0 else "+" if change else "±") + percent(abs(change), 2)


def range_in_words(row: Compared, change: str) -> str:
    low, high = map(signed, row.range_of(change))
    return _("{low} to {high}").format(low=low, high=high)


def has_no_peak_to_change(row: Compared) -> bool:
    """It has passed, or comes before the measure can tell."""
    return PEAK not in row.changes or (row.direction(PEAK) == 0 and not _timing(row))


def delay_in_brief(row: Compared) -> str:
    if not (timing := _timing(row)):
        return ""
    return (_("{time} later") if timing > 0 else _("{time} sooner")).format(time=_delay(row))


def about_its_peak(row: Compared) -> str:
    if PEAK not in row.changes:
        return ""
    direction, timing = row.direction(PEAK), _timing(row)
    share = percent(abs(round(row.changes[PEAK], 2)), 2)
    if direction is None:
        height = _("may lower or raise {it}")
    elif direction:
        height = _("raises {it} by {share}") if direction > 0 else _("lowers {it} by {share}")
    else:
        is_sure = row.range_of(PEAK)[0] > -_A_REAL_FALL
        height = _("does not lower {it}") if is_sure else _("probably does not lower {it}")
    text = {
        1: _("“{name}” puts the peak off by about {time}, and {height}."),
        -1: _("“{name}” brings the peak forward by about {time}, and {height}."),
        0: _("“{name}” {height}."),
    }[timing]
    height = height.format(it=_("it") if timing else _("the peak"), share=share)
    return text.format(
        name=row.scenario.name, time=_delay(row), height=_with_range(height, row, PEAK)
    )


def about_each_change(rows: Sequence[Compared], first: str = "", most: int = 3) -> list[str]:
    """What some of the scenarios do, beginning with the one named, and then the verdict."""
    comparable = sorted((r for r in rows[1:] if r.changes), key=lambda r: r.scenario.name != first)
    parts = (_about_lifting, about_its_peak, _about_totals)
    each = (" ".join(filter(None, (part(row) for part in parts))) for row in comparable[:most])
    return [*filter(None, (*each, about_comparison(rows)))]


def about_comparison(rows: Sequence[Compared]) -> str:
    """Which does best, where there is a choice, and what spoils the comparison."""
    baseline, *others = rows
    if not others:
        return _("Add a second scenario, or sweep a value, to have something to compare.")
    comparable = [row for row in others if INFECTIONS in row.changes]
    sentences = [_best_of(comparable, baseline)] if len(comparable) > 1 else []
    if left_out := [row for row in others if row.why_not]:
        text = _("Infections averted cannot be counted for {names}, since {reason}.")
        names = listing((row.scenario.name for row in left_out), 3)
        sentences.append(text.format(names=names, reason=left_out[0].why_not))
    if differing := [quantity.title for quantity in differing_inputs(rows)]:
        text = _("Besides their measures, the scenarios differ in {names}.")
        sentences.append(text.format(names=listing(differing, 3)))
    return " ".join(filter(None, sentences))


def comparison_cells(rows: Sequence[Compared]) -> list[list[str]]:
    """Headings, then a row a scenario."""
    has_reports = all("peak_reports" in row.figures for row in rows)
    peak = ("peak_reports", "peak_reports_day") if has_reports else ("peak", "peak_day")
    beds = "days_over" if any(row.figures.get("days_over") for row in rows) else "peak_beds"
    keys = [
        key
        for key in (*peak, "infections", "deaths", beds, "doses")
        if any(row.figures.get(key) or (key in row.figures and key != "doses") for row in rows)
    ]
    names = OUTCOMES | {"peak_reports_day": OUTCOMES["peak_day"], "doses": N_("Doses")}
    headings = (marked(_(names[key]), key, rows[0].scenario) for key in keys)
    table = [[_("Scenario"), *headings, _("Days under measures")]]
    for row in rows:
        name = row.scenario.name + f"\n{_('baseline')}" * (row is rows[0] and len(rows) > 1)
        if (run := row.result.scenario).horizon.has_past and row.changes:
            text = _("it and the baseline counted to {day}").format(day=run.day_name(run.days))
            name += f"\n{text}" * (run.days != rows[0].result.scenario.days)
        cells = (_cell(row, key) for key in keys)
        table.append([name, *cells, whole(row.figures["days_under_measures"])])
    return table


def _timing(row: Compared) -> int:
    """0 unless there is something sure to say. A wave that only falls has no peak to date."""
    only_falls = row.figures.get("peak_reports_day", math.inf) < row.scenario.today
    return 0 if only_falls else row.direction(DELAY) or 0


def _delay(row: Compared) -> str:
    if (days := abs(round(row.changes[DELAY]))) < _WEEKS_FROM:
        return day_count(days)
    weeks = round(days / 7)
    return ngettext("{count} week", "{count} weeks", weeks).format(count=weeks)


def _with_range(text: str, row: Compared, change: str) -> str:
    if change not in row.ranges or len({*map(signed, row.range_of(change))}) == 1:
        return text
    return _("{text} (90%: {range})").format(text=text, range=range_in_words(row, change))


def _about_lifting(row: Compared) -> str:
    text = _(
        "The data already show the measures of “{name}”, so the baseline keeps them for good. What "
        "follows is the effect of lifting them."
    )
    return text.format(name=row.scenario.name) * row.is_lifting


def _about_totals(row: Compared) -> str:
    def part(change: str) -> str:
        value = (
            _("could go either way")
            if row.direction(change) is None
            else signed(row.changes[change])
        )
        return f"{_(OUTCOMES[_TOTALS[change]])} {_with_range(value, row, change)}"

    parts = [part(change) for change in _TOTALS if change in row.changes]
    run = row.result.scenario
    if run.horizon.has_past:
        text = _("From today to {day}: {changes}.")
    else:
        text = _("Over the whole wave: {changes}.")
    return text.format(day=run.day_name(run.days), changes=" · ".join(parts)) * bool(parts)


def _best_of(comparable: Sequence[Compared], baseline: Compared) -> str:
    if len({row.result.scenario.days for row in comparable}) > 1 and baseline.scenario.today:
        return _("The waves end on different days, so the scenarios are not ranked.")
    best = max(comparable, key=lambda row: row.averted["infections"])
    names = {"best": best.scenario.name, "baseline": baseline.scenario.name}
    # Under half a person rounds to none.
    if best.averted["infections"] < 0.5 or best.direction(INFECTIONS) is None:
        text = _("No scenario is sure to have fewer infections than “{baseline}”.")
        return text.format(**names) * all(row.direction(INFECTIONS) != -1 for row in comparable)
    text = _("“{best}” averts the most: {count} infections ({share}) fewer than “{baseline}”.")
    count, share = rounded(best.averted["infections"], 2), percent(-best.changes[INFECTIONS], 2)
    verdict = text.format(count=count, share=share, **names)
    safest = max(comparable, key=lambda row: row.averted.get("deaths", 0))
    if safest.averted.get("deaths", 0) > best.averted.get("deaths", 0) + 0.5:
        verdict += " " + _("“{name}” averts the most deaths.").format(name=safest.scenario.name)
    return verdict


def _cell(row: Compared, key: str) -> str:
    if key not in row.figures:
        return "–"
    value, start = row.figures[key], row.scenario.start_date
    if key == "peak_reports_day" and value < row.scenario.today:
        return "–"  # they only fall
    if key in ("peak_day", "peak_reports_day"):
        when = date_of(int(value), start) if start else None
        return f"{short_date(when)}\n{when.year}" if when else day_name(int(value), None)
    written: Callable[[float], str] = partial(rounded, digits=row.scenario.digits)
    if key == "peak_reports":
        written = roughly
    elif key == "peak_beds":
        written = partial(rounded_up, digits=row.scenario.digits)
    lines = ["≥ " * (key != "doses" and bool(row.figures[cut_short_flag(key)])) + written(value)]
    if (change := _CHANGE_OF.get(key, "")) in row.changes:
        if row.direction(change) is not None:
            lines.append(signed(row.changes[change]))
        if change in row.ranges:
            low, high = map(signed, row.range_of(change))
            lines += [f"({low}…", f"{high})"]  # a column is too narrow for both
    elif key == "days_over" and key in row.averted:
        lines.append(f"{-row.averted[key]:+.0f}".replace("-", "−"))
    return "\n".join(lines)
