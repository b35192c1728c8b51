"""What a column's values are: their kind, their unit, and whom they count."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from models.base.i18n import _
from models.tables.cells import words


class Verdict(NamedTuple):
    value: str
    doubt: str = ""  # why the user should check it
    is_guess: bool = False  # so doubtful that nothing may be estimated from it unchecked


class Wording(NamedTuple):
    """What the table calls the values, from the nearest words to the farthest."""

    heading: str
    labels: str  # of its filters, its block and its indicator
    title: str

    @property
    def near(self) -> str:
        return f"{self.heading} {self.labels}"

    @property
    def headline(self) -> str:
        """The title's first line, where the nearer words leave it to say what is counted."""
        return (
            ""
            if _says_new(self.heading) or _says_new(self.labels)
            else self.title.partition(" | ")[0]
        )


def meaning_of(wording: Wording) -> str:
    heading, labels, title = wording
    if found := _meaning_in(heading):
        return found
    if words.HOSPITAL.search(heading):
        return "admissions" if _is_flow(heading) or words.DAILY.search(heading) else "beds"
    if found := _meaning_in(labels):
        return found
    if words.HOSPITAL.search(labels) and _is_flow(labels):  # alone, it may be a hospital's name
        return "admissions"
    if words.CASES.search(f"{heading} {title}"):
        return "cases"
    if words.DEATHS.search(title):
        return "deaths"
    found = _meaning_in(wording.headline)
    return found if found in ("admissions", "beds") else "cases"


def _meaning_in(text: str) -> str:
    hints = (
        ("removals", words.REMOVALS),
        ("deaths", words.DEATHS),
        ("admissions", words.ADMISSIONS),
        ("admissions" if _is_flow(text) else "beds", words.BEDS),
    )
    return next((meaning for meaning, word in hints if word.search(text)), "")


def _is_flow(text: str) -> bool:
    hints = (words.NEW, words.CUMULATIVE, words.REPORTED, words.RATES["per-sentinel"])
    return any(word.search(text) for word in hints)


def _says_new(text: str) -> bool:
    return any(word.search(text) for word in (words.NEW, words.DAILY, words.REPORTED))


def unit_of(wording: Wording, values: Sequence[float], *, has_per_cent_signs: bool) -> Verdict:
    if has_per_cent_signs:
        return Verdict("percent")
    near, far = (_rate_in(wording.near), _rate_in(wording.title))
    if near:
        return Verdict(near)
    if not far and any(map(words.IN_THOUSANDS.search, wording)):
        doubt = _("“{name}” seems to count in thousands or more, but is read as single people.")
        return Verdict("people", doubt.format(name=wording.heading), is_guess=True)
    are_counted = (
        words.COUNT.search(wording.heading.replace("value", "")) or "報告" in wording.labels
    )
    if all(value % 1 == 0 for value in values):
        if words.MAYBE_A_RATE.search(wording.near) and not are_counted:
            doubt = _("“{name}” is read as people, but it may be a rate.")
            return Verdict("people", doubt.format(name=wording.heading), is_guess=True)
        if far and not are_counted:
            doubt = _(
                "The title speaks of a rate, but “{name}” holds whole numbers, read as people."
            )
            return Verdict("people", doubt.format(name=wording.heading))
        return Verdict("people")
    if far:
        return Verdict(far)
    if words.AVERAGE.search(wording.heading):
        return Verdict("people")
    if are_counted and not words.MEASURE.search(wording.heading):
        doubt = _("“{name}” has fractions. It is read as people, but it may be a rate.")
        return Verdict("people", doubt.format(name=wording.heading), is_guess=True)
    doubt = _("“{name}” has fractions, so it is read as a rate and not as people.")
    return Verdict("rate", doubt.format(name=wording.heading), is_guess=True)


def _rate_in(text: str) -> str:
    return next((unit for unit, word in words.RATES.items() if word.search(text)), "")


def kind_of(wording: Wording, meaning: str, values: Sequence[float], *, is_weekly: bool) -> Verdict:
    heading, new_cases = wording.heading, "weekly" if is_weekly else "daily"
    for text in wording[:2]:
        if words.CUMULATIVE.search(text):
            return Verdict("cumulative")
        if words.PREVALENT.search(text) or (meaning == "beds" and words.BEDS.search(text)):
            return Verdict("prevalence")
    if _is_title_cumulative(wording.headline) and _share_falling(values) <= 0.2:
        doubt = _("The title speaks of a cumulative total, so “{name}” is read as one.")
        return Verdict("cumulative", doubt.format(name=heading), is_guess=True)
    is_new = words.NEW.search(heading) or words.DAILY.search(heading)
    if not is_new and _only_rises(values, 2 if words.MAYBE_CUMULATIVE.search(heading) else 5):
        # Daily counts also climb without a fall early on, but then so do their own increases.
        increases = [b - a for a, b in pairwise(values)]
        if len(values) >= 60 and _share_falling(increases) >= 0.2:
            return Verdict("cumulative")
        doubt = _("“{name}” hardly ever falls, so it could be new cases or a cumulative total.")
        # A few weeks that only rise are usually the start of a season.
        is_season = is_weekly and len(values) < 16 and not words.MAYBE_CUMULATIVE.search(heading)
        return Verdict(
            "weekly" if is_season else "cumulative", doubt.format(name=heading), is_guess=True
        )
    if meaning == "beds":
        if words.HOSPITAL.search(heading) or not _meaning_in(wording.near):
            doubt = _("“{name}” could be people currently in hospital, or new admissions.")
            return Verdict("prevalence", doubt.format(name=heading), is_guess=True)
        return Verdict("prevalence")
    if not is_weekly and words.ROLLING.search(wording.near) and not words.AVERAGE.search(heading):
        doubt = _("“{name}” is read as each day's, but seems to add up several days.")
        return Verdict("daily", doubt.format(name=heading), is_guess=True)
    is_of_cases = words.CASES.search(heading) and not words.MAYBE_CUMULATIVE.search(heading)
    fewest = 4 if words.MAYBE_CUMULATIVE.search(heading) and min(values, default=0) >= 100 else 10
    is_smooth = _is_too_smooth(values) or (not is_weekly and _hardly_bends(values, fewest))
    if meaning == "cases" and is_smooth and not (is_new or is_of_cases):
        doubt = _("“{name}” is read as new cases, but is as smooth as people currently ill.")
        return Verdict(new_cases, doubt.format(name=heading))
    return Verdict(new_cases)


def _is_title_cumulative(title: str) -> bool:
    """ "New and cumulative cases" speaks of two things."""
    found = words.CUMULATIVE.search(title)
    return found is not None and not _says_new(title[: found.start()])


def _only_rises(values: Sequence[float], fewest: int) -> bool:
    return len(values) >= fewest and values[-1] > values[0] and _share_falling(values) <= 0.05


def _share_falling(values: Sequence[float]) -> float:
    return sum(b < a for a, b in pairwise(values)) / max(1, len(values) - 1)


def _is_too_smooth(values: Sequence[float]) -> bool:
    """New cases scatter at least as Poisson's do: their second differences by 6 × mean."""
    if len(values) < 20 or fmean(values) < 10 or any(value % 1 for value in values):
        return False
    return fmean(bend**2 for bend in _bends(values)) < 1.5 * fmean(values)


def _hardly_bends(values: Sequence[float], fewest: int) -> bool:
    """However many they are, daily reports swing with the day of the week by a tenth or more."""
    if len(values) < fewest or any(value % 1 for value in values):
        return False
    return fmean(map(abs, _bends(values))) < 0.06 * fmean(values)


def _bends(values: Sequence[float]) -> list[float]:
    return [a - 2 * b + c for a, b, c in zip(values, values[1:], values[2:], strict=False)]
