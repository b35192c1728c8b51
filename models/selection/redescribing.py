"""What the user says of a table once it is read. None of it needs the files again."""

from collections.abc import Callable
from typing import Any

from msgspec.structs import replace

from models.project.series import Series
from models.project.table import SUBJECT, StoredSeries, Table
from models.project.table_options import OWN_SENTINELS, TableOptions
from models.selection.measures import SENTINELS, measure_of, own_sentinels
from models.selection.selecting import Selection


def described_as(table: Table, series: Series, option: str, value: str) -> Table:
    """A kind or unit holds for all that were described alike, and a meaning for one subject."""
    assert series.read_with
    shown = Selection(table, series.read_with).kept
    if option == "unit" and shown.per:  # of the quotient: what is kept is still counts
        return replace(table, read_with=replace(table.read_with, unit=value))
    field = "role" if option == "meaning" else option
    subjects = [n for n, axis in enumerate(table.axes) if axis.about in ("", SUBJECT)]

    def is_alike(each: StoredSeries) -> bool:
        if option == "meaning":
            return all(each.labels[n] == shown.labels[n] for n in subjects)
        return (each.kind, each.unit, each.role) == (shown.kind, shown.unit, shown.role)

    def changed(each: StoredSeries) -> StoredSeries:
        fields: dict[str, Any] = {field: value}
        return replace(each, guessed=tuple(g for g in each.guessed if g != option), **fields)

    return _with_each(table, lambda each: changed(each) if is_alike(each) else each)


def divided_by(table: Table, per: str) -> Table:
    """Every count is shown per that column, or OWN_SENTINELS, or as it is if `per` is empty."""

    def divided(each: StoredSeries) -> StoredSeries:
        labels = table.labels_of(each)
        each = replace(each, per="")
        if measure_of(each) != "count" or labels[-1] == per or SENTINELS.search(labels[-1]):
            return each
        own = own_sentinels(" ".join(labels), table.columns) if per == OWN_SENTINELS else per
        return replace(each, per=own)

    return replace(_with_each(table, divided), read_with=replace(table.read_with, per=per))


def once_divided(options: TableOptions) -> TableOptions:
    """For a table that was read with them, whose series each know their own sentinels."""
    return replace(options, per="") if options.per == OWN_SENTINELS else options


def _with_each(table: Table, change: Callable[[StoredSeries], StoredSeries]) -> Table:
    return replace(table, series=tuple(map(change, table.series)))
