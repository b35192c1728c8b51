"""Files and some options in; tables, notes and perhaps a question out."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from models.base.errors import InputError
from models.base.names import unused_name
from models.base.progress import Progress, part_of, unwatched
from models.project.series import Series
from models.project.table import Table
from models.project.table_options import TableOptions
from models.selection.question import Question
from models.selection.redescribing import once_divided
from models.selection.selecting import Selection
from models.tables.describing.remarks import remarks_on
from models.tables.describing.tabulating import tabulate
from models.tables.joining.merging import is_undecided
from models.tables.labelling.collecting import Collector, naming_file
from models.tables.opening.folders import table_files
from models.tables.reading import Reading

_MOST_SUGGESTIONS = 10  # each answer may bring another question, but not for ever
_OPENING_SHARE = 0.7  # of the progress bar
_REMEMBERED = ("date_column", "column", "where", "per", "date_order", "weeks", "dash")


def read_whole(
    paths: Sequence[Path], options: TableOptions, progress: Progress = unwatched
) -> Reading:
    """Every table in the files. `options` that name a sheet, a column or rows keep only those."""
    return _read(paths, options, progress, is_whole=True)


def read_series(
    paths: Sequence[Path], options: TableOptions, progress: Progress = unwatched
) -> Reading:
    """The one series that `options` leave. If they leave several, that is the problem."""
    reading = _read(paths, options, progress, is_whole=False)
    if reading.problem:
        return reading
    (table,), chosen = reading.tables, reading.options
    if table.read_with.kind == "line-list":  # its rows were chosen as they were counted
        chosen = TableOptions(where=tuple((axis.name, axis.labels[0]) for axis in table.axes[:-1]))
    try:
        selection = Selection(table, once_divided(chosen))
        reading.series = standing_alone(table, selection.series())
    except InputError as problem:
        reading.problem = problem
    else:
        reading.notes += [*selection.notes, *remarks_on(reading.series)]
    return reading


def read_with_suggestions(
    paths: Sequence[Path], options: TableOptions, progress: Progress = unwatched
) -> Reading:
    """For the dialog, where the choice that was made is on show and can be changed."""
    for _question in range(_MOST_SUGGESTIONS):
        reading = read_whole(paths, options, progress)
        if not (isinstance(reading.problem, Question) and reading.problem.suggestion):
            break
        answer: dict[str, Any] = {reading.problem.option: reading.problem.suggestion}
        options = replace(options, **answer)
    return reading


def standing_alone(table: Table, series: Series) -> Series:
    """With what next week's file needs. A doubt was on show, so its answer counts as given."""
    kind = "" if is_undecided(table) and series.kind == "daily" else series.kind
    options = replace(table.read_with, kind=table.read_with.kind or kind, meaning=series.role)
    if not options.per:
        options = replace(options, unit=series.unit)
    return replace(series, table="", read_with=options, header_digest=table.header_digest)


def _read(
    paths: Sequence[Path], asked: TableOptions, progress: Progress, *, is_whole: bool
) -> Reading:
    reading = Reading(asked)
    try:
        with naming_file(None):
            files = table_files(paths)[::-1]  # the latest has the most columns
        collector = Collector(reading, is_whole=is_whole)
        collector.collect(files, part_of(progress, 0, _OPENING_SHARE))
        rest = part_of(progress, _OPENING_SHARE, 1 - _OPENING_SHARE)
        _tabulate_all(collector, asked, reading, rest, is_whole=is_whole)
    except InputError as problem:
        reading.problem, reading.tables = problem, []
    return reading


def _tabulate_all(
    collector: Collector,
    asked: TableOptions,
    reading: Reading,
    progress: Progress,
    *,
    is_whole: bool,
) -> None:
    texts, problems = [*collector.vocabulary.codes], []
    for number, each in enumerate(collector.collections):
        progress(number / len(collector.collections))
        own = each.parts[0].reading
        own.notes = [note for part in each.parts for note in part.reading.notes]
        own.doubts = {k: v for part in each.parts for k, v in part.reading.doubts.items()}
        try:
            table = tabulate(each.parts, each.block, texts, own)
        except InputError as problem:
            if isinstance(problem, Question):
                raise
            problems.append(problem)
            reading.notes.append(f"{each.parts[0].sheet or each.parts[0].file_name}: {problem}")
            continue
        remembered = {name: getattr(own.options, name) for name in _REMEMBERED}
        remembered["kind"] = "line-list" if each.parts[0].roles.is_line_list else asked.kind
        if not is_whole or len(table.series) == 1:
            remembered |= {"sheet": table.sheet, "week_dates": own.options.week_dates}
        name = unused_name(table.name, reading.files)
        reading.options = reading.options if reading.tables else own.options
        reading.tables.append(replace(table, name=name, read_with=replace(asked, **remembered)))
        reading.files[name] = [part.path for part in each.parts]
        reading.notes = [*dict.fromkeys((*reading.notes, *own.notes))]
        reading.doubts, reading.guessed = own.doubts | reading.doubts, own.guessed | reading.guessed
    if not reading.tables:
        raise problems[0]
    reading.tables.sort(key=lambda table: all(s.unit != "per-sentinel" for s in table.series))
