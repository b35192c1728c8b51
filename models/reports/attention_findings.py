"""Why a series is worth a look, in a word or a sentence."""

from collections.abc import Sequence
from dataclasses import replace

from models.base.dates import week_number
from models.base.i18n import _
from models.reports import situation_findings as say
from models.surveillance.attention import LONG_RUN, Attention
from models.surveillance.standing import Standing
from models.surveillance.unusual import PANDEMIC_YEARS


def reason_in_a_word(attention: Attention) -> str:
    """Other than its level or its direction, which have their own marks."""
    if attention.is_first_in_a_year:
        return _("First in a year")
    if not attention.is_unusual:
        return ""
    return _("Still high") if attention.weeks_high >= LONG_RUN else _("Unusual")


def about_attention(standing: Standing, attention: Attention) -> str:
    if attention.is_first_in_a_year:
        return _("This is the first report in over a year.")
    if attention.high_since is None or not attention.judgement:
        return ""
    expected, upper = (value * standing.weeks.per_shown for value in attention.judgement[:2])
    usual = round(float(f"{expected:.2g}"), 1 if standing.series.unit == "people" else 3)
    limits = {"expected": say.shown_number(usual), "upper": say.shown_number(upper)}
    first, now = replace(standing, index=attention.high_since).first_day, standing.first_day
    if attention.weeks_high < LONG_RUN or not (first and now):
        text = _(
            "Unusually high for the time of year: about {expected} is usual, and up to {upper}."
        )
        return text.format(**limits)
    year, week = week_number(first)
    text = _("High since week {week}: about {expected} is usual now, and up to {upper}.")
    if year != week_number(now)[0]:
        text = _(
            "High since week {week} of {year}: about {expected} is usual now, and up to {upper}."
        )
    return text.format(week=week, year=year, **limits)


def about_unjudged(found: Sequence[Attention]) -> str:
    """For a whole list."""
    active = [each for each in found if not each.is_quiet]
    unjudged = [each for each in active if each.judgement is None]
    if not unjudged:
        return ""
    if len(unjudged) == len(active) and unjudged[0].why_not_judged:
        return unjudged[0].why_not_judged
    text = _("Not judged for unusual weeks, for want of five years of counts: {count} series.")
    return text.format(count=len(unjudged))


def pandemic_counts_as_usual(year: int, left_out: Sequence[int]) -> bool:
    return (
        any(each not in left_out and year - 5 <= each < year for each in PANDEMIC_YEARS[1:])
        and year > PANDEMIC_YEARS[-1]
    )


def about_usual_years(year: int, left_out: Sequence[int]) -> str:
    if within := [str(each) for each in sorted(left_out) if year - 5 <= each <= year]:
        return _("Left out of what is usual: {years}.").format(years=_(", ").join(within))
    if pandemic_counts_as_usual(year, left_out):
        return _("What is usual includes 2020–2022, when most diseases were rare.")
    return ""
