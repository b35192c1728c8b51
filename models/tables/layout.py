"""Finds the table in a sheet: below its titles, and turned so that dates run down."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice, pairwise, zip_longest
from statistics import median

from models.edits import unused_name
from models.tables import words
from models.tables.date_cells import read_date
from models.tables.number_cells import is_number
from models.tables.options import Question
from models.tables.sources import Row, Sheet
from models.tables.words import clean
from models.text.i18n import _

_SEARCHED_ROWS = 200
_SAMPLE_ROWS = 2000


@dataclass(frozen=True)
class Table:
    name: str  # of its sheet, or of its block where several are stacked
    title: str
    header_row: int  # counted from 1; 0 if there is none
    header: list[str]
    rows: Callable[[], Iterator[Row]]
    row_count: int
    labels: int = 0  # of a table that was turned: how many columns come before its date column
    was_turned: bool = False

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows, cleaned and of full width."""
        width = len(self.header)
        rows = (
            [clean(cell) for cell in row[:width]] + [""] * (width - len(row)) for row in self.rows()
        )
        return list(islice(filter(any, rows), min(_SAMPLE_ROWS, 60_000 // width + 20)))


def unnamed(index: int) -> str:
    """The same in every language, since scripts give it to --column."""
    return f"column {index + 1}"


def find_tables(sheet: Sheet, header_row: str = "") -> list[Table]:
    head = [[clean(cell) for cell in row] for row in sheet.head[:_SEARCHED_ROWS]]
    if not any(map(any, head)):
        return []
    if any(_dates_run_across(row, below) for row, below in pairwise(head)):
        return _turned_tables(sheet)
    if header_row and not 0 <= int(header_row) <= len(head):
        raise Question(_("The table has no row {row}.").format(row=header_row), "header_row")
    is_data = _data_test(head)
    number = int(header_row) if header_row else _find_header(head, is_data)
    first = number or next((n for n, row in enumerate(head) if is_data(row)), 0)
    names = _names(head[:number]) if number else []
    filled = [_filled_width(row) for row in head[first:] if is_data(row)] or [1]
    # A row wider than the header is then caught, unless the header row itself has those cells.
    width = max(len(names), min(len(head[number - 1]), max(filled))) if number else max(filled)
    title = " ".join(
        cell for row in head[: number - 1 if number else first] for cell in row if cell
    )
    header = _distinct([*names, *[""] * (width - len(names))])
    return [
        Table(
            sheet.name,
            title,
            number,
            header,
            lambda: islice(sheet.rows(), first, None),
            sheet.row_count,
        )
    ]


def _filled_width(row: Row) -> int:
    return max((index + 1 for index, cell in enumerate(row) if cell), default=0)


def _data_test(head: list[Row]) -> Callable[[Row], bool]:
    dated = Counter(index for row in head for index, cell in enumerate(row) if read_date(cell))
    key, count = dated.most_common(1)[0] if dated else (0, 0)
    has_dates = count >= sum(map(any, head)) / 4

    def is_data(row: Row) -> bool:
        filled = [cell for cell in row if not words.MISSING.match(cell)]
        numbers = sum(map(is_number, filled))
        if not has_dates:
            return 2 * numbers >= len(filled) > 0
        cell = row[key] if key < len(row) else ""
        return bool(
            read_date(cell)
            or (numbers and (not cell or is_number(cell) or words.TOTAL.match(cell)))
        )

    return is_data


def _find_header(head: list[Row], is_data: Callable[[Row], bool]) -> int:
    """The first full row of words that has data under it."""
    rows = [(number, row) for number, row in enumerate(head, 1) if any(row)]
    widths = [sum(map(bool, row)) for _number, row in rows if is_data(row)]
    if not widths:
        return rows[0][0]
    data_seen = 0
    for (number, row), (_next, below) in pairwise(rows):
        # A first column often has no heading.
        is_full = sum(map(bool, row)) + (not row[0]) >= max(
            median(widths) / 2, min(2, median(widths))
        )
        if is_data(row):
            data_seen += 1
        elif is_full and is_data(below) and data_seen < max(1, min(4, len(widths) / 2)):
            return number
    return 0


def _names(rows: list[Row]) -> list[str]:
    """From the last row, joined with the one above where that heads groups or this gives units."""
    names = rows[-1][: _filled_width(rows[-1])]
    above = rows[-2] if len(rows) > 1 else []
    filled = [name for name in names if name]
    needs_more = len(set(filled)) < len(names) or all(name[0] in "([" for name in filled)
    if not (needs_more and sum(map(bool, above)) >= 2):
        return names
    joined, group = [], ""
    for upper, lower in zip_longest(above[: _filled_width(above)], names, fillvalue=""):
        group = upper or group
        joined.append(f"{group} {lower}".strip())
    return joined


def _distinct(names: list[str]) -> list[str]:
    taken: dict[str, None] = {}
    for index, name in enumerate(names):
        taken[unused_name(name.lstrip("# ") or unnamed(index), taken)] = None
    return list(taken)


def _dates_run_across(row: Row, below: Row) -> bool:
    dated = [index for index, cell in enumerate(row) if read_date(cell)]
    under = [below[index] for index in dated if index < len(below)]
    return (
        len(dated) >= max(3, sum(map(bool, row)) / 3)
        and not any(map(read_date, under))
        and (
            any(map(is_number, under))
            or len(dated) > len({row[index] for index in dated})
            or len(dated) > 8
        )
    )


def _turned_tables(sheet: Sheet) -> list[Table]:
    """One for each row of dates: a weekly report stacks a block for each disease."""
    rows = list(sheet.rows())
    first = next(
        n
        for n in range(len(rows))
        if _dates_run_across(*(list(map(clean, r)) for r in rows[n : n + 2]))
    )
    date_at = next(index for index, cell in enumerate(rows[first]) if read_date(clean(cell)))
    starts = [
        n
        for n in range(first, len(rows))
        if len(rows[n]) > date_at and read_date(clean(rows[n][date_at]))
    ]
    title = " ".join(clean(cell) for row in rows[:first] for cell in row if cell)
    tables: dict[str, Table] = {}
    for start, stop in pairwise([*starts, len(rows)]):
        above = [clean(cell) for cell in rows[start - 1] if cell.strip()] if start else []
        block = above[0] if len(above) == 1 and len(starts) > 1 else ""
        name = unused_name(f"{sheet.name} {block}".strip(), tables)
        tables[name] = _turned(name, title, start, rows[start:stop])
    return list(tables.values())


def _turned(name: str, title: str, start: int, rows: list[Row]) -> Table:
    top, second = ([clean(cell) for cell in row] for row in [*rows, []][:2])
    labels = next(index for index, cell in enumerate(top) if read_date(cell))
    # A second row of words names what is given for each date, such as count and rate.
    has_measures = any(not words.MISSING.match(c) for c in second[labels:]) and not any(
        map(is_number, second[labels:])
    )
    places: dict[str, dict[str, int]] = {}
    when = ""
    for index, (cell, measure) in enumerate(
        zip_longest(top, second if has_measures else [], fillvalue="")
    ):
        when = cell if cell or not measure else when  # a merged heading leaves blanks after it
        if index >= labels and read_date(when):
            places.setdefault(when, {})[measure or "value"] = index
    measures = list(next(iter(places.values())))
    body = rows[2 if has_measures else 1 :]
    header = _distinct([*top[:labels], "date", *measures])
    long_rows = partial(_long_rows, body, labels, places, measures)
    return Table(
        name, title, start + 1, header, long_rows, len(body) * len(places), labels, was_turned=True
    )


def _long_rows(
    body: list[Row], labels: int, places: dict[str, dict[str, int]], measures: list[str]
) -> Iterator[Row]:
    for row in body:
        if any(row[labels:]):  # otherwise a note, or the next block's name
            for when, indices in places.items():
                cells = (
                    row[indices[m]] if indices.get(m, len(row)) < len(row) else "" for m in measures
                )
                yield [*row[:labels], when, *cells]
