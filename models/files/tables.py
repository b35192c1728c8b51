"""Results as CSV that Excel opens correctly in any language."""

import codecs
import csv
import io
import math
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from models.arrays import Array
from models.result import Result
from models.text.dates import date_of

Table = dict[str, list[str]]  # column name → cells


def result_table(result: Result) -> Table:
    scenario = result.scenario
    days = range(scenario.days + 1)
    table = {"day": [str(day) for day in days]}
    if scenario.start_date:
        table["date"] = [date_of(day, scenario.start_date).isoformat() for day in days]
    return table | {name: number_cells(values) for name, values in result.columns.items()}


def dated_table(days: Array, start: date | None, **columns: Array) -> Table:
    """With day numbers in the date column when there is no start date."""
    dates = [str(date_of(day, start) if start else day) for day in days.astype(int).tolist()]
    return {"date": dates} | {name: number_cells(values) for name, values in columns.items()}


def number_cells(values: Array) -> list[str]:
    """12 significant digits. An undefined value, such as Rt when nobody recovers, is empty."""
    return [f"{value:.12g}" if math.isfinite(value) else "" for value in values.tolist()]


def text_cell(text: str) -> str:
    """A leading apostrophe stops a spreadsheet from running a name as a formula."""
    visible = unicodedata.normalize("NFKC", text).lstrip()
    return "'" + text if visible.startswith(("=", "+", "-", "@")) else text


def stacked(tables: dict[str, Table]) -> Table:
    """Scenario under scenario, with a column for the name. One scenario stays as it is."""
    if len(tables) == 1:
        return next(iter(tables.values()))
    names: list[str] = []
    for table in tables.values():
        # A column that only some scenarios have goes after its neighbour: S, E, I, R.
        position = 0
        for name in table:
            if name not in names:
                names.insert(position, name)
            position = names.index(name) + 1
    joined: Table = {name: [] for name in ("scenario", *names)}
    for scenario, table in tables.items():
        rows = len(table["day"])
        joined["scenario"] += [text_cell(scenario)] * rows
        for name in names:
            joined[name] += table.get(name, [""] * rows)
    return joined


def encode_table(table: Table) -> bytes:
    """Excel needs a byte-order mark to read UTF-8. Pure ASCII goes without, to suit scripts."""
    text = delimited([list(table), *zip(*table.values(), strict=True)])
    return (b"" if text.isascii() else codecs.BOM_UTF8) + text.encode()


def encode_field(result: Result) -> Iterator[bytes]:
    """One row for each day and cell, a day at a time since there can be millions."""
    field, start = result.field, result.scenario.start_date
    assert field is not None
    yield delimited([["day", *(["date"] if start else []), "km", *field.people]]).encode()
    kilometres = number_cells(field.kilometres)
    for row, day in enumerate(field.days.tolist()):
        when = [str(day), *([date_of(day, start).isoformat()] if start else [])]
        counts = [number_cells(people[row]) for people in field.people.values()]
        yield delimited([*when, *cell] for cell in zip(kilometres, *counts, strict=True)).encode()


def delimited(rows: Iterable[Sequence[str]], delimiter: str = ",") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()
