"""Accounts for dates that have several of the chosen rows. They are added only where it is safe."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from models.base.arrays import Array, Mask
from models.base.i18n import _
from models.base.names import choose_from, listing
from models.project.table import (
    AGE,
    ALIAS,
    COLUMNS,
    NO_ROW,
    SEX,
    SUBJECT,
    StoredSeries,
    Table,
    shown_name,
)
from models.project.table_options import EVERY_ROW
from models.selection.question import Question
from models.selection.totals import total_of

Wanted = dict[int, tuple[str, ...]]  # by axis: the labels that a series may have there
_AGE = re.compile(r"(\d{1,3}) ?(?:([かヶヵカケ箇]?月|mo)|([歳才y]))?")
_INFANTS = re.compile(r"[~〜-] ?\d+ ?[かヶヵカケ箇]?月")


class Members:
    """The series of a table that a selection leaves."""

    def __init__(self, table: Table, series: Sequence[StoredSeries], wanted: Wanted) -> None:
        self._table, self.series, self._wanted = table, series, wanted
        self.values = np.array([each.unpacked() for each in series])
        self._has_row = self.values != NO_ROW
        self._summed: list[int] = []

    def settle(self, *, can_be_added: bool) -> None:
        """Asks about the first axis that is not accounted for."""
        axes = self._table.axes
        self._summed = asked = [index for index in self._wanted if self._splits([], index)]
        left = [index for index in range(len(axes)) if index not in self._wanted]
        while left := [index for index in left if self._splits(self._summed, index)]:
            parts = [index for index in left if self._are_parts(index)]
            index = max(parts or left, key=lambda index: plainness(self._labels(index)))
            if not (can_be_added and (parts or self._are_cases)) or axes[index].about == SUBJECT:
                raise self._pick_one(index, can_be_added=can_be_added)
            self._summed = [*self._summed, index]
        if asked and not can_be_added:
            raise self._pick_one(asked[0], can_be_added=False)
        for index in self._summed:
            are_named = len(self._wanted.get(index, ())) > 1
            if (total := self._total(index, exactly=are_named)) is not None:
                reason = _(
                    "In “{column}”, “{total}” is a total, so it cannot be added to its parts."
                )
                raise self._question(index, reason, total, total)

    @property
    def is_absent(self) -> Mask:
        """By date."""
        return np.array(~self._has_row.any(axis=0))

    def fill_from(self, parts: Sequence[StoredSeries]) -> None:
        """On the dates where this total has no row, and none of its parts so far is missing."""
        values = np.array([each.unpacked() for each in parts])
        has_row = values != NO_ROW
        is_whole = (has_row == (has_row.cumsum(axis=1) > 0)).all(axis=0)
        self.series = [*self.series, *parts]
        self.values = np.vstack((self.values, np.where(self.is_absent & is_whole, values, NO_ROW)))
        self._has_row = self.values != NO_ROW

    def added(self, values: Array) -> Array:
        """`values` are like `self.values`. A sum with a hole in it is unknown."""
        sums = np.where(self._has_row, np.where(values == NO_ROW, np.nan, values), 0).sum(axis=0)
        return np.where(self._has_row.any(axis=0), sums, NO_ROW)

    def once_for_each_place(self, values: Array) -> Array:
        """Gives each place's value to just one of its rows, so that `added` counts it once."""
        axes, once = self._table.axes, np.zeros_like(values)
        for rows in self._groups(
            *(n for n, a in enumerate(axes) if a.about not in (AGE, SEX, ALIAS))
        ).values():
            highest = np.fmax.reduce(np.where(values[rows] == NO_ROW, np.nan, values[rows]))
            has_row = self._has_row[rows]
            once[rows] = np.where(has_row & (has_row.cumsum(axis=0) == 1), highest, 0)
        return once

    @property
    def notes(self) -> list[str]:
        if not self._summed:
            return []
        sizes = self._has_row.sum(axis=0)
        notes = [_("Up to {count} rows were summed for each date.").format(count=sizes.max())]
        if len(fewer := np.flatnonzero((sizes > 0) & (sizes < sizes.max()))):
            dates = listing((str(self._table.dates[n]) for n in fewer), 3)
            note = _("Dates on which some groups have no row: {count} ({dates}).")
            notes.append(note.format(count=len(fewer), dates=dates))
        return notes

    def _groups(self, *axes: int) -> dict[tuple[int, ...], list[int]]:
        groups: dict[tuple[int, ...], list[int]] = {}
        for row, series in enumerate(self.series):
            groups.setdefault(tuple(series.labels[index] for index in axes), []).append(row)
        return groups

    def _labels(self, index: int) -> list[str]:
        return [self._table.axes[index].labels[label] for (label,) in self._groups(index)]

    def _filled(self, *axes: int) -> int:
        """How many pairs of a date and a group have a row."""
        return sum(self._has_row[rows].any(axis=0).sum() for rows in self._groups(*axes).values())

    def _splits(self, axes: list[int], index: int) -> bool:
        return len(self.series) > 1 and self._filled(*axes, index) > self._filled(*axes)

    def _are_parts(self, index: int) -> bool:
        """Of what was chosen: a country's states, or its ages, each counted once."""
        axes = self._table.axes
        chosen = {axes[each].name for each in self._wanted} - {COLUMNS}
        if chosen.intersection(axes[index].within):
            return True
        is_whole = chosen and count_each_once(axes[index].about, self._labels(index))
        return bool(is_whole) and self._total(index) is None

    @cached_property
    def _are_cases(self) -> bool:
        dates = self._has_row.any(axis=0).sum()
        is_filtered = len(self._wanted) > 1
        return is_filtered and are_case_records(
            self.values[self._has_row], len(self.series) * dates
        )

    def _total(self, index: int, *, exactly: bool = False) -> str | None:
        labels, axis = self._labels(index), self._table.axes[index]
        if axis.total in labels:
            return axis.total
        known = np.where(np.isfinite(self.values), self.values, 0)
        sums = np.array([known[rows].sum(axis=0) for rows in self._groups(index).values()])
        return total_of(labels, sums, exactly=exactly)

    def _pick_one(self, index: int, *, can_be_added: bool) -> Question:
        total = self._total(index)
        if not can_be_added:
            reason = _(
                "Each date has a row for each “{column}”. Pick one: rates cannot be added up."
            )
        elif total is not None:
            reason = _("Each date has a row for each “{column}”. Pick one: “{total}” is the total.")
        elif self._table.axes[index].about == SUBJECT:
            reason = _("Each date has a row for each “{column}”. Pick one.")
        else:
            reason = _("Each date has a row for each “{column}”. Pick one, or * to add them up.")
        return self._question(
            index, reason, total, self._labels(index)[0] if total is None else total
        )

    def _question(self, index: int, reason: str, total: str | None, suggested: str) -> Question:
        axes = self._table.axes
        where = [
            (axes[each].name, label)
            for each, labels in (self._wanted | {index: (suggested,)}).items()
            for label in labels
            if axes[each].name != COLUMNS or each == index or len(labels) > 1 or label == EVERY_ROW
        ]
        reason = reason.format(column=shown_name(axes[index].name), total=total)
        return Question(choose_from(reason, self._labels(index)), "where", tuple(where))


def add_up_to(parts: Sequence[StoredSeries], total: Sequence[StoredSeries]) -> bool:
    """On the dates that both have. A total may hold a few of unknown place or age."""
    each = [np.array([series.unpacked() for series in side]) for side in (parts, total)]
    is_shared = np.isfinite(each[0]).any(axis=0) & np.isfinite(each[1]).any(axis=0)
    rest, whole = (np.where(np.isfinite(v) & is_shared, v, 0).sum() for v in each)
    return bool(is_shared.any() and abs(whole - rest) <= 0.02 * whole)


def are_case_records(values: Array, places: int) -> bool:
    """A list of cases, in which like cases share a row: sparse, and mostly ones."""
    return 2 * len(values) < places and Counter(values.tolist()).most_common(1)[0][0] == 1


def plainness(labels: Sequence[str]) -> tuple[bool, bool, bool]:
    """Names are easier to choose from than codes."""
    has_digits = [any(map(str.isdigit, label)) for label in labels]
    return not any(has_digits), not all(label.isdigit() for label in labels), all(labels)


def count_each_once(about: str, bands: Sequence[str]) -> bool:
    """Whether they are sexes, or ages that do not overlap. One may be "unknown"."""
    if about != AGE:
        return about == SEX and len(bands) <= 3
    spans = sorted(filter(None, map(_months_of, bands)))
    # Japan's sentinel forms write 0 to 5 months and 6 to 11 as ~5ヶ月 and ~11ヶ月.
    infants = sorted(filter(None, (_months_of(b) for b in bands if _INFANTS.fullmatch(b))))
    apart = [span for n, span in enumerate(spans) if span not in infants[:-1] or span in spans[:n]]
    return len(spans) >= max(2, len(bands) - 1) and all(a[1] < b[0] for a, b in pairwise(apart))


def _months_of(band: str) -> tuple[float, float] | None:
    """The first and the last month of age. A number with no unit has that of the next."""
    band, size, ages = band.lower(), 12, list[tuple[int, int]]()
    for digits, months, years in reversed(_AGE.findall(band)):
        size = 1 if months else 12 if years else size
        ages.insert(0, (int(digits) * size, size))
    if re.search(r"^[<≤~〜-]|under|less than|未満|以下", band):
        return ages[0][0] if ages[1:] else 0, ages[-1][0] - 1 if ages else np.inf
    if len(ages) == 1 and re.search(r"[-+~>≥]|over|older|above|以上", band):
        return ages[0][0], np.inf
    return (ages[0][0], max(map(sum, ages)) - 1) if ages else None
