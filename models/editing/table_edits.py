"""Edits of a project's tables. The copies that its models use are kept in step with them."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from msgspec.structs import replace

from models.base.errors import InputError
from models.base.i18n import _
from models.base.names import unused_name
from models.base.tuples import with_item
from models.checking.table_checks import check_place_groups
from models.editing.project_edits import with_chosen_series, with_data, without_series
from models.project.scenario import Project, Scenario
from models.project.series import Alert, Series, without_companions
from models.project.table import PLACE, PlaceGroup, Table
from models.project.table_options import EVERY_ROW, TableOptions
from models.selection.on_show import choices, copy_from, entries_of, level_keys, shown_series
from models.selection.parts import table_of
from models.selection.question import Question
from models.selection.totals import is_total


def with_update(project: Project, data: Sequence[Series], tables: Sequence[Table]) -> Project:
    return with_tables(with_data(project, tuple(data)), tables)


def with_tables(project: Project, tables: Sequence[Table]) -> Project:
    """A copy that can no longer be selected keeps its numbers."""
    by_name, data = {table.name: table for table in tables}, [*project.data]
    for index, series in enumerate(data):
        if (table := by_name.get(series.table)) and series.read_with:
            with suppress(InputError):
                fresh = _renewed(table, series.read_with, project.groups)
                data[index] = replace(without_companions(fresh), name=series.name)
        elif series.table:
            data[index] = replace(series, table="", read_with=None)
    return replace(project, tables=tuple(tables), data=tuple(data))


def _renewed(table: Table, options: TableOptions, groups: Sequence[PlaceGroup]) -> Series:
    """A sum of every row goes on as the total, once a file has brought one."""
    try:
        return copy_from(table, options, groups)
    except Question as question:
        axes, asked = {axis.name: axis for axis in table.axes}, dict(options.where)
        suggested = question.suggestion if isinstance(question.suggestion, tuple) else ()
        totals = {n: v for n, v in suggested if asked.get(n) == EVERY_ROW and is_total(axes[n], v)}
        if not totals:
            raise
        where = tuple((name, totals.get(name, label)) for name, label in options.where)
        return _renewed(table, replace(options, where=where), groups)


def without_tables(project: Project) -> Project:
    """For the worker, to which they would be copied whole. Models use only `data`."""
    return replace(project, tables=())


def with_copies(project: Project, wanted: Sequence[Series]) -> tuple[Project, list[Series]]:
    """Puts series that are on show into `data`, where models find them. Returns them as kept."""
    data, kept = [*project.data], []
    for series in wanted:
        copy = next((each for each in data if is_same_selection(each, series)), None)
        if copy is None:
            name = unused_name(series.name, [each.name for each in data])
            data.append(copy := replace(without_companions(series), name=name))
        kept.append(copy)
    return with_data(project, tuple(data)), kept


def with_fitted(project: Project, series: Series, shown: Sequence[Series]) -> Project:
    """Those who have left it come too, for the estimates of β and γ."""
    removals = [s for s in shown if s.table and s.role in ("removals", "deaths")]
    project, (kept, *_others) = with_copies(project, [series, *removals])
    return with_chosen_series(project, project.data.index(kept))


def is_same_selection(one: Series, other: Series) -> bool:
    if not one.table:
        return one is other or one == other
    return (one.table, one.read_with) == (other.table, other.read_with)


def with_alerts(
    project: Project, series: Series, alerts: tuple[Alert, ...], *, everywhere: bool
) -> Project:
    if table := table_of(project, series):
        own, shared, _widest = level_keys(table, series)
        others = {key: each for key, each in table.levels.items() if key != own}
        levels = others | {shared if everywhere else own: alerts}
        return _with_changed(project, series, levels=levels)
    return _with_changed(project, series, alerts=alerts)


def has_own_levels(project: Project, series: Series) -> bool:
    table = table_of(project, series)
    return table is not None and level_keys(table, series)[0] in table.levels


def with_holidays(project: Project, series: Series | None, country: str) -> Project:
    """Of that series and its table, or of everything."""
    if series:
        return _with_changed(project, series, holidays=country)
    data = tuple(replace(each, holidays=country) for each in project.data)
    return with_tables(
        replace(project, data=data), [replace(t, holidays=country) for t in project.tables]
    )


def without_source(project: Project, series: Series) -> Project:
    """Its table goes, or the series if it stands alone. What scenarios follow stays."""
    if table := table_of(project, series):
        used = {name for scenario in project.scenarios for name in _series_used(scenario)}
        unused = [
            n for n, s in enumerate(project.data) if s.table == table.name and s.name not in used
        ]
        kept = [each for each in project.tables if each is not table]
        return with_tables(without_series(project, unused), kept)
    return without_series(project, [project.data.index(series)])


def with_group(project: Project, name: str, group: PlaceGroup | None) -> Project:
    """Takes the place of the one called `name`, if any, and is put on show."""
    if group and any(group.name in entries_of(table, PLACE) for table in project.tables):
        raise InputError(_("A place is already called “{name}”.").format(name=group.name))
    groups = (*(each for each in project.groups if each.name != name), *filter(None, [group]))
    view = replace(project.view, place=group.name if group else "")
    if old := next((each for each in project.groups if each.name == name), None):
        if not group or {*group.places} != {*old.places}:  # its people are no longer the same
            others = {key: n for key, n in project.populations.items() if key != name}
            project = replace(project, populations=others)
        if group and group.name != name:
            project = _with_place_renamed(project, name, group.name)
    project = replace(project, groups=groups, view=view)
    check_place_groups(groups)
    if group and not any(each.table and group.name in each.place for each in shown_series(project)):
        reason = _(
            "These places cannot be added up. They must be of one table, none may contain another, "
            "and a rate needs its counts."
        )
        raise InputError(reason)
    return with_tables(project, project.tables)


def _with_place_renamed(project: Project, old: str, new: str) -> Project:
    """In all that goes by its name. A copy keeps its own name, by which scenarios know it."""
    longer = [place for place in choices(project, PLACE) if place.startswith(f"{old} ")]

    def copy(series: Series) -> Series:
        if not ((table := table_of(project, series)) and (options := series.read_with)):
            return series
        axes = {(table.axes[index].name, old) for index in table.axes_about(PLACE)}
        where = tuple((pair[0], new) if pair in axes else pair for pair in options.where)
        return replace(series, read_with=replace(options, where=where))

    def level(key: str, sheet: str) -> str:
        rest = key.removeprefix(sheet).lstrip()
        is_own = [place for place in (old, *longer) if rest.startswith(f"{place} ")] == [old]
        return f"{sheet} {new}{rest.removeprefix(old)}".lstrip() if is_own else key

    def comment(key: str) -> str:
        week, _space, place = key.partition(" ")
        return f"{week} {new}" if place == old else key

    return replace(
        project,
        data=tuple(map(copy, project.data)),
        tables=tuple(
            replace(table, levels={level(k, table.sheet): v for k, v in table.levels.items()})
            for table in project.tables
        ),
        populations={new if k == old else k: v for k, v in project.populations.items()},
        comments={comment(key): text for key, text in project.comments.items()},
    )


def _series_used(scenario: Scenario) -> tuple[str, ...]:
    return (scenario.history.series, *scenario.history.hospital) if scenario.history else ()


def _with_changed(project: Project, series: Series, **fields: Any) -> Project:
    if table := table_of(project, series):
        tables = [replace(each, **fields) if each is table else each for each in project.tables]
        return with_tables(project, tables)
    index = project.data.index(series)
    return replace(project, data=with_item(project.data, index, replace(series, **fields)))
