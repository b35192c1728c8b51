"""The answers to an officer's questions, each as a plain sentence."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from models.base.dates import date_of, day_count, day_name, short_date, span
from models.base.i18n import N_, _
from models.base.names import listing, plain_list
from models.base.numbers import percent, ratio, rough_percent, roughly, rounded, rounded_up, whole
from models.catalog import model_of
from models.catalog.countries import SETTINGS
from models.overview.solution import Solution
from models.planning.comparison import Compared, differing_inputs, doses_of
from models.planning.exits import Exit, exit_of
from models.planning.outcomes import OUTCOMES, cut_short_flag, outcomes_of
from models.planning.spread import Spread
from models.project.interventions import Contact, Period, Vaccination, amount_of
from models.project.scenario import Scenario
from models.solving.result import Result

if TYPE_CHECKING:
    from models.planning.planner import Plan


COMPARISON_KEY = N_(
    "Under a figure is its change from the baseline. ≥ marks one that a longer run would raise."
)


def about_peak(solution: Solution) -> str:
    scenario, summary = solution.scenario, solution.summary
    if summary.still_rising and summary.peak_day == scenario.days:
        peak = _(
            "On the last day, {day}, {peak} people are infectious, and the number is still rising."
        )
    elif summary.peak_day == scenario.today:
        peak = _("The infectious never outnumber the {peak} of {day}.")
    else:
        peak = _("At the peak, on {day}, {peak} people are infectious.")
    total = (
        _("From today to {end} there are {total} infections, equal to {share} of the population.")
        if scenario.history
        else _("By {end} there have been {total} infections, equal to {share} of the population.")
    )
    return f"{peak} {total}".format(
        peak=rounded(summary.peak, scenario.digits),
        day=scenario.day_name(summary.peak_day),
        end=scenario.day_name(scenario.days),
        total=rounded(summary.total_infected, scenario.digits),
        share=percent(summary.total_infected / scenario.population, 2),
    )


def about_beds(result: Result) -> str:
    scenario, burden, today = result.scenario, result.scenario.burden, result.scenario.today
    assert burden
    beds, found = result.burden["beds_occupied"][today:], outcomes_of(result)
    most = (
        _("{most} beds are needed on the last day, {day}, and they are still filling.")
        if beds.argmax() == len(beds) - 1
        else _("Up to {most} beds are needed, on {day}.")
    )
    day = scenario.day_name(today + int(beds.argmax()))
    sentences = [most.format(most=rounded_up(beds.max(), scenario.digits), day=day)]
    if burden.beds is not None and found["days_over"]:
        first = scenario.day_name(today + int((beds > burden.beds).argmax()))
        text = (
            _("The {beds} beds run out on {day}, and are still short when the run ends.")
            if is_still_short(result)
            else _("The {beds} beds run out on {day}, and are over capacity for {days}.")
        )
        days = day_count(int(found["days_over"]))
        sentences.insert(0, text.format(beds=whole(burden.beds), day=first, days=days))
    elif burden.beds is not None:
        text = (
            _("The {beds} beds hold up to the last day, but the wave is not over.")
            if found["unfinished"]
            else _("The {beds} beds are enough.")
        )
        sentences.insert(0, text.format(beds=whole(burden.beds)))
    deaths = (
        _("About {deaths} people die by the last day.")
        if found["goes_on"] or result.model.can_persist
        else _("About {deaths} people die.")
    )
    sentences.append(deaths.format(deaths=rounded(round(found["deaths"]), 2)))
    if scenario.is_uncertain:
        sentences.append(_("That is the central run: the bands show how much worse it could be."))
    return " ".join(sentences)


def is_still_short(result: Result) -> bool:
    burden = result.scenario.burden
    return bool(
        burden and burden.beds is not None and result.burden["beds_occupied"][-1] > burden.beds
    )


def whom_it_touches(scenario: Scenario, period: Period) -> str:
    """Empty for a period that is for everyone, everywhere."""
    settings = period.settings if isinstance(period, Contact) else None
    parts = [
        plain_list(period.groups or (), 3),
        plain_list([*map(setting_name, settings or ())], 3),
    ]
    if scenario.ages and isinstance(period, Vaccination):
        parts.append(_("{count} doses").format(count=rounded(doses_of(scenario, period))))
    return " · ".join(filter(None, parts))


def setting_name(setting: str) -> str:
    return _(SETTINGS[setting]) if setting in SETTINGS else setting


def about_timing(scenario: Scenario, period: Period) -> str:
    """For a period that does not lie ahead. Otherwise empty."""
    if period.end is not None and period.end <= scenario.today:
        return _("over, and already in the data") if scenario.history else _("ended before day 0")
    if scenario.history and period.start < scenario.today:
        return _("in force, and already in the data")
    return ""


def about_exit(found: Exit) -> str:
    text = (
        _("Rt {rt} on release: a wave follows")
        if found.wave_follows
        else _("Rt {rt} on release: no wave follows")
    )
    return text.format(rt=ratio(found.rt))


def about_period(result: Result, period: Period) -> str:
    found, inactive = exit_of(result, period), result.model.why_inactive(period)
    otherwise = about_timing(result.scenario, period) or (
        span(period.start, period.end, result.scenario.start_date, with_year=True)
        if isinstance(period, Vaccination)
        else _("not lifted within the run")
    )
    verdict = about_exit(found) if found else inactive or otherwise
    return f"{period.effect} {period.title}: {verdict}"


def about_comparison(rows: Sequence[Compared]) -> str:
    baseline, *others = rows
    if not others:
        return _("Add a second scenario, or sweep a value, to have something to compare.")
    comparable = [row for row in others if "infections" in row.averted]
    sentences = [_best_of(comparable, baseline)] if comparable else []
    if left_out := [row for row in others if "infections" not in row.averted]:
        text = _("Infections averted cannot be counted for {names}, since {reason}.")
        sentences.append(
            text.format(
                names=listing((row.scenario.name for row in left_out), 3),
                reason=left_out[0].why_not_averted,
            )
        )
    if differing := [_(quantity.label) for quantity in differing_inputs(rows)]:
        sentences.append(
            _("Besides their measures, the scenarios differ in {names}.").format(
                names=listing(differing, 3)
            )
        )
    return " ".join(sentences)


def about_each_change(rows: Sequence[Compared]) -> list[str]:
    """The verdict, then what the first few scenarios do to the peak, the beds and deaths."""
    baseline, sentences = rows[0], [about_comparison(rows)]
    for row in rows[1:4]:
        keys = ("peak_reports" if "peak_reports" in row.figures else "peak", "peak_beds", "deaths")
        changes = [
            f"{_(OUTCOMES[key])} {_compared_cell(baseline, key)} "
            f"→ {_compared_cell(replace(row, averted={}), key)}"
            for key in keys
            if key in row.figures.keys() & baseline.figures.keys()
        ]
        text = _("“{name}”: {changes}")
        sentences.append(text.format(name=row.scenario.name, changes=" · ".join(changes)))
    return sentences


def _best_of(comparable: Sequence[Compared], baseline: Compared) -> str:
    best = max(comparable, key=lambda row: row.averted["infections"])
    names = {"best": best.scenario.name, "baseline": baseline.scenario.name}
    if best.averted["infections"] < 0.5:
        return _("No scenario has fewer infections than “{baseline}”.").format(**names)
    share = best.averted["infections"] / baseline.figures["infections"]
    text = _("“{best}” averts the most: {count} infections ({share}) fewer than “{baseline}”.")
    verdict = text.format(
        count=rounded(best.averted["infections"], 2), share=percent(share, 2), **names
    )
    safest = max(comparable, key=lambda row: row.averted.get("deaths", 0))
    if safest.averted.get("deaths", 0) > best.averted.get("deaths", 0) + 0.5:
        verdict += " " + _("“{name}” averts the most deaths.").format(name=safest.scenario.name)
    if model_of(best.scenario).can_persist:
        verdict += " " + _("That is by the last day: some are only put off.")
    return verdict


def comparison_cells(rows: Sequence[Compared]) -> list[list[str]]:
    """Headings, then a row a scenario. A figure's second line is its change from the baseline."""
    peak = "peak_reports" if all(row.scenario.history for row in rows) else "peak"
    beds = "days_over" if any(row.figures.get("days_over") for row in rows) else "peak_beds"
    keys = [
        key
        for key in (peak, "peak_day", "infections", "deaths", beds, "doses")
        if any(row.figures.get(key) or (key in row.figures and key != "doses") for row in rows)
    ]
    table = [
        [
            _("Scenario"),
            *(_(OUTCOMES.get(key, N_("Doses"))) for key in keys),
            _("Days under measures"),
        ]
    ]
    for row in rows:
        name = row.scenario.name + (
            f"\n{_('baseline')}" if row is rows[0] and len(rows) > 1 else ""
        )
        table.append(
            [
                name,
                *(_compared_cell(row, key) for key in keys),
                whole(row.figures["days_under_measures"]),
            ]
        )
    return table


def _compared_cell(row: Compared, key: str) -> str:
    if key not in row.figures:
        return "–"
    value, start = row.figures[key], row.scenario.start_date
    if key == "peak_day":
        when = date_of(int(value), start) if start else None
        return f"{short_date(when)}\n{when.year}" if when else day_name(int(value), None)
    written: Callable[[float], str] = partial(rounded, digits=row.scenario.digits)
    if key == "peak_reports":
        written = roughly
    elif key == "peak_beds":
        written = partial(rounded_up, digits=row.scenario.digits)
    text = ("≥ " if key != "doses" and row.figures[cut_short_flag(key)] else "") + written(value)
    if key not in row.averted:
        return text
    change = -round(row.averted[key], 2 if key == "peak_reports" else 0)
    return f"{text}\n{'−' if change < 0 else '+' if change else '±'}{written(abs(change))}"


def about_plan(plan: "Plan", scenario: Scenario) -> str:
    if plan.period is None:
        text = _("No strength meets this goal with these dates.")
        if plan.instead and (other := plan.instead.period):
            dates = span(other.start, other.end, scenario.start_date)
            return f"{text} " + _(
                "Kept in force for good, {dates}, a strength of {strength} would."
            ).format(dates=dates, strength=percent(amount_of(other)))
        return f"{text} " + _("Try an earlier start or a longer period.")
    figures = plan.figures
    text = _("A strength of {strength} gives a peak of {peak} and {infections} infections.")
    sentences = [
        text.format(
            strength=percent(amount_of(plan.period), 4),
            peak=rounded(figures["peak"], scenario.digits),
            infections=rounded(figures["infections"], scenario.digits),
        )
    ]
    if "peak_beds" in figures:
        sentences.append(
            _("It needs {beds} beds.").format(
                beds=rounded_up(figures["peak_beds"], scenario.digits)
            )
        )
    if "rt_on_release" in figures:
        sentences.append(_("Rt on release is {rt}.").format(rt=ratio(figures["rt_on_release"])))
    if figures["unfinished"]:
        sentences.append(
            _("Infections are still rising after {days}.").format(
                days=day_count(int(figures["days"]) - scenario.today)
            )
        )
    elif figures["days"] > scenario.days:
        sentences.append(
            _("This counts {days}, to see the wave out.").format(
                days=day_count(int(figures["days"]) - scenario.today)
            )
        )
    return " ".join(sentences)


def about_bands(spread: Spread) -> str:
    return _("The bands hold 50% and 90% of {runs} runs.").format(runs=f"{spread.runs:,}")


def about_spread(spread: Spread) -> str:
    low, *_middle, high = spread.figures.get("peak_reports", spread.figures["peak"])
    text = (
        _("In 90% of {runs} runs, reports peak between {low} and {high}.")
        if spread.scenario.history
        else _("In 90% of {runs} runs the peak is between {low} and {high}.")
    )
    sentences = [text.format(runs=whole(spread.runs), low=roughly(low), high=roughly(high))]
    if spread.chance_over is not None:
        sentences.append(
            _("The beds run out in {share} of them.").format(
                share=rough_percent(spread.chance_over)
            )
        )
    if spread.unfinished_share > 0.01:
        sentences.append(
            _(
                "In {share} of the runs the wave is not over by "
                "the last day, so their figures may be too low."
            ).format(share=rough_percent(spread.unfinished_share))
        )
    return " ".join(sentences)
