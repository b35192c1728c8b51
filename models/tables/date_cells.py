"""What one cell says about a date. Whatever it leaves open is settled in `date_column`."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

_ERAS = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988, "昭和": 1925, "s": 1925}
_MONTH_NAMES = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"({'|'.join(_MONTH_NAMES)})[a-z]{{0,6}}\.?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?|[月火水木金土日](?:曜日?)?(?:・祝)?)"
TIME_OF_DAY = re.compile(r"(?:[tT ]|, |(?<=[日)]))(?:午[前後] ?)?\d{1,2}[:時].*")
_ORNAMENTS = re.compile(
    rf"^'|^{_WEEKDAY},? | ?\({_WEEKDAY}\)|,? {_WEEKDAY}$"
    rf"|(?<=日){_WEEKDAY}$|(?<=\d)(?:st|nd|rd|th)\b"
)

Form = Literal["date", "unordered", "week", "week or month"]


class Written(NamedTuple):
    """A date is (year, month, day) and a week (year, week), with year 0 if none is written.

    An unordered date has its two or three numbers as written.
    """

    form: Form
    numbers: tuple[int, ...]
    mark: str = ""  # the separator of an unordered date; "iso" for a week that says so


@lru_cache(maxsize=2**16)
def read_date(cell: str) -> Written | None:
    """`cell` has been through `clean`. A timestamp keeps its written date, whatever its zone."""
    if not 2 <= len(cell) <= 60:
        return None
    text = (
        _ORNAMENTS.sub("", TIME_OF_DAY.sub("", cell).lower())
        .strip()
        .replace("−", "-")
        .replace("‐", "-")
    )
    return _week(text) or _calendar_date(text)


def _week(text: str) -> Written | None:
    if match := re.fullmatch(r"(\d{4})[-_ /]?(?:k?w|week ?)(\d{1,2})", text):
        return Written("week", _numbers(match), "iso")
    if match := re.fullmatch(r"(?:(\d{4})年 ?)?第? ?(\d{1,2})週(?: ?\(.*\))?", text):
        return Written("week", _numbers(match), "iso")  # Japan's weeks start on Monday too
    if match := re.fullmatch(r"()(?:week|wk|k?w) ?(\d{1,2})", text):
        return Written("week", _numbers(match))
    if match := re.fullmatch(r"((?:19|20)\d\d)[-/_年] ?(\d{1,2})月?", text):
        return Written("week or month", _numbers(match))
    return None


def _calendar_date(text: str) -> Written | None:
    if match := re.fullmatch(r"(\d{4}) ?[-/.年] ?(\d{1,2}) ?[-/.月] ?(\d{1,2}) ?[日.]?", text):
        return Written("date", _numbers(match))
    if match := re.fullmatch(r"((?:19|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])", text):
        return Written("date", _numbers(match))
    if match := re.fullmatch(
        rf"({'|'.join(_ERAS)})\.? ?(\d{{1,2}}|元) ?[-/.年] ?(\d{{1,2}}) ?[-/.月] ?(\d{{1,2}})日?",
        text,
    ):
        era, year, month, day = match.groups()
        return Written(
            "date", (_ERAS[era] + (1 if year == "元" else int(year)), int(month), int(day))
        )
    if match := re.fullmatch(r"()(\d{1,2})月 ?(\d{1,2})日", text):
        return Written("date", _numbers(match))
    if match := re.fullmatch(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d{1,2})", text):
        return Written("unordered", (int(match[1]), int(match[3]), int(match[4])), match[2])
    if match := re.fullmatch(r"(\d{1,2})/(\d{1,2})", text):
        return Written("unordered", _numbers(match), "/")
    if match := re.fullmatch(rf"(\d{{1,2}})[-. /]*{_MONTH}(?:[-, /]*(\d{{4}}|\d\d))?", text):
        return _named_month(match[3], match[2], match[1])
    if match := re.fullmatch(rf"{_MONTH} (\d{{1,2}})(?:,? (\d{{4}}))?", text):
        return _named_month(match[3], match[1], match[2])
    return None


def _named_month(year: str | None, month: str, day: str) -> Written:
    return Written(
        "date", (full_year(int(year)) if year else 0, _MONTH_NAMES.index(month) + 1, int(day))
    )


def _numbers(match: re.Match[str]) -> tuple[int, ...]:
    return tuple(int(group or 0) for group in match.groups())


def full_year(year: int) -> int:
    return year if year > 99 else year + (2000 if year < 69 else 1900)
