"""The answers to an officer's questions, each as a plain sentence."""

from typing import TYPE_CHECKING

from models.adjustable.dials import Dial, period_heading
from models.base.dates import day_count, span
from models.base.i18n import _
from models.base.names import plain_list
from models.base.numbers import percent, ratio, rough_percent, roughly, rounded, rounded_up, whole
from models.catalog.countries import SETTINGS
from models.following.hospitals import illustrative_figures
from models.planning.comparison import doses_of
from models.planning.exits import Exit, exit_of
from models.planning.outcomes import outcomes_of
from models.planning.spread import Spread
from models.project.interventions import Contact, ParameterChange, Period, Vaccination, amount_of
from models.project.scenario import Scenario
from models.solving.result import Result
from models.solving.summary import summarise

if TYPE_CHECKING:
    from models.planning.planner import Plan


def about_peak(result: Result) -> str:
    scenario, summary = result.scenario, summarise(result)
    if summary.still_rising and summary.peak_day == scenario.days:
        peak = _(
            "On the last day, {day}, {peak} people are infectious, and the number is still rising."
        )
    elif summary.peak_day == scenario.today:
        peak = _("The infectious never outnumber the {peak} of {day}.")
    else:
        peak = _("At the peak, on {day}, {peak} people are infectious.")
    if scenario.horizon.has_past:  # its peak is that of the reports, and two would confuse
        text = _(
            "From today to {end} there are {total} infections, equal to {share} of the population."
        )
    else:
        text = f"{peak} " + _(
            "By {end} there have been {total} infections, equal to {share} of the population."
        )
    return text.format(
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
    if beds.argmax() == len(beds) - 1:
        most = _("{most} beds are needed on the last day, {day}, and they are still filling.")
    elif found["unfinished"]:
        most = _("{most} beds are needed on {day}, and more may be after the last day.")
    else:
        most = _("Up to {most} beds are needed, on {day}.")
    day = scenario.day_name(today + int(beds.argmax()))
    sentences = [most.format(most=rounded_up(beds.max(), scenario.digits), day=day)]
    illustrative = illustrative_figures(scenario)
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
    if "beds" in illustrative:
        sentences.insert(0, _("Illustrative, with no real beds to go by:"))
    if "deaths" in illustrative:
        deaths = _("On illustrative shares there would be about {deaths} deaths.")
    elif found["goes_on"] or result.model.can_persist:
        deaths = _("On these shares there would be about {deaths} deaths by the last day.")
    else:
        deaths = _("On these shares there would be about {deaths} deaths.")
    sentences.append(deaths.format(deaths=rounded(round(found["deaths"]), scenario.digits)))
    if scenario.is_uncertain:
        sentences.append(_("That is the central run: the bands show how much worse it could be."))
    return " ".join(sentences)


def marked(text: str, outcome: str, scenario: Scenario) -> str:
    """An outcome's name or value, with a mark if no real figure has set it."""
    figure = {"peak_beds": "beds", "days_over": "beds", "deaths": "deaths"}.get(outcome)
    if figure in illustrative_figures(scenario):
        return _("{text} (illustrative)").format(text=text)
    return text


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
    horizon = scenario.horizon
    if horizon.is_over(period):
        return _("over, and already in the data") if horizon.has_past else _("ended before day 0")
    if horizon.has_begun(period):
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
        if isinstance(period, Vaccination) or result.rt is None
        else _("not lifted within the run")
    )
    verdict = about_exit(found) if found else inactive or otherwise
    return f"{period_heading(result.scenario, period)}: {verdict}"


def about_plan(plan: "Plan", scenario: Scenario) -> str:
    if plan.period is None:
        text = _("No strength meets this goal with these dates.")
        if plan.instead and (other := plan.instead.period):
            dates = span(other.start, other.end, scenario.start_date)
            return f"{text} " + _(
                "Kept in force for good, {dates}, a strength of {strength} would."
            ).format(dates=dates, strength=Dial.of(scenario, other).shown(amount_of(other)))
        return f"{text} " + _("Try an earlier start or a longer period.")
    figures = plan.figures
    text = _("A strength of {strength} gives a peak of {peak} and {infections} infections.")
    peak = rounded(figures["peak"], scenario.digits)
    if "peak_reports" in figures:
        text = _("{measure} gives a peak of {peak} in the reports, and {infections} infections.")
        peak = roughly(figures["peak_reports"])
    elif isinstance(plan.period, ParameterChange):
        text = _("{measure} gives a peak of {peak} and {infections} infections.")
    sentences = [
        text.format(
            strength=Dial.of(scenario, plan.period).shown(amount_of(plan.period), 4),
            measure=period_heading(scenario, plan.period, 4),
            peak=peak,
            infections=rounded(figures["infections"], scenario.digits),
        )
    ]
    if "peak_beds" in figures:
        beds = marked(rounded_up(figures["peak_beds"], scenario.digits), "peak_beds", scenario)
        text = (
            _("It needs at least {beds} beds.")
            if figures["unfinished"]
            else _("It needs {beds} beds.")
        )
        sentences.append(text.format(beds=beds))
    if "rt_on_release" in figures:
        sentences.append(_("Rt on release is {rt}.").format(rt=ratio(figures["rt_on_release"])))
    days = day_count(int(figures["days"]) - scenario.today)
    if figures["unfinished"]:
        sentences.append(_("Infections are still rising after {days}.").format(days=days))
    elif scenario.horizon.has_past:
        sentences.append(_("This counts the next {days}.").format(days=days))
    elif figures["days"] > scenario.days:
        sentences.append(_("This counts {days}, to see the wave out.").format(days=days))
    return " ".join(sentences)


def about_bands(spread: Spread) -> str:
    return _("The bands hold 50% and 90% of {runs} runs.").format(runs=f"{spread.runs:,}")


def about_spread(spread: Spread) -> str:
    low, *_middle, high = spread.figures.get("peak_reports", spread.figures["peak"])
    text = (
        _("In 90% of {runs} runs, reports peak between {low} and {high}.")
        if "peak_reports" in spread.figures
        else _("In 90% of {runs} runs the peak is between {low} and {high}.")
    )
    ends = {"low": roughly(low), "high": roughly(high)}
    sentences = [text.format(runs=whole(spread.runs), **ends)] * (ends["low"] != ends["high"])
    if spread.chance_over is not None:
        share = marked(rough_percent(spread.chance_over), "days_over", spread.scenario)
        sentences.append(_("The beds run out in {share} of them.").format(share=share))
    if spread.unfinished_share > 0.01:
        sentences.append(
            _(
                "In {share} of the runs the wave is not over by "
                "the last day, so their figures may be too low."
            ).format(share=rough_percent(spread.unfinished_share))
        )
    return " ".join(sentences)
