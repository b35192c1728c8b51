"""What a column's values are: their kind, their unit, and whom they count."""

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from models.base.arrays import Array
from models.base.i18n import _
from models.tables.cells import words

_ADMITTED_WITH = re.compile(r"\S[ (]?入院\)?( |$)")  # インフルエンザ入院, but not 入院 alone
# Shares of the steps that fall. Corrections lower a running total now and then, while new cases
# fall about as often as they rise.
_FALLS_BY_CORRECTION, _FALLS_BY_CHANCE = 0.05, 0.2
_LONGEST_CLIMB = 60  # values. A wave's first stretch may rise without a fall for fewer
_LONGEST_SEASON_START = 16  # weeks


class Verdict(NamedTuple):
    value: str
    doubt: str = ""  # why the user should check it
    is_guess: bool = False  # so doubtful that nothing may be estimated from it unchecked


class Wording(NamedTuple):
    """What the table calls the values, from the nearest words to the farthest."""

    heading: str
    labels: str  # of its filters, its block and its indicator
    title: str
    file_name: str

    @property
    def near(self) -> str:
        return f"{self.heading} {self.labels}"

    @property
    def headline(self) -> str:
        """The title's first line, where the nearer words leave it to say what is counted."""
        is_said = _says_new(self.heading) or _says_new(self.labels)
        return "" if is_said else self.title.partition(" | ")[0]


def meaning_of(wording: Wording) -> str:
    heading, labels, title, _file_name = wording
    if found := _meaning_in(heading):
        return found
    if words.HOSPITAL.search(heading):
        return "admissions" if _is_incidence(heading) or words.DAILY.search(heading) else "beds"
    if found := _meaning_in(labels):
        return found
    # Alone, the word may be in a hospital's name.
    if (words.HOSPITAL.search(labels) and _is_incidence(labels)) or _ADMITTED_WITH.search(labels):
        return "admissions"
    if words.CASES.search(f"{heading} {title}") and not _meaning_by_name(wording):
        return "cases"
    if words.DEATHS.search(title):
        return "deaths"
    found = _meaning_in(wording.headline)
    return found if found in ("admissions", "beds") else _meaning_by_name(wording) or "cases"


def _meaning_by_name(wording: Wording) -> str:
    """What the file's name says, where nothing in the file does."""
    name, inside = wording.file_name, f"{wording.near} {wording.title}"
    is_named = any(word.search(name) for word in (words.DEATHS, words.ADMISSIONS, words.IN_CARE))
    if not is_named or names_a_measure(inside) or words.CASES.search(inside):
        return ""
    if words.DEATHS.search(name):
        return "" if words.CASES.search(name.replace("death_cases", "")) else "deaths"
    if words.ADMISSIONS.search(name) or (words.IN_CARE.search(name) and words.NEW.search(name)):
        return "admissions"
    return "beds" if words.IN_CARE.search(name) else ""


def doubt_of_meaning(wording: Wording) -> str:
    if _meaning_by_name(wording) in ("deaths", "admissions"):
        return _("Only the file's name says whom “{name}” counts.").format(name=wording.heading)
    return ""


def names_a_measure(text: str) -> bool:
    """Whether it says anything of what is counted, or how."""
    hints = (words.HOSPITAL, words.PREVALENT, words.CUMULATIVE, words.NEW)
    text = words.AS_OF.sub("", text)
    return bool(_meaning_in(text) or _rate_in(text)) or any(word.search(text) for word in hints)


@lru_cache(maxsize=2**12)
def _meaning_in(text: str) -> str:
    hints = (
        ("removals", words.REMOVALS),
        ("deaths", words.DEATHS),
        ("admissions", words.ADMISSIONS),
        ("admissions" if _is_incidence(text) else "beds", words.BEDS),
    )
    return next((meaning for meaning, word in hints if word.search(text)), "")


def _is_incidence(text: str) -> bool:
    hints = (words.NEW, words.CUMULATIVE, words.REPORTED, words.RATES["per-sentinel"])
    return any(word.search(text) for word in hints)


def _says_new(text: str) -> bool:
    return any(word.search(text) for word in (words.NEW, words.DAILY, words.REPORTED))


def unit_of(wording: Wording, values: Array, *, has_per_cent_signs: bool) -> Verdict:
    if has_per_cent_signs:
        return Verdict("percent")
    near, far = (_rate_in(wording.near), _rate_in(wording.title))
    if (
        near == "percent"
        and wording.file_name.lower().endswith(".xls")
        and values.max(initial=0) <= 1
    ):
        doubt = _("If “{name}” is formatted as per cent, an xls file hides that. Save it as xlsx.")
        return Verdict(near, doubt.format(name=wording.heading), is_guess=True)
    if near:
        return Verdict(near)
    if any(map(words.WASTEWATER.search, wording)) and not _counts_people(wording):
        doubt = _("“{name}” seems to be a concentration, which is a rate and not people.")
        return Verdict("rate", doubt.format(name=wording.heading))
    if not far and any(map(words.IN_THOUSANDS.search, wording[:3])):
        doubt = _("“{name}” seems to count in thousands or more, but is read as single people.")
        return Verdict("people", doubt.format(name=wording.heading), is_guess=True)
    are_counted = (
        words.COUNT.search(wording.heading.replace("value", "")) or "報告" in wording.labels
    )
    if not (values % 1).any():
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


def _counts_people(wording: Wording) -> bool:
    return bool(words.CASES.search(wording.near) or _meaning_in(wording.near))


def _rate_in(text: str) -> str:
    return next((unit for unit, word in words.RATES.items() if word.search(text)), "")


def kind_of(wording: Wording, meaning: str, values: Array, *, is_weekly: bool) -> Verdict:
    heading, new_cases = wording.heading, "weekly" if is_weekly else "daily"
    for text in wording[:2]:
        if words.CUMULATIVE.search(text):
            return Verdict("cumulative")
        said = text if meaning == "beds" else words.AS_OF.sub("", text)
        if words.PREVALENT.search(said) or (meaning == "beds" and words.BEDS.search(text)):
            return Verdict("prevalence")
    if _is_title_cumulative(wording.headline) and _share_falling(values) <= _FALLS_BY_CHANCE:
        doubt = _("The title speaks of a cumulative total, so “{name}” is read as one.")
        return Verdict("cumulative", doubt.format(name=heading), is_guess=True)
    is_new = words.NEW.search(heading) or words.DAILY.search(heading) or heading.endswith(" 報告")
    says_total = words.MAYBE_CUMULATIVE.search(heading)  # then fewer values are evidence enough
    if not is_new and _only_rises(values, 2 if says_total else 5):
        # Daily counts also climb without a fall early on, but then so do their own increases.
        if len(values) >= _LONGEST_CLIMB and _share_falling(np.diff(values)) >= _FALLS_BY_CHANCE:
            return Verdict("cumulative")
        doubt = _("“{name}” hardly ever falls, so it could be new cases or a cumulative total.")
        # A few weeks that only rise are usually the start of a season.
        is_season = is_weekly and len(values) < _LONGEST_SEASON_START and not says_total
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
    is_of_cases = words.CASES.search(heading) and not says_total
    fewest = 4 if says_total and values.min(initial=100) >= 100 else 10
    is_smooth = _is_too_smooth(values) or (not is_weekly and _hardly_bends(values, fewest))
    if meaning == "cases" and is_smooth and not (is_new or is_of_cases):
        doubt = _("“{name}” is read as new cases, but is as smooth as people currently ill.")
        return Verdict(new_cases, doubt.format(name=heading))
    return Verdict(new_cases)


def _is_title_cumulative(title: str) -> bool:
    """ "New and cumulative cases" speaks of two things."""
    found = words.CUMULATIVE.search(title)
    return found is not None and not _says_new(title[: found.start()])


def _only_rises(values: Array, fewest: int) -> bool:
    """A rare disease seldom falls either, but it falls as often as it rises."""
    if len(values) < fewest or values[-1] <= values[0]:
        return False
    return _share_falling(values) <= min(_FALLS_BY_CORRECTION, _share_falling(-values) / 3)


def _share_falling(values: Array) -> float:
    return np.count_nonzero(np.diff(values) < 0) / max(1, len(values) - 1)


def _is_too_smooth(values: Array) -> bool:
    """New cases scatter at least as Poisson's do: their second differences by 6 × mean.

    A quarter of that is too little, given enough values and large enough ones to measure it.
    """
    if len(values) < 20 or values.mean() < 10 or (values % 1).any():
        return False
    return bool(np.mean(np.diff(values, 2) ** 2) < 6 / 4 * values.mean())


def _hardly_bends(values: Array, fewest: int) -> bool:
    """However many they are, daily reports swing with the day of the week by a tenth or more."""
    if len(values) < fewest or (values % 1).any():
        return False
    return bool(np.abs(np.diff(values, 2)).mean() < 0.06 * values.mean())
