"""Lays a newly read table over the project's, if it is the same one, and says what changed."""

from dataclasses import dataclass, field

import numpy as np
from msgspec.structs import replace

from models.base.arrays import Array
from models.base.i18n import _
from models.base.text import folded
from models.project.series import Series, When, moved, ordinal, without_companions
from models.project.table import AGE, ALIAS, NO_ROW, SUBJECT, Axis, StoredSeries, Table, packed
from models.selection.lone_series import as_table
from models.tables.dating.spacing import are_weeks_apart
from models.tables.joining.by_date import (
    FEWEST_TO_COMPARE,
    LARGEST_REVISION,
    drop_reissued,
    is_next_year,
    overlaid,
)
from models.tables.joining.unpublished import blank_unpublished

DIGEST_HALF = 4  # characters for the headings, and as many for the title's subject
_MOST_LISTED = 20  # revisions


@dataclass
class Change:
    table: Table  # as it now stands
    grown: list[str]  # the names of the series that have new figures
    added: list[When]
    revised: int
    revisions: list[tuple[str, When, float, float]]  # the first few, with the old and new figures
    outdated: int  # figures of an older table that differ, and were not taken
    notes: list[str] = field(default_factory=list)

    @property
    def is_news(self) -> bool:
        return bool(self.added or self.revised)


def merged_table(old: Table, new: Table) -> Change | None:
    """None if `new` is another table, such as the next town's on the same form."""
    if not _has_same_form(old, new):
        return None
    shift = {("end", "start"): 6, ("start", "end"): -6, ("", "end"): -6}
    fresh_dates = [moved(w, shift.get((old.week_dates, new.week_dates), 0)) for w in new.dates]
    dates = sorted({*old.dates, *fresh_dates}, key=ordinal)
    axes, series, rows = _lined_up(old, new)
    before, fresh = np.full((2, len(series), len(dates)), NO_ROW)
    at = {when: index for index, when in enumerate(dates)}
    old_at, new_at = (np.array([at[when] for when in each]) for each in (old.dates, fresh_dates))
    before[: len(old.series), old_at] = [each.unpacked() for each in old.series]
    fresh[np.ix_(np.array(rows), new_at)] = [each.unpacked() for each in new.series]
    if not _has_same_figures(old, new, before, fresh):
        return None
    if old.week_numbers and is_next_year(before, fresh, dates):
        return None
    is_later = len(new_at) == 1 or _reach(fresh) >= _reach(before)
    earlier, differs = before.copy(), overlaid(before, fresh)[1]
    if "line-list" in (old.series[0].kind, old.read_with.kind) and is_later:
        drop_reissued(earlier[0], new_at, dates)
    values = overlaid(*((earlier, fresh) if is_later else (fresh, earlier)))[0]
    notes = []
    if is_undecided(old) and are_weeks_apart(dates, is_hinted=False):
        series = tuple(replace(s, kind="weekly") if s.kind == "daily" else s for s in series)
        notes.append(
            _("The dates are whole weeks apart, so the values are now read as each week's.")
        )
    if are_weeks_apart(dates, is_hinted=True):
        layout = Table(name="", axes=axes, dates=(*dates,), series=series)
        notes += _blank_new_zeros(values, before, layout)
    is_added = np.isfinite(values) & ~np.isfinite(before)
    table = replace(
        old,
        axes=axes,
        dates=(*dates,),
        source=" … ".join(dict.fromkeys((old.source.split(" … ")[0], new.source.split(" … ")[-1]))),
        read_with=replace(old.read_with, year=new.read_with.year),
        header_digest=new.header_digest,
        series=tuple(map(_refilled, series, values)),
    )
    back = 6 * (old.week_dates == "end")

    def name(row: int) -> str:
        labels = table.labels_of(series[row])
        return " ".join((old.sheet, *labels)).strip() if len(series) > 1 else old.name

    return Change(
        table,
        [*map(name, np.flatnonzero(is_added.any(axis=1)).tolist())],
        [moved(dates[n], -back) for n in np.flatnonzero(is_added.any(axis=0))],
        int(differs.sum()) * is_later,
        [
            (name(row), moved(dates[n], -back), before[row, n], fresh[row, n])
            for row, n in np.argwhere(differs & is_later)[:_MOST_LISTED]
        ],
        int(differs.sum()) * (not is_later),
        notes,
    )


def is_undecided(table: Table) -> bool:
    """Whether it is read as days only because it has too few dates to show weeks."""
    return (
        not table.read_with.kind
        and len(table.dates) < 3
        and (ordinal(table.dates[-1]) - ordinal(table.dates[0])) % 7 == 0
        and any(each.kind == "daily" for each in table.series)
    )


def merged_series(old: Series, new: Series) -> tuple[Series, Change] | None:
    if (old.kind, old.unit, old.role) != (new.kind, new.unit, new.role):
        return None
    table = as_table(replace(old, dates=_by_last_days(old, new)))
    later = as_table(replace(new, name=old.name, read_with=old.read_with))
    if not (change := merged_table(table, later)):
        return None
    values = change.table.series[0].unpacked()
    rows = np.flatnonzero(values != NO_ROW)
    kind, options = change.table.series[0].kind, new.read_with
    if options and is_undecided(table):
        options = replace(options, kind="" if is_undecided(change.table) else kind)
    series = replace(
        without_companions(old),
        kind=kind,
        dates=tuple(change.table.dates[n] for n in rows),
        values=tuple(None if np.isnan(value) else value for value in values[rows].tolist()),
        source=change.table.source,
        read_with=options,
        header_digest=new.header_digest,
    )
    return series, change


def _by_last_days(old: Series, new: Series) -> tuple[When, ...]:
    """Up to version 0.1, a weekly running total stood on its week's first day."""
    weekdays = {ordinal(when) % 7 for when in (*(moved(w, 6) for w in old.dates), *new.dates)}
    is_early = old.kind == "cumulative" and len(weekdays) == 1 and len(old.dates) > 1
    return tuple(moved(when, 6) for when in old.dates) if is_early else old.dates


def _reach(values: Array) -> int:
    """The last date with a figure. A form may have its dates filled in beforehand."""
    return int(np.flatnonzero(np.isfinite(values).any(axis=0)).max(initial=-1))


def _refilled(series: StoredSeries, values: Array) -> StoredSeries:
    figures, runs = packed(values)
    return replace(series, values=figures, runs=runs)


def _blank_new_zeros(values: Array, before: Array, table: Table) -> list[str]:
    """A lone file of zeros shows that it is unpublished only beside the weeks before it."""
    groups = np.unique(table.positions[:, :-1], axis=0, return_inverse=True)[1].ravel()
    by_group = np.full((groups.max() + 1, len(table.dates), len(table.columns)), NO_ROW)
    by_group[groups, :, table.positions[:, -1]] = values
    notes = blank_unpublished(by_group, table.columns, table.dates, are_bulletins=False)
    after = by_group[groups, :, table.positions[:, -1]]
    is_blanked = np.isnan(after) & (values == 0) & (before != 0)
    values[is_blanked] = np.nan
    return notes if is_blanked.any() else []


def _has_same_form(old: Table, new: Table) -> bool:
    ours, theirs = (
        {axis.name: axis.about == AGE for axis in each.axes[:-1] if axis.about != ALIAS}
        for each in (old, new)
    )
    needed = {a.name for a in new.axes[:-1] if a.about != ALIAS and len(a.labels) > 1}
    shared = {*map(folded, old.columns)} & {*map(folded, new.columns)}
    return (
        (old.sheet, type(old.dates[0])) == (new.sheet, type(new.dates[0]))
        and needed <= ours.keys() <= {axis.name for axis in new.axes}
        and all(theirs.get(name, is_age) == is_age for name, is_age in ours.items())
        and 2 * len(shared) >= min(len(old.columns), len(new.columns))
    )


def _lined_up(
    old: Table, new: Table
) -> tuple[tuple[Axis, ...], tuple[StoredSeries, ...], list[int]]:
    """The axes and series of both, and the place of each of the new ones among those."""
    labels = [{folded(label): (n, label) for n, label in enumerate(a.labels)} for a in old.axes]
    identifying = [n for n, axis in enumerate(old.axes) if axis.about != ALIAS]
    series, rows = [*old.series], []
    known = {tuple(each.labels[n] for n in identifying): row for row, each in enumerate(series)}
    like = {each.labels[-1]: each for each in reversed(series)}
    are_places = all(axis.about not in ("", SUBJECT) for axis in old.axes[:-1])
    for each in new.series:
        named = dict(zip((axis.name for axis in new.axes), new.labels_of(each), strict=True))
        position = tuple(
            own.setdefault(folded(label := named.get(axis.name, "")), (len(own), label))[0]
            for axis, own in zip(old.axes, labels, strict=True)
        )
        rows.append(known.setdefault(tuple(position[n] for n in identifying), len(series)))
        if rows[-1] == len(series):  # a new place is described as the others were
            template = like.get(position[-1], each) if are_places else each
            series.append(replace(template, labels=position))
    axes = (
        replace(axis, labels=tuple(label for _number, label in own.values()))
        for axis, own in zip(old.axes, labels, strict=True)
    )
    return (*axes,), (*series,), rows


def _has_same_figures(old: Table, new: Table, before: Array, fresh: Array) -> bool:
    is_compared = np.isfinite(before) & np.isfinite(fresh) & ((before != 0) | (fresh != 0))
    earlier, later = before[is_compared], fresh[is_compared]
    is_a_few_dates = len(old.series) > 1 and is_compared.any(axis=0).sum() < FEWEST_TO_COMPARE
    if len(later) >= FEWEST_TO_COMPARE:
        revised, total = np.abs(earlier - later).sum(), np.maximum(earlier, later).sum()
        if revised <= LARGEST_REVISION * total or 2 * np.sum(earlier == later) >= len(later):
            return True
        if not is_a_few_dates:
            return False
    ours, theirs = (
        (t.header_digest[:DIGEST_HALF], t.header_digest[DIGEST_HALF:]) for t in (old, new)
    )
    if old.header_digest and ours[1] != theirs[1]:
        return False  # another disease's or town's bulletin, on the same form
    options = new.read_with
    is_picked_out = options.column and (options.where or options.sheet)
    return ours[0] == theirs[0] or len(old.series) > 1 or bool(is_picked_out)
