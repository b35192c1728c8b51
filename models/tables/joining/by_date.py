"""Joins the files of one table by date. The later file's figure wins."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

import numpy as np

from models.base.arrays import Array, Indices, Mask
from models.base.errors import InputError
from models.base.i18n import _
from models.base.names import listing
from models.base.numbers import plain
from models.checking.limits import MOST_VALUES
from models.project.series import When, moved, ordinal
from models.project.table import NO_ROW
from models.selection.question import Question
from models.tables.dating.spacing import are_weeks_apart, usual_step
from models.tables.labelling.figure_columns import Figures
from models.tables.labelling.gathering import Part
from models.tables.labelling.records import Records, count_groups
from models.tables.layouts.titles import issue_date, subject_of

FEWEST_TO_COMPARE = 3  # one or two figures may agree, or differ, by chance
LARGEST_REVISION = 0.1  # of the shared total. More would let in the next town's table


@dataclass(frozen=True)
class Joined:
    positions: Indices  # of each group of rows on each axis but the last
    values: Array  # by group, date and column
    per_cent_signs: Array  # how many there are, by group and column


def week_dates_of(part: Part) -> str:
    return "start" if part.in_weeks else part.reading.options.week_dates or part.roles.week_dates


def dated_alike(parts: Sequence[Part]) -> Sequence[Part]:
    """Where only some files give each week by its last day, those go by its first."""
    if len(parts) > 1:
        _check_alike(parts)
    if len({*map(week_dates_of, parts)}) == 1:
        return parts
    return [
        replace(part, when=[moved(when, -6) for when in part.when], in_weeks=True)
        if week_dates_of(part) == "end"
        else part
        for part in parts
    ]


def join_files(
    records: Records, rows: Indices, figures: Figures, axes: list[str], notes: list[str]
) -> Joined:
    """`rows` are the records to use. The order in which the files were given does not matter."""
    groups, parts = records.groups(axes), records.parts
    shape = (count_groups(groups), len(records.dates), len(figures.columns))
    if np.prod(shape) > MOST_VALUES:
        reason = _("This table has over {most} values. Keep only some of its rows, or one column.")
        raise Question(reason.format(most=f"{MOST_VALUES:,}"), "where")
    values, origins = np.full(shape, NO_ROW), np.zeros(shape[:2], dtype=np.int32)
    by_file = np.split(rows, np.searchsorted(records.file[rows], range(1, len(parts))))
    lateness = [_lateness(records, figures, file, own) for file, own in enumerate(by_file)]
    order = [
        (late, _numbers_in(p.file_name), p.file_name)
        for late, p in zip(lateness, parts, strict=True)
    ]
    overlaps, revised = set[int](), list[str]()
    for file in sorted(range(len(parts)), key=order.__getitem__):
        own = by_file[file]
        at, fresh = (groups[own], records.date[own]), figures.values[own]
        overlaps.update(at[1][(values[at] != NO_ROW).any(axis=1)].tolist())
        if parts[file].roles.is_line_list:
            drop_reissued(values[0, :, 0], at[1], records.dates)
        if parts[file].in_weeks and isinstance(records.dates[0], int):
            alone = np.full(shape, NO_ROW)
            alone[at] = fresh
            _check_one_year(values[..., : figures.needed], alone[..., : figures.needed], records)
        before = values[at]
        values[at], differs = overlaid(before, fresh)
        for row, column in np.argwhere(differs[:, : figures.needed]):
            when, other = records.dates[at[1][row]], origins[at[0][row], at[1][row]]
            if other != file and lateness[other] == lateness[file]:
                _check_numbered(parts[other].file_name, parts[file].file_name, when)
            revised.append(
                f"{when}: {plain(before[row, column], 8)} → {plain(fresh[row, column], 8)}"
            )
        origins[at] = file
    if len(parts) > 1:
        notes += _about_joining(records, len(overlaps), revised)
    firsts = np.unique(groups, return_index=True)[1]
    positions = np.array([records.labels(name)[0][firsts] for name in axes], dtype=np.int64)
    signs = np.zeros((shape[0], shape[2]))
    if figures.has_per_cent_sign.any():
        np.add.at(signs, groups, figures.has_per_cent_sign)
    return Joined(positions.reshape(len(axes), len(firsts)).T, values, signs)


def overlaid(earlier: Array, later: Array) -> tuple[Array, Mask]:
    """A blank never takes the place of a figure. Also returns where two figures differ."""
    is_taken = np.isfinite(later) | (earlier == NO_ROW)
    differs = np.isfinite(earlier) & np.isfinite(later) & (earlier != later)
    return np.where(is_taken, later, earlier), differs


def drop_reissued(counts: Array, later: Indices, dates: Sequence[When]) -> None:
    """A line list either goes on from the last, or is the whole list again."""
    known = np.flatnonzero(counts != NO_ROW)
    if not len(known) or later.min() > known[-1] or later.max() < known[0]:
        return
    first, last, restart = (ordinal(dates[n]) for n in (known[0], known[-1], later.min()))
    # A list that is issued again may have lost its earliest cases, but not most of its span.
    if restart > first + (last - first) // 4:
        reason = _(
            "These lists of cases overlap in part, so a case could be counted twice or not at all. "
            "Put them in one table."
        )
        raise InputError(reason)
    counts[later.min() : later.max() + 1] = NO_ROW


def is_next_year(old: Array, new: Array, weeks: Sequence[When]) -> bool:
    """Whether bare week numbers, a column for each, start again with other figures."""
    numbers = np.array([*map(ordinal, weeks)])
    ours, theirs = (numbers[np.isfinite(each).any(axis=0)] for each in (old, new))
    if ours.max(initial=0) < 50 or not len(theirs) or (theirs[0] > 1 and theirs[-1] > 26):
        return False
    is_compared = np.isfinite(old) & np.isfinite(new) & ((old != 0) | (new != 0))
    earlier, later = old[is_compared], new[is_compared]
    is_far = np.abs(earlier - later).sum() > LARGEST_REVISION * np.maximum(earlier, later).sum()
    is_few = is_compared.any(axis=0).sum() < FEWEST_TO_COMPARE
    return bool(2 * np.sum(earlier == later) < len(later) and (is_far or is_few))


def _check_one_year(so_far: Array, latest: Array, records: Records) -> None:
    """The file that reaches furthest comes last, though it may be last year's."""
    new, old = (each.swapaxes(1, 2).reshape(-1, len(records.dates)) for each in (so_far, latest))
    if is_next_year(old, new, records.dates):
        reason = _(
            "These files seem to be of different years, but their weeks have only numbers. "
            "Add a column for the year, or open each year apart."
        )
        raise InputError(reason)


def _about_joining(records: Records, overlaps: int, revised: list[str]) -> list[str]:
    parts = records.parts
    years = {part.reading.options.year for part in parts}
    gaps = (ordinal(b) - ordinal(a) for a, b in pairwise(records.dates))
    # Put in one year, December and January lie over half a year apart.
    if len(years) == 1 and years != {""} and max(gaps, default=0) > 180:
        raise InputError(
            _("These files give no year, and seem to span New Year. Join each year apart.")
        )
    notes = [_("{count} files were joined by date.").format(count=len(parts))]
    if len(subjects := {subject_of(part.title): part.file_name for part in parts}) > 1:
        note = _("The titles differ, so check that these count the same thing: {names}.")
        notes.append(note.format(names=listing(subjects.values(), 3)))
    if overlaps:
        note = _("The files overlap. Dates that are in more than one: {count}.")
        notes.append(note.format(count=overlaps))
    if revised:
        note = _("Revised by a later file, whose figure was kept: {count} ({changes}).")
        notes.append(note.format(count=len(revised), changes=listing(revised, 3)))
    return notes


def _lateness(records: Records, figures: Figures, file: int, rows: Indices) -> tuple[int, date]:
    known = records.date[rows][np.isfinite(figures.values[rows, : figures.needed]).any(axis=1)]
    issued = issue_date(records.parts[file].title) if len(known) else None
    return known.max(initial=-1), issued or date.min


def _numbers_in(name: str) -> list[int]:
    return [int(digits) for digits in re.findall(r"[0-9]{1,20}", name)]


def _check_numbered(one: str, other: str, when: When) -> None:
    if one == other or re.sub(r"\d+", "", one) != re.sub(r"\d+", "", other):
        reason = _(
            "“{one}” and “{other}” give different figures for {date}, and nothing in them says "
            "which is the later. Leave one out."
        )
        raise InputError(reason.format(one=one, other=other, date=when))


def _check_alike(parts: Sequence[Part]) -> None:
    def form(part: Part) -> str:
        dates = {*part.when}
        if part.roles.is_line_list:
            return "list"
        if not isinstance(part.when[0], date):
            return "numbered"
        if part.in_weeks or are_weeks_apart(dates, is_hinted=False):
            return "weeks"
        return "days" if len(dates) > 1 and usual_step(dates) < 7 else ""

    forms = {name: part.file_name for part in parts if (name := form(part))}
    has_dates = any(isinstance(part.when[0], date) for part in parts)
    if len(forms) > 1 or ("numbered" in forms and has_dates):
        reason = _("{names} do not count alike: days, weeks, numbers and lists cannot be joined.")
        raise InputError(reason.format(names=listing(forms.values(), 2, 200)))
    if len({part.reading.options.weeks for part in parts} - {""}) > 1:
        raise Question(_("Some files seem to have ISO weeks, and others MMWR weeks."), "weeks")
    if unplaced := [part.file_name for part in parts if not part.roles.time.name]:
        raise InputError(_("“{name}” has no dates to join it by.").format(name=unplaced[0]))
