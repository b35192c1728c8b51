"""Rows of one file that no grouping tells apart become one, with a note of how."""

from collections.abc import Callable

import numpy as np

from models.base.arrays import Array, Indices
from models.base.errors import InputError
from models.base.i18n import _
from models.base.names import listing
from models.project.series import ordinal
from models.selection.question import Question
from models.selection.totals import total_among
from models.tables.labelling.figure_columns import Figures
from models.tables.labelling.records import Records, count_groups, group_numbers
from models.tables.reading import Reading


class Repeats:
    def __init__(
        self, records: Records, groupings: list[str], figures: Figures, reading: Reading
    ) -> None:
        self._records, self._groupings, self._figures = records, groupings, figures
        self._reading = reading
        self._slots = records.groups(groupings, records.file_and_date)
        self._rows = np.arange(len(self._slots))

    def merge(self, usual_way: Callable[[int, Indices], str]) -> Indices:
        """Returns the rows that remain, whose figures now stand for the others too.

        `usual_way` is given a column and those rows. It says "sum", "highest" or "ask"; "rate" for
        what cannot be added; or "cases" for records of cases, which always are.
        """
        if count_groups(self._slots) < len(self._rows):
            self._check_within_a_year()
            self._drop_copies()
        rows, slots = self._rows, self._slots[self._rows]
        firsts = rows[np.unique(slots, return_index=True)[1]]
        if len(firsts) == len(rows):
            return rows
        given, are_batches = self._reading.options.repeats, self._are_batches(slots)
        for column in range(len(self._figures.columns)):
            usual, values = usual_way(column, firsts), self._figures.values[rows, column]
            is_safe = usual == "cases" or (are_batches and usual != "rate")
            way = given or (usual if is_safe else "ask")
            if column < self._figures.needed:
                if (way, usual) == ("sum", "rate"):
                    raise InputError(_("Rates cannot be added up."))
                self._reading.notes.append(self._about(way, slots, values))
            self._figures.values[firsts, column] = _merged(values, slots, way)
        return np.sort(firsts)

    def _check_within_a_year(self) -> None:
        """Dates with no year that come round again would be added to last year's."""
        records = self._records
        days = np.array([*map(ordinal, records.dates)])[records.date]
        # They start again right after the latest, or where the newest come first, the earliest.
        turns = (
            np.flatnonzero(np.abs(np.diff(days)) >= 51 * 7) if self._reading.options.year else ()
        )
        if any(self._slots[turn + 1] in self._slots[: turn + 1] for turn in turns):
            raise InputError(_("The dates have no year, and run on for more than one. Add it."))

    def _drop_copies(self) -> None:
        records, asked = self._records, self._figures.asked
        labels = [records.cells[:, n] for name, n in records.index.items() if name not in asked]
        but_for_counts = group_numbers(records.file_and_date, *labels)
        whole = group_numbers(but_for_counts, *(records.cells[:, records.index[n]] for n in asked))
        distinct = np.sort(np.unique(whole, return_index=True)[1])
        in_batches = np.bincount(but_for_counts[distinct])[but_for_counts] > 1
        # Two batches may well be the same size.
        batched = len(np.unique(records.file_and_date[in_batches]))
        if len(distinct) < len(whole) and 2 * batched <= count_groups(records.file_and_date):
            note = _("Repeated dates with identical rows were counted once: {dates}.")
            self._reading.notes.append(
                note.format(dates=self._dates(np.delete(self._rows, distinct)))
            )
            self._rows = distinct

    def _are_batches(self, slots: Indices) -> bool:
        """Reports that trickle in repeat a date now and then. A second series repeats all alike."""
        records, sizes = self._records, np.bincount(slots)
        how_often = np.bincount(sizes)
        if how_often.argmax() > 1 and how_often.max() >= 0.8 * len(sizes):
            return False
        if 2 * np.sum(sizes > 1) <= len(sizes) or count_groups(records.groups(self._groupings)) > 1:
            return True
        others = [name for name in records.header if name not in self._figures.asked]
        return count_groups(records.groups(others, self._slots)) == len(sizes)

    def _about(self, way: str, slots: Indices, values: Array) -> str:
        sizes = np.bincount(slots)[slots]
        dates = self._dates(self._rows[sizes > 1])
        if way == "ask":
            groups = self._records.groups(self._groupings)[self._rows]
            if not self._records.filters and 2 * len(np.unique(groups[sizes > 1])) <= groups.max():
                return self._about_left_out(self._rows[sizes > 1])
            reason = _("Some dates have several rows, and no column tells them apart: {dates}.")
            raise Question(reason.format(dates=dates), "repeats")
        if way == "last":
            return _("For repeated dates the last value was kept: {dates}.").format(dates=dates)
        if way == "highest":
            return _("For repeated dates the highest value was kept: {dates}.").format(dates=dates)
        if len(alike := np.unique(sizes[sizes > 1])) == 1 and np.sum(sizes > 1) > 2 * alike[0]:
            in_order = values[sizes > 1][np.argsort(slots[sizes > 1], kind="stable")]
            if total_among(in_order.reshape(-1, alike[0]).T, exactly=True) is not None:
                reason = _(
                    "Of the rows of each date, one is the total of the others, "
                    "so they cannot be added."
                )
                raise Question(reason, "repeats")
        return _("Repeated dates were summed: {dates}.").format(dates=dates)

    def _about_left_out(self, rows: Indices) -> str:
        """A few such rows do not keep the rest of a table from being read."""
        columns = (
            [labels[n] for n in ids[rows]]
            for ids, labels in map(self._records.labels, self._groupings)
        )
        names = dict.fromkeys(" ".join(each).strip() for each in zip(*columns, strict=True))
        note = _("Rows that have the same labels and date count as missing: {names}.")
        return note.format(names=listing(names, 3))

    def _dates(self, rows: Indices) -> str:
        records = self._records
        return listing((str(records.dates[n]) for n in np.unique(records.date[rows])), 3)


def _merged(values: Array, slots: Indices, way: str) -> Array:
    is_known, merged = np.isfinite(values), np.full(count_groups(slots), np.nan)
    merged[slots[~is_known]] = values[~is_known]
    known, at = values[is_known], slots[is_known]
    merged[at] = known  # the last of each
    if way == "highest":
        np.maximum.at(merged, at, known)
    elif way in ("sum", "cases"):
        merged[at] = np.bincount(at, known)[at]
    elif way == "ask":
        merged[np.bincount(slots) > 1] = np.nan
    return merged
