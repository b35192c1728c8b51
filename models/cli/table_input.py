"""How a command reads its tables, and says which option would settle a doubt."""

from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from models.base.errors import HayariError, InputError
from models.base.i18n import _
from models.catalog.closures import NO_HOLIDAYS
from models.checking.series_checks import check_holidays
from models.cli.arguments import flag_of
from models.cli.output import json_bytes, print_bytes, tell
from models.files.csv_output import CsvTable, encode_table
from models.files.project_file import SUFFIX, load_project
from models.project.series import Series
from models.project.table import COLUMNS, PlaceGroup, Table
from models.project.table_options import CHOICES, EVERY_ROW, TableOptions
from models.reports.table_findings import about_year_total
from models.selection.lone_series import as_table
from models.selection.on_show import with_levels
from models.selection.question import AbsentError, NoFiguresError, Question
from models.selection.redescribing import once_divided
from models.selection.selecting import Selection, axis_named, entry_labels, table_for
from models.surveillance.year_totals import year_total
from models.tables.describing.remarks import remarks_on
from models.tables.reader import read_series, read_whole
from models.tables.reading import Reading


def given_options(arguments: Namespace, **overrides: str) -> TableOptions:
    given: dict[str, Any] = {
        name: str(value)
        for name in TableOptions.__struct_fields__
        if (value := getattr(arguments, name, None)) is not None
    }
    given.update(overrides, where=tuple(arguments.where or ()))
    return TableOptions(**given)


def series_in(paths: Sequence[Path], options: TableOptions) -> Reading:
    """From tables, or from those that a project keeps."""
    if not _is_project(paths):
        return read_series(paths, options)
    reading = Reading(options)
    try:
        table, groups, options = _kept_table(paths[0], options)
        selection = Selection(table, options, groups)
        reading.series = with_levels(table, replace(selection.series(), read_with=options))
    except InputError as problem:
        reading.problem = problem
        return reading
    reading.notes = [*selection.notes, *remarks_on(reading.series)]
    reading.guessed = {option for option in selection.kept.guessed if not getattr(options, option)}
    doubt = _("When “{name}” was read, this was only guessed.").format(name=reading.series.name)
    reading.doubts = dict.fromkeys(reading.guessed, doubt)
    return reading


def each_entry(arguments: Namespace, notes: list[str]) -> dict[str, Series]:
    """Of the column that `--by` names, or of the places that are a table's columns."""
    paths, options, by = arguments.tables, given_options(arguments), arguments.by
    by, reading = COLUMNS if by == "columns" else by, Reading(options)
    groups: tuple[PlaceGroup, ...] = ()
    entries, holidays = {}, given_holidays(arguments)
    try:
        if _is_project(paths):
            table, groups, options = _kept_table(paths[0], options)
        else:
            where = (*options.where, *[(by, EVERY_ROW)] * bool(by))
            reading = read_whole(paths, replace(options, where=where))
            if reading.problem:
                raise reading.problem
            table, options = table_for(reading.tables, options), once_divided(options)
        axis = table.axes[axis_named(table, by)]
        rest = [
            pair for pair in options.where if table.axes[axis_named(table, pair[0])] is not axis
        ]
        for label in entry_labels(axis):
            with suppress(AbsentError, NoFiguresError):
                one = replace(options, where=(*rest, (axis.name, label)))
                series = replace(Selection(table, one, groups).series(), read_with=one)
                series = with_levels(table, series)
                entries[label] = replace(series, holidays=holidays or series.holidays)
        if not entries:
            Selection(table, options, groups).series()  # for its own account of what is missing
    except InputError as problem:
        reading.problem = problem
    check_reading(reading, paths)
    notes += notes_on(reading)
    return entries


def _is_project(paths: Sequence[Path]) -> bool:
    is_project = any(path.suffix.lower() == SUFFIX for path in paths)
    if is_project and len(paths) > 1:
        raise HayariError(_("Give a project alone, without other tables."))
    return is_project


def _kept_table(
    path: Path, options: TableOptions
) -> tuple[Table, tuple[PlaceGroup, ...], TableOptions]:
    """A series that stands alone also answers to its name as a column."""
    project = load_project(path)
    alone = [as_table(series) for series in project.data if not series.table]
    if not options.sheet and options.column in (table.name for table in alone):
        options = replace(options, sheet=options.column, column="")
    return table_for([*project.tables, *alone], options, project.groups), project.groups, options


def check_reading(reading: Reading, paths: Sequence[Path]) -> None:
    if problem := reading.problem:
        message = f"{paths[0]}: {problem}" if len(paths) == 1 else str(problem)
        if isinstance(problem, Question):
            options = " / ".join(map(_usage, filter(None, (problem.option, problem.or_else))))
            message += " " + _("Give {option}.").format(option=options)
        raise HayariError(message)


def notes_on(reading: Reading) -> list[str]:
    advice = _("To settle it, give {option}.")
    doubts = (f"{d} {advice.format(option=_usage(option))}" for option, d in reading.doubts.items())
    return [*reading.notes, *doubts]


def given_holidays(arguments: Namespace) -> str:
    code: str = arguments.holidays or ""
    code = NO_HOLIDAYS if code.lower() == NO_HOLIDAYS else code.upper()
    check_holidays(code, "--holidays")
    return code


def named_series(
    arguments: Namespace, notes: list[str], *, for_estimates: bool = True, **overrides: str
) -> Series:
    """Nothing is estimated from values whose kind is a guess."""
    reading = series_in(arguments.tables, given_options(arguments, **overrides))
    check_reading(reading, arguments.tables)
    series = reading.series
    assert series
    is_weekly = series.kind == "weekly"  # a few weeks that only rise, as a season starts
    is_allowed = is_weekly and arguments.command in ("outlook", "peak", "follow")
    if for_estimates and reading.kind_is_guessed and not is_allowed:
        advice = _("Give {option}.").format(option=_usage("kind"))
        raise HayariError(f"{reading.doubts['kind']} {advice}")
    notes += notes_on(reading)
    if arguments.command == "data" and (found := year_total(series)) and found.differs:
        notes.append(about_year_total(series))
    holidays = series.holidays if arguments.holidays is None else given_holidays(arguments)
    return replace(series, holidays=holidays)


def _usage(option: str) -> str:
    values = "COLUMN=VALUE" if option == "where" else "|".join(CHOICES.get(option, ()))
    return f"{flag_of(option)} {values}".strip()


def print_table(table: CsvTable, notes: list[str]) -> None:
    _print_with_notes(encode_table(table), notes)


def print_json(fields: object, notes: list[str]) -> None:
    _print_with_notes(json_bytes(fields), notes)


def _print_with_notes(content: bytes, notes: list[str]) -> None:
    print_bytes(content)
    for note in dict.fromkeys(filter(None, notes)):
        tell(note)
