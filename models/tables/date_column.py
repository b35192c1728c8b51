"""Turns a whole column of written dates into dates, using each to settle the others."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import pairwise
from statistics import median

from epiweeks import Week

from models.errors import InputError
from models.tables import words
from models.tables.date_cells import Written, full_year, read_date
from models.tables.options import Question, TableOptions
from models.text.i18n import _

_EXCEL_DAY_0 = date(1899, 12, 30)


@dataclass(frozen=True)
class Dates:
    by_cell: dict[str, date]  # the cells that could be read
    are_weeks: bool
    options: TableOptions  # with what was detected
    notes: list[str]


def excel_serial(cell: str) -> date | None:
    """From 1954 to 2064."""
    if re.fullmatch(r"[2-5]\d{4}([.,]\d+)?", cell):
        return _EXCEL_DAY_0 + timedelta(days=int(cell[:5]))
    return None


def read_dates(cells: Iterable[str], heading: str, title: str, options: TableOptions) -> Dates:
    """`cells` are in the order of the file, which is how a new year shows when none is written."""
    written = {cell: found for cell in cells if (found := _written(cell))}
    notes: list[str] = []
    if any(each.form == "unordered" for each in written.values()):
        options = replace(options, date_order=options.date_order or _detect_order(written))
        written = {cell: _ordered(each, options.date_order) for cell, each in written.items()}
    _check_not_months(written, heading, options)
    if yearless := {cell: each for cell, each in written.items() if not each.numbers[0]}:
        offsets = _year_offsets(yearless)
        if not options.year:
            options = replace(
                options, year=_year_in_title(title, next(iter(yearless)), any(offsets))
            )
            notes.append(_("The year, {year}, is taken from the title.").format(year=options.year))
        for (cell, each), offset in zip(yearless.items(), offsets, strict=True):
            written[cell] = each._replace(numbers=(int(options.year) + offset, *each.numbers[1:]))
    weeks = [each for each in written.values() if each.form != "date"]
    if weeks and not options.weeks:
        if not (system := _detect_weeks(weeks, heading)):
            notes.append(
                _("Weeks are read as ISO weeks, from Monday. MMWR weeks would start on Sunday.")
            )
        options = replace(options, weeks=system or "iso")
    dates = {cell: day for cell, each in written.items() if (day := _as_date(each, options.weeks))}
    return Dates(dates, bool(weeks), options, notes)


def _written(cell: str) -> Written | None:
    if serial := excel_serial(cell):
        return Written("date", (serial.year, serial.month, serial.day))
    if re.fullmatch(r"(19|20)\d\d[0-5]\d", cell):
        return Written("week or month", (int(cell[:4]), int(cell[4:])))
    return read_date(cell)


def _ordered(written: Written, order: str) -> Written:
    if written.form != "unordered":
        return written
    letters = order if len(written.numbers) == 3 else order.replace("y", "")
    parts = dict(zip(letters, written.numbers, strict=True))
    return Written("date", (full_year(parts["y"]) if "y" in parts else 0, parts["m"], parts["d"]))


def _detect_order(written: dict[str, Written]) -> str:
    unordered = {cell: each for cell, each in written.items() if each.form == "unordered"}
    readings: dict[str, list[date | None]] = {}
    for order in ("dmy", "mdy", "ymd"):
        ordered = (_ordered(each, order) for each in unordered.values())
        # A leap year stands in for a missing one.
        readings[order] = [
            _as_date(o._replace(numbers=(o.numbers[0] or 2000, *o.numbers[1:]))) for o in ordered
        ]
    # A cell that no order can read is a slip, and is reported later; it proves nothing.
    readable = [any(days) for days in zip(*readings.values(), strict=True)]
    fitting = {order: days for order, days in readings.items() if list(map(bool, days)) == readable}
    if not fitting:
        raise Question(_("Some dates put the day first and others the month."), "date_order")
    # Read with the year at the wrong end, consecutive days come out a year apart.
    fitting = {order: days for order, days in fitting.items() if _usual_gap(days) < 300} or fitting
    if "dmy" in fitting and all(each.mark == "." for each in unordered.values()):
        fitting.pop("mdy", None)  # nobody writes month first with full stops
    first, *others = fitting
    for other in others:
        for cell, one, another in zip(unordered, fitting[first], fitting[other], strict=True):
            if one != another:
                reason = _("In dates such as “{cell}”, day and month cannot be told apart.")
                raise Question(reason.format(cell=cell), "date_order")
    return first


def _usual_gap(days: list[date | None]) -> float:
    return median([(b - a).days for a, b in pairwise(sorted(filter(None, set(days))))] or [0])


def _check_not_months(written: dict[str, Written], heading: str, options: TableOptions) -> None:
    doubtful = {cell: each for cell, each in written.items() if each.form == "week or month"}
    said = options.weeks or options.kind == "weekly" or words.WEEK.search(heading)
    if any("月" in cell for cell in doubtful):
        raise InputError(_("These are monthly counts. Hayari needs daily or weekly ones."))
    if doubtful and not said and all(each.numbers[1] <= 12 for each in doubtful.values()):
        reason = _(
            "“{cell}” could be a week or a month. Months cannot be used; "
            "if these are weeks, say which kind."
        )
        raise Question(reason.format(cell=next(iter(doubtful))), "weeks")


def _year_offsets(yearless: dict[str, Written]) -> list[int]:
    """A jump of over half a year between neighbours is the turn of a year."""
    offsets = [0]
    for before, after in pairwise(yearless.values()):
        half_year, jump = 6 if after.form == "date" else 26, after.numbers[1] - before.numbers[1]
        offsets.append(offsets[-1] + (jump < -half_year) - (jump > half_year))
    return [offset - min(offsets) for offset in offsets]


def _year_in_title(title: str, example: str, spans_new_year: bool) -> str:
    years = set(
        re.findall(r"(\d{4})年 ?第?\d+週", title)
        or re.findall(r"(?<![\d/.-])((?:19|20)\d\d)(?![\d/.-]|年\d+月\d)", title)
    )
    if len(years) != 1 or spans_new_year:
        raise Question(
            _("Dates such as “{cell}” have no year. Give the year of the earliest.").format(
                cell=example
            ),
            "year",
        )
    return str(years.pop())


def _detect_weeks(weeks: list[Written], heading: str) -> str:
    if words.MMWR.search(heading):
        return "mmwr"
    # The two systems put their 53rd weeks in different years.
    possible = [
        system
        for system in ("iso", "mmwr")
        if all(_as_date(w, system) for w in weeks if w.numbers[1] == 53)
    ]
    if len(possible) == 1:
        return possible[0]
    return (
        "iso" if re.search("iso|週", heading, re.IGNORECASE) or all(w.mark for w in weeks) else ""
    )


def _as_date(written: Written, weeks: str = "") -> date | None:
    try:
        if not 1000 <= written.numbers[0] <= 9000:
            return None
        if written.form == "date":
            return date(*written.numbers)
        first_day: date = Week(
            *written.numbers[:2], system="cdc" if weeks == "mmwr" else "iso"
        ).startdate()
    except ValueError:
        return None
    return first_day
