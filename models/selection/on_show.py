"""What Situation lists: every subject of every table, for the place and people that are chosen."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from msgspec.structs import replace

from models.base.errors import InputError
from models.base.i18n import _
from models.base.text import same
from models.catalog.japans_levels import japans_levels
from models.project.scenario import Project, View
from models.project.series import Series
from models.project.table import AGE, ALIAS, PLACE, SEX, PlaceGroup, StoredSeries, Table, shown_name
from models.project.table_options import EVERY_ROW, MEASURES, TableOptions
from models.selection.adding import count_each_once
from models.selection.measures import companion, measure_of
from models.selection.question import AbsentError, NoRateError, Question
from models.selection.selecting import UNDIVIDED, Selection, entry_labels

Where = tuple[tuple[str, str], ...]
# Half a year of weeks: long enough that a rare disease is not taken for an absent one.
_RECENT_DATES = 26
CHOOSERS = (PLACE, AGE, SEX, "measure")  # each is a field of `View`


def shown_series(project: Project) -> tuple[Series, ...]:
    """The series that stand alone come first."""
    view, names = settled_view(project), {table.name for table in project.tables}
    return (
        *(series for series in project.data if series.table not in names),
        *(s for table in project.tables for s in _subjects_of(table, view, project.groups)),
    )


def first_to_show(shown: Sequence[Series]) -> int:
    """The first, unless it has had no case lately. Then the one with most."""
    recent = [sum(filter(None, series.values[-_RECENT_DATES:])) for series in shown]
    return recent.index(max(recent)) if recent and not recent[0] else 0


def rates_on_show(project: Project) -> tuple[Series, ...]:
    """The list as it would be with rates, wherever the tables have them."""
    return shown_series(replace(project, view=replace(project.view, measure="rate")))


def every_subject(table: Table) -> list[Series]:
    """For its usual place."""
    return [*shown_series(Project(scenarios=(), tables=(table,)))]


def choices(project: Project, chooser: str) -> dict[str, str]:
    """What a field of the view may hold, each with its label. The first is the usual one."""
    if chooser == "measure":
        found = {m for table in project.tables for m in _measures_of(table)}
        return {"": _("As usually reported")} | {m: _(MEASURES[m]) for m in MEASURES if m in found}
    names = [name for t in project.tables for name in entries_of(t, chooser, project.groups)]
    everyone = {PLACE: _("All places"), AGE: _("All ages"), SEX: _("Both sexes")}[chooser]
    return {n: everyone if n == EVERY_ROW else shown_name(n) or _("(blank)") for n in names}


def settled_view(project: Project) -> View:
    """With the usual choice wherever it names none that the tables have."""
    settled: dict[str, Any] = {}
    for chooser in CHOOSERS:
        known, chosen = choices(project, chooser), getattr(project.view, chooser)
        settled[chooser] = chosen if chosen and chosen in known else next(iter(known), "")
    return replace(project.view, **settled)


def entries_of(table: Table, about: str, groups: Sequence[PlaceGroup] = ()) -> dict[str, Where]:
    """The places, ages or sexes of a table by name: the total, regions before their towns."""
    # A country with no provinces has a blank for them.
    order = {n: ("" in axis.labels, len(axis.labels)) for n, axis in enumerate(table.axes)}
    indices = sorted(table.axes_about(about), key=order.__getitem__)
    axes = [table.axes[index] for index in indices]
    if not any(len(axis.labels) > 1 for axis in axes):
        return {}
    paths: dict[Where, None] = {}
    for position in _distinct(table, indices):
        path = tuple((a.name, a.labels[n]) for a, n in zip(axes, position, strict=True))
        paths |= {path[: n + 1]: None for n in range(len(path)) if path[n][1] or not n}
    if axes[0] is table.axes[-1]:
        paths = {path: None for path in paths if path[0][1] in entry_labels(axes[0])}
    uses = Counter(path[-1][1] for path in paths)
    entries = {
        path[-1][1] if uses[path[-1][1]] == 1 else " ".join(label for _name, label in path): path
        for path in paths
    }
    top, everyone = axes[0], ((axes[0].name, EVERY_ROW),)
    if top.total is not None:
        entries = {top.total: ((top.name, top.total),)} | entries
    elif count_each_once(about, [*entry_labels(top)]):
        entries = {EVERY_ROW: everyone} | entries
    elif (
        about == PLACE
        and not top.is_guess
        and any(measure_of(series) != "rate" for series in table.series)
    ):
        entries[EVERY_ROW] = everyone
    for group in groups if about == PLACE else ():
        if axis := next((axis for axis in axes if {*group.places} <= {*axis.labels}), None):
            entries.setdefault(group.name, ((axis.name, group.name),))
    return entries


def single_places(tables: Sequence[Table]) -> list[str]:
    """Those that can be put in a group, which a total cannot."""
    axes = (table.axes[index] for table in tables for index in table.axes_about(PLACE))
    return [*dict.fromkeys(n for a in axes for n in entry_labels(a) if n and n != a.total)]


def copy_from(table: Table, options: TableOptions, groups: Sequence[PlaceGroup]) -> Series:
    """With its alert levels, and what selects it again when the table has grown."""
    series = Selection(table, options, groups).series()
    return with_levels(table, replace(series, table=table.name, read_with=options))


def with_levels(table: Table, series: Series) -> Series:
    own = (table.levels[key] for key in level_keys(table, series) if key in table.levels)
    return replace(series, alerts=next(own, japans_levels(series)))


def level_keys(table: Table, series: Series) -> list[str]:
    """In `Table.levels`: for it alone, for it in every place, and for all of its subject."""
    where = series.read_with.where if series.read_with and table.axes_about(PLACE) else ()
    # Labels such as a school and a care home are named with the place, but are not places.
    settings = (
        label
        for axis in table.axes[:-1]
        if not (axis.about or axis.within) and len(axis.labels) > 1
        for label in axis.labels
        if any(same(name, axis.name) and same(value, label) for name, value in where)
    )
    everywhere = " ".join((EVERY_ROW, *settings, series.subject))
    names = (series.name, everywhere, f"{EVERY_ROW} {series.subject}")
    return [f"{name} ({series.unit})" for name in names]


def _subjects_of(table: Table, view: View, groups: Sequence[PlaceGroup]) -> Iterator[Series]:
    where: Where = ()
    for about in (PLACE, AGE, SEX):
        if entries := entries_of(table, about, groups):
            chosen, usual = getattr(view, about), next(iter(entries.values()))
            if about == PLACE and chosen not in entries:
                return
            where += entries.get(chosen, usual)
    for options in subject_options(table, view.measure):
        chosen_here = replace(options, where=where + options.where)
        with suppress(InputError):  # such as a disease that this place does not report
            try:
                yield answered(table, chosen_here, groups)
            except NoRateError as error:  # its cases must not drop out of the list
                yield answered(table, replace(chosen_here, column=error.counts), groups)


def subject_options(table: Table, measure: str = "") -> Iterator[TableOptions]:
    """For each disease, or whatever else the table lists, in one of its measures."""
    axes, last, columns = table.axes, len(table.axes) - 1, entry_labels(table.axes[-1])
    indices = [n for n, axis in enumerate(axes) if axis.about not in (PLACE, AGE, SEX, ALIAS)]
    for position, series in _distinct(table, indices).items():
        column = table.columns[series.labels[-1]] if last in indices else ""
        if _is_constant(series) and len(columns) > 1 and last in indices:
            continue
        if last not in indices or (column in columns and _is_preferred(table, series, measure)):
            labels = zip(indices, position, strict=True)
            yield TableOptions(
                where=tuple((axes[n].name, axes[n].labels[at]) for n, at in labels if n != last),
                column=column,
                per=UNDIVIDED if series.per and measure == "count" else "",
            )


def answered(table: Table, options: TableOptions, groups: Sequence[PlaceGroup]) -> Series:
    """Where parts cannot be added it takes their total, or else the first, and its name says so."""
    is_group = any(group.name == label for group in groups for _name, label in options.where)
    for _axis in table.axes:
        try:
            return copy_from(table, options, groups)
        except Question as question:
            if is_group or isinstance(question, AbsentError) or question.option != "where":
                raise
            options = replace(options, where=question.suggestion)
    return copy_from(table, options, groups)


def _distinct(table: Table, axes: list[int]) -> dict[tuple[int, ...], StoredSeries]:
    """Each combination of labels on these axes, with its first series, in the table's order."""
    combined = np.zeros(len(table.series), dtype=np.int64)
    for index in axes:
        combined = combined * len(table.axes[index].labels) + table.positions[:, index]
    firsts = (table.series[n] for n in np.sort(np.unique(combined, return_index=True)[1]))
    return {tuple(series.labels[index] for index in axes): series for series in firsts}


def _is_constant(series: StoredSeries) -> bool:
    """As a population is, which a table may repeat in every row."""
    # It packs into a few runs. A count can stay level too, but hardly above a thousand.
    figures = {value for value in series.values[:40] if isinstance(value, int | float)}
    return (
        bool(series.runs) and len(series.values) < 40 and len(figures) == 1 and max(figures) > 1000
    )


def _is_preferred(table: Table, series: StoredSeries, measure: str) -> bool:
    """Sentinels are read as a rate, and everything else as a count."""
    found = {each: companion(table, series, each) for each in MEASURES}
    rate = found["rate"]
    usual = ("rate", "count") if rate and rate.unit == "per-sentinel" else ("count", "rate")
    best = next(filter(None, map(found.get, (measure, *usual, "total"))), series)
    return best is series or found[measure_of(series)] is not series


def _measures_of(table: Table) -> set[str]:
    """Those that there is a choice between."""
    measures = set[str]()
    for series in _distinct(table, [len(table.axes) - 1]).values():
        found = {each for each in MEASURES if companion(table, series, each)}
        found |= {"rate", "count"} if series.per else set()
        measures |= found if len(found) > 1 else set()
    return measures
