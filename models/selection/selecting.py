"""One series out of whole tables, named by the same options that read a file."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import compress

import numpy as np
from msgspec.structs import replace

from models.base.arrays import Array
from models.base.errors import InputError
from models.base.i18n import _
from models.base.names import choose_from
from models.base.text import folded, same
from models.checking.series_checks import check_series
from models.project.series import Series, When, moved
from models.project.table import (
    ALIAS,
    COLUMNS,
    NO_ROW,
    PLACE,
    SUBJECT,
    Axis,
    PlaceGroup,
    StoredSeries,
    Table,
    shown_name,
)
from models.project.table_options import EVERY_ROW, TableOptions
from models.selection.adding import Members, Wanted, add_up_to
from models.selection.measures import SENTINELS, beside, companion, measure_of, sentinels_behind
from models.selection.question import AbsentError, NoFiguresError, NoRateError, Question
from models.selection.totals import is_total

UNDIVIDED = "none"  # for `per`: the counts of a table that is kept with its sentinels
UNNAMED_COLUMNS = ("", "value")
_OUT_OF = {"per-100k": 100_000, "percent": 100}


def table_for(
    tables: Sequence[Table], options: TableOptions, groups: Sequence[PlaceGroup] = ()
) -> Table:
    """The only one that has what `options` name."""
    named = [t for t in tables if any(same(options.sheet, n) for n in ("", t.sheet, t.name))]
    if not tables:
        raise InputError(_("There is no series in this table: it is empty."))
    if not named:
        reason = _("There is no sheet “{name}”.").format(name=options.sheet)
        raise AbsentError(choose_from(reason, (table.name for table in tables)), "sheet")
    fitting, problems = [], []
    for table in named:
        try:
            _matching(table, _wanted(table, options, groups))
        except AbsentError as problem:
            problems.append(problem)
        else:
            fitting.append(table)
    if len(fitting) > 1:
        names = [table.name for table in fitting]
        raise Question(choose_from(_("Several sheets or blocks hold a series."), names), "sheet")
    if not fitting:
        raise problems[0]
    return fitting[0]


class Selection:
    """Raises a Question if `options` leave more than one series, or none."""

    def __init__(
        self, table: Table, options: TableOptions, groups: Sequence[PlaceGroup] = ()
    ) -> None:
        self._table, self._options = table, options
        self._wanted = _wanted(table, options, groups)
        if len(table.axes) - 1 not in self._wanted:
            self._wanted[len(table.axes) - 1] = (_only_column(table),)
        self._members = members = Members(table, _matching(table, self._wanted), self._wanted)
        sizes = np.where(np.isfinite(members.values), members.values, 0).sum(axis=1)
        self.kept = first = members.series[sizes.argmax()]
        self._per = "" if options.per == UNDIVIDED else options.per or first.per
        self._unit = options.unit or first.unit
        if self._per and options.per and "people" not in (first.unit, options.unit):
            reason = _("“{name}” is read as a rate already, so it cannot be divided.")
            raise Question(reason.format(name=table.columns[first.labels[-1]]), "unit")
        are_people = all(s.unit == "people" and "unit" not in s.guessed for s in members.series)
        is_rate = options.unit != "people" if options.unit else not are_people
        self._counts = [companion(table, each, "count") for each in members.series if is_rate]
        has_counts = all(self._counts) and self._unit != "people"
        members.settle(can_be_added=not is_rate or has_counts)
        self.notes = members.notes
        self._is_summed = np.full(len(table.dates), bool(self.notes))
        if not is_rate or has_counts:
            self._fill_total()

    def _fill_total(self) -> None:
        """Where a total has no row, as when only some weeks' files have one, its parts stand in."""
        table, members, is_absent = self._table, self._members, self._members.is_absent
        for index, (label, *others) in self._wanted.items() if is_absent.any() else ():
            axis = table.axes[index]
            if others or not is_total(axis, label):
                continue
            rest = tuple(name for name in entry_labels(axis) if name != label)
            try:
                parts = _matching(table, self._wanted | {index: rest}) if rest else []
            except AbsentError:
                continue
            counts = [companion(table, each, "count") for each in parts if self._counts]
            above = [*filter(None, counts)] or parts
            if not (parts and all(counts)):
                continue
            if add_up_to(above, [*filter(None, self._counts)] or members.series):
                members.fill_from(parts)
                self._counts += counts
                self._is_summed |= (is_filled := is_absent & ~members.is_absent)
                if is_filled.any():
                    note = _(
                        "Dates on which “{total}” has no row, and its parts were added up: {count}."
                    )
                    self.notes.append(note.format(total=label, count=is_filled.sum()))
                return

    def series(self) -> Series:
        """A rate comes with its counts, and a count with its running total, where they are kept."""
        members, options, kind = self._members, self._options, self._options.kind or self.kept.kind
        unit, counts = self._unit, None
        if self._per:
            per = _label(self._table.axes[-1], self._per, "per")
            usual = "per-sentinel" if SENTINELS.search(per) else "rate"
            said = options.unit or ("" if options.per else self._table.read_with.unit)
            unit, counts = usual if said in ("", "people") else said, members.values
            below = self._unpacked(beside(self._table, s, per) for s in members.series)
            values = self._ratio(counts, below / _OUT_OF.get(unit, 1), unit)
        elif self._counts and all(self._counts):
            counts, values = self._unpacked(self._counts), members.added(members.values)
            if self._is_summed.any():
                values = np.where(self._is_summed, self._joint_rate(counts, unit), values)
        else:
            values = members.added(members.values)
        series = self._as_series(values, kind, unit)
        totals = [companion(self._table, each, "total") for each in members.series]
        if counts is not None:
            return replace(series, reports=self._companion(counts, kind, ""))
        if measure_of(self.kept) == "count" and totals[0] and all(totals):
            name = self._table.columns[totals[0].labels[-1]]
            return replace(
                series, running_total=self._companion(self._unpacked(totals), "cumulative", name)
            )
        return series

    def _companion(self, values: Array, kind: str, name: str) -> Series | None:
        with suppress(InputError):
            return replace(self._as_series(self._members.added(values), kind, "people"), name=name)
        return None

    def _unpacked(self, series: Iterable[StoredSeries | None]) -> Array:
        blank = np.full(len(self._table.dates), np.nan)
        return np.array([each.unpacked() if each else blank for each in series])

    def _joint_rate(self, counts: Array, unit: str) -> Array:
        """A part that never had a case hides its sentinels, which would leave only the zeros."""
        members, first = self._members, self._counts[0]
        sentinels = map(sentinels_behind, counts, self._unpacked(members.series))
        rates = self._ratio(counts, np.array([*sentinels]), unit)
        # A published total stands, though a week that it lacks may stay unknown.
        if (
            first
            and self._is_summed.all()
            and (np.isnan(rates) & (members.added(counts) > 0)).any()
        ):
            reason = _(
                "These rates cannot be added up: one is never above 0, so what it was divided by "
                "is unknown. Use the counts, “{name}”."
            )
            column = self._table.columns[first.labels[-1]]
            raise NoRateError(reason.format(name=column), column)
        return rates

    def _ratio(self, counts: Array, sentinels: Array, unit: str) -> Array:
        """Σ counts ÷ Σ sentinels. A place with no sentinels that week adds to neither."""
        counts = np.where((sentinels == 0) & np.isnan(counts), 0, counts)
        if unit == "per-sentinel":  # the same ones see every age and sex
            sentinels = self._members.once_for_each_place(sentinels)
        above, below = self._members.added(counts), self._members.added(sentinels)
        ratios = np.where((above == 0) & np.isnan(below) & (not self._per), 0, np.nan)
        np.divide(above, below, out=ratios, where=np.isfinite(above) & (below > 0))
        return np.where(above == NO_ROW, NO_ROW, ratios)

    def _as_series(self, values: Array, kind: str, unit: str) -> Series:
        table, options, has_row = self._table, self._options, values != NO_ROW
        if np.isnan(values[has_row]).all():
            reason = _("There is no series in this table: “{name}” holds no numbers.")
            raise NoFiguresError(reason.format(name=table.columns[self.kept.labels[-1]]))
        # A week goes by its first day, but its running total is only reached on its last.
        shift = {("weekly", "end"): -6, ("cumulative", "start"): 6}.get((kind, table.week_dates), 0)
        is_unsure = kind == self.kept.kind == "cumulative" and "kind" in self.kept.guessed
        if isinstance(table.dates[0], int) or (is_unsure and not options.kind):
            shift = 0
        place, subject = self._names()
        series = Series(
            name=" ".join(filter(None, (table.sheet, place, subject))) or table.name,
            source=table.source,
            place=place,
            role=options.meaning or self.kept.role,
            unit=unit,
            kind=kind,
            dates=_dates_of(table.dates, has_row.tobytes(), shift),
            values=tuple(np.where(np.isnan(values), np.array(None), values)[has_row].tolist()),
            week_numbers=table.week_numbers,
            holidays=table.holidays,
        )
        check_series(series)
        return series

    def _names(self) -> tuple[str, str]:
        """Who is counted, and what."""
        axes, who, what = self._table.axes, list[str](), list[str]()
        for index, labels in self._wanted.items():
            axis = axes[index]
            given = [label for name, label in self._options.where if name == axis.name]
            is_group = len(given) == 1 and (len(labels) > 1 or not same(given[0], labels[0]))
            is_what = axis.about == SUBJECT or (axis.name == COLUMNS and not axis.about)
            shown = [shown_name(label) for label in labels if label not in UNNAMED_COLUMNS]
            (what if is_what else who).extend(given if is_group else shown)
        has_choice = any(len(axis.labels) > 1 and axis.about != ALIAS for axis in axes)
        if not (what or self._table.sheet) and has_choice:
            what = [self._table.name]
        return " ".join(label for label in who if label != EVERY_ROW), " ".join(what)


@lru_cache(maxsize=256)
def _dates_of(dates: tuple[When, ...], has_row: bytes, shift: int) -> tuple[When, ...]:
    """A table's series share a few such sets, and a change of place asks for hundreds."""
    return tuple(moved(when, shift) for when in compress(dates, has_row))


def _wanted(table: Table, options: TableOptions, groups: Sequence[PlaceGroup]) -> Wanted:
    wanted: Wanted = {}
    for name, value in (*options.where, *[(COLUMNS, options.column)] * bool(options.column)):
        axis = table.axes[index := axis_named(table, name)]
        option = "column" if axis.name == COLUMNS else "where"
        group = next((g for g in groups if g.name == value and axis.about == PLACE), None)
        values = group.places if group and value not in axis.labels else (value,)
        labels = (each if each == EVERY_ROW else _label(axis, each, option) for each in values)
        wanted[index] = (*dict.fromkeys((*wanted.get(index, ()), *labels)),)
    return wanted


def axis_named(table: Table, name: str) -> int:
    """A column of labels that has no heading answers to any name that no other has."""
    names = [axis.name for axis in table.axes]
    found = [n for n, each in enumerate(names) if same(name, each) or name == shown_name(each)]
    headless = [n for n, each in enumerate(names) if each.startswith("column ")]
    if name in names or found or len(headless) == 1:
        return names.index(name) if name in names else (found or headless)[0]
    reason = _("There is no column “{name}”.").format(name=name)
    raise AbsentError(choose_from(reason, map(shown_name, names[:-1])), "where")


def _label(axis: Axis, value: str, option: str) -> str:
    if value in axis.labels:
        return value
    for label in axis.labels:
        if folded(value) in (folded(label), folded(shown_name(label))):
            return label
    reason = _("No row has “{value}” in “{name}”.").format(value=value, name=shown_name(axis.name))
    if axis.name == COLUMNS:
        reason = _("There is no column “{name}”.").format(name=value)
    raise AbsentError(choose_from(reason, map(shown_name, axis.labels)), option)


def entry_labels(axis: Axis) -> dict[str, None]:
    """A column of sentinels is neither a disease nor a place."""
    entries = (n for n in axis.labels if axis.name != COLUMNS or not SENTINELS.search(n))
    return dict.fromkeys(entries) or dict.fromkeys(axis.labels)


def _only_column(table: Table) -> str:
    columns = [*entry_labels(table.axes[-1])]
    if len(columns) > 1:
        reason = choose_from(_("Several columns hold numbers."), map(shown_name, columns))
        raise Question(reason, "column", columns[0])
    return columns[0]


def _matching(table: Table, wanted: Wanted) -> list[StoredSeries]:
    is_left = np.ones(len(table.series), dtype=bool)
    for index, labels in wanted.items():
        axis = table.axes[index]
        taken = entry_labels(axis) if EVERY_ROW in labels else labels
        is_left &= np.array([label in taken for label in axis.labels])[table.positions[:, index]]
        if not is_left.any():
            reason = _("Of the rows that the other filters leave, none has “{value}” in “{name}”.")
            raise AbsentError(reason.format(value=labels[0], name=shown_name(axis.name)), "where")
    return [table.series[n] for n in np.flatnonzero(is_left)]
