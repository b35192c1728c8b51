"""Next week's files: reads them as the project's data were read, and brings those up to date."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path

from msgspec.structs import replace

from models.base.errors import InputError
from models.base.names import unused_name
from models.base.progress import Progress, unwatched
from models.checking.series_checks import check_series
from models.project.series import Series, When, ordinal
from models.project.table import ALIAS, Table
from models.project.table_options import EVERY_ROW, TableOptions
from models.selection.lone_series import as_table
from models.selection.on_show import every_subject
from models.selection.selecting import Selection, table_for
from models.tables.dating.spacing import gaps
from models.tables.joining.merging import Change, is_undecided, merged_series, merged_table
from models.tables.opening.folders import table_files
from models.tables.reader import read_series, read_whole, standing_alone
from models.tables.reading import Reading

_FEWEST_FOR_A_WHOLE_READING = 3  # series of one file: then reading it once is quicker


@dataclass
class Update:
    data: list[Series]  # the project's, as they now stand
    tables: list[Table]
    changes: list[Change] = field(default_factory=list)  # empty unless the files carry something on
    unused: list[Path] = field(default_factory=list)  # files that are of something else

    @property
    def is_news(self) -> bool:
        return any(change.is_news for change in self.changes)


def read_update(
    data: Sequence[Series],
    tables: Sequence[Table],
    paths: Sequence[Path],
    progress: Progress = unwatched,
) -> Update:
    update, used = Update([*data], [*tables]), set[Path]()
    whole = cache(partial(read_whole, paths, progress=progress))
    for index, table in enumerate(tables):
        options = _in_nearest_year(_with_its_axes(table), table.dates[-1], paths)
        for fresh in (reading := whole(options)).tables:
            if change := _merged_with_gap_notes(update.tables[index], fresh):
                update.tables[index] = change.table
                update.changes.append(change)
                change.notes += reading.notes
                used.update(reading.files[fresh.name])
    alone = {n: s.read_with for n, s in enumerate(data) if s.read_with and not s.table}
    for index, remembered in alone.items():
        options = _in_nearest_year(remembered, data[index].dates[-1], paths)
        if is_undecided(as_table(data[index])):  # the merging decides
            options = replace(options, kind="daily")
        shared = replace(options, sheet="", column="", where=(), kind="", unit="", meaning="")
        is_shared = len(alone) >= _FEWEST_FOR_A_WHOLE_READING and options.kind != "line-list"
        reading = _selected(whole(shared), options) if is_shared else Reading(options)
        reading = reading if reading.series else read_series(paths, options, progress)
        if reading.series and _take_series(update, index, reading.series):
            used.update(path for files in reading.files.values() for path in files)
    with suppress(InputError, OSError):
        update.unused = [path for path in table_files(paths) if path not in used]
    return update


def with_imported(data: Sequence[Series], tables: Sequence[Table], read: Sequence[Table]) -> Update:
    """What carries on the project's data is joined to it, and the rest is added."""
    update = Update([*data], [*tables])
    for fresh in read:
        if len(fresh.series) == 1 and (shown := every_subject(fresh)):
            _import_series(update, standing_alone(fresh, shown[0]))
            continue
        for index, old in enumerate(update.tables):
            if change := _merged_with_gap_notes(old, fresh):
                update.tables[index] = change.table
                update.changes.append(change)
                break
        else:
            names = [table.name for table in update.tables]
            update.tables.append(replace(fresh, name=unused_name(fresh.name, names)))
    return update


def _import_series(update: Update, series: Series) -> None:
    namesakes = (
        n for n, old in enumerate(update.data) if old.name == series.name and not old.table
    )
    if not any(_take_series(update, index, series) for index in namesakes):
        names = [each.name for each in update.data]
        update.data.append(replace(series, name=unused_name(series.name, names)))


def _take_series(update: Update, index: int, fresh: Series) -> bool:
    old = update.data[index]
    with suppress(InputError):
        if found := merged_series(old, fresh):
            series, change = found
            check_series(series)
            change.notes += gaps(series) if gaps(series) != gaps(old) else ()
            update.data[index] = series
            update.changes.append(change)
            return True
    return False


def _merged_with_gap_notes(old: Table, fresh: Table) -> Change | None:
    change = merged_table(old, fresh)
    if change:
        before, after = (
            gaps(Series(name="", kind=table.series[0].kind, dates=table.dates, values=()))
            for table in (old, change.table)
        )
        change.notes += after if after != before else ()
    return change


def _with_its_axes(table: Table) -> TableOptions:
    """One week's file alone may not show that a column tells rows apart."""
    options = table.read_with
    names = [axis.name for axis in table.axes[:-1] if axis.about != ALIAS]
    others = [(name, EVERY_ROW) for name in names if name not in dict(options.where)]
    return replace(options, where=(*options.where, *others))


def _selected(reading: Reading, options: TableOptions) -> Reading:
    with suppress(InputError):
        table = table_for(reading.tables, options)
        series = standing_alone(
            replace(table, read_with=options), Selection(table, options).series()
        )
        return Reading(options, series=series, files={"": reading.files[table.name]})
    return Reading(options)


def _in_nearest_year(options: TableOptions, last: When, paths: Sequence[Path]) -> TableOptions:
    """A year that was typed for the last file is that which brings this one nearest to it."""
    if not options.year or isinstance(last, int):
        return options

    def distances() -> Iterator[tuple[int, str]]:
        for year in {options.year, *(str(last.year + step) for step in (-1, 0, 1))}:
            for table in read_whole(paths, replace(options, year=year)).tables:
                yield abs(ordinal(table.dates[-1]) - last.toordinal()), year

    return replace(options, year=min(distances(), default=(0, options.year))[1])
