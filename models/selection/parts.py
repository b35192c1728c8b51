"""The places, or the ages, that a series on show can be broken down into."""

from contextlib import suppress

from msgspec.structs import replace

from models.base.errors import InputError
from models.project.scenario import Project
from models.project.series import Series
from models.project.table import AGE, COLUMNS, PLACE, SEX, Table
from models.project.table_options import EVERY_ROW
from models.selection.on_show import Where, answered, entries_of, settled_view


def table_of(project: Project, series: Series) -> Table | None:
    return next((table for table in project.tables if table.name == series.table), None)


def part_names(project: Project, series: Series, about: str) -> dict[str, Where]:
    """The chosen place's own parts, or else the places beside it. Never a total."""
    if not (table := table_of(project, series)):
        return {}
    totals = {(axis.name, total) for axis in table.axes for total in (axis.total, EVERY_ROW)}
    entries = {n: path for n, path in entries_of(table, about).items() if path[-1] not in totals}
    chosen = entries.get(settled_view(project).place, ()) if about == PLACE else ()
    for parent in (chosen, chosen[:-1], *[*entries.values()][:1]):
        if len(parts := {name: path for name, path in entries.items() if path[:-1] == parent}) > 1:
            return parts
    return {}


def parts_of(project: Project, series: Series, about: str) -> dict[str, Series]:
    table, options, parts = table_of(project, series), series.read_with, {}
    if not (table and options):
        return {}
    axes = {table.axes[index].name for index in table.axes_about(about)}
    rest = tuple(pair for pair in options.where if pair[0] not in axes)
    options = replace(options, column="") if COLUMNS in axes else options
    for name, path in part_names(project, series, about).items():
        with suppress(InputError):  # such as a place that never reported this disease
            parts[name] = answered(table, replace(options, where=path + rest), project.groups)
    return parts


def chosen_place(project: Project, series: Series) -> str:
    """Empty unless the series is of a whole place, with all its ages and sexes."""
    if not (table := table_of(project, series)):
        return series.place
    view = settled_view(project)
    is_everyone = all(
        getattr(view, about) in (EVERY_ROW, *(table.axes[n].total for n in table.axes_about(about)))
        for about in (AGE, SEX)
        if entries_of(table, about)
    )
    return view.place if is_everyone and entries_of(table, PLACE) else ""


def population_of(project: Project, series: Series) -> float | None:
    """Of its place: as it was given, or else the sum of its parts', if all of those were."""
    place, table, given = (
        chosen_place(project, series),
        table_of(project, series),
        project.populations,
    )
    for key in (population_key(project, series), *[place] * (not _is_ambiguous(project, place))):
        if key in given:
            return given[key]
    parts = next((group.places for group in project.groups if group.name == place), ())
    parts = parts or (_places_in(table, place) if table else ())
    return sum(given[name] for name in parts) if parts and {*parts} <= {*given} else None


def population_key(project: Project, series: Series) -> str:
    """In `Project.populations`. One table's total need not be of the same people as another's."""
    place = chosen_place(project, series)
    is_tables_own = place == EVERY_ROW or _is_ambiguous(project, place)
    return f"{place} ({series.table})" if is_tables_own else place


def _is_ambiguous(project: Project, place: str) -> bool:
    return (
        len({frozenset(_places_in(table, place)) for table in project.tables} - {frozenset()}) > 1
    )


def _places_in(table: Table, whole: str) -> tuple[str, ...]:
    """Empty unless that is the table's name for all its places."""
    entries = entries_of(table, PLACE)
    wholes = {EVERY_ROW, *(table.axes[n].total for n in table.axes_about(PLACE))}
    parts = (name for name, path in entries.items() if name not in wholes and not path[1:])
    return (*parts,) if whole in wholes & {*entries} else ()
