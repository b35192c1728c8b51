"""From the columns that tell rows apart to a table's axes: what each lists, and its total."""

from itertools import permutations

import numpy as np
from msgspec.structs import replace

from models.base.arrays import Array
from models.project.table import AGE, ALIAS, COLUMNS, PLACE, SEX, SUBJECT, Axis
from models.selection.adding import are_case_records
from models.selection.measures import SENTINELS
from models.selection.totals import TOTAL, total_among, total_of
from models.tables.cells import words
from models.tables.labelling.figure_columns import Figures
from models.tables.labelling.groupings import are_names, find_redundant_labels
from models.tables.labelling.meanings import names_a_measure
from models.tables.labelling.records import Records, count_groups
from models.tables.labelling.topics import topic_of
from models.tables.layouts.block import Block

_POPULATION = words.any_case(
    r"(?<![a-z])pop(?![a-z])|popula[tcç]|poblaci|inhabitants|einwohner|bevölkerung|人口"
)


def without_persons(records: Records, groupings: list[str], counts: Array) -> list[str]:
    """Records of cases, in which like cases share a row, keep no age, sex or second date."""
    known = counts[np.isfinite(counts)]
    slots = count_groups(records.groups(groupings)) * len(records.dates)
    if not (len(known) and are_case_records(known, slots)):
        return groupings

    def is_kept(name: str) -> bool:
        labels = records.labels(name)[1]
        topic = topic_of(name, labels)
        is_named = are_names([*filter(None, labels)]) or words.IDENTIFIER.search(name)
        if name in records.filters or (topic not in (AGE, SEX) and (topic or is_named)):
            return True
        return _total(records, name, counts, exactly=False) is not None

    return [*filter(is_kept, groupings)]


def find_axes(records: Records, groupings: list[str], figures: Figures, block: Block) -> list[Axis]:
    """`block` is the leading file's. The last axis is that of the columns."""
    redundant = find_redundant_labels(records, groupings)
    within = _nesting(records, [*groupings, *redundant], block)
    axes, counts = [], _largest_count(figures)
    for name in (*groupings, *redundant):
        labels = records.labels(name)[1]
        about = topic_of(name, labels)
        is_twin = any(name in within[other] for other in within[name] if other in groupings)
        if (
            name in redundant
            and topic_of(name, []) != SUBJECT
            and (is_twin or about in ("", SUBJECT))
        ):
            about = ALIAS
        total = _total(records, name, counts) if about not in (SUBJECT, ALIAS) else None
        axes.append(
            Axis(name=name, labels=(*labels,), about=about, within=within[name], total=total)
        )
    return [*axes, _column_axis(figures, {axis.about for axis in axes})]


def with_places_guessed(axes: list[Axis]) -> tuple[Axis, ...]:
    """The first names that nothing explains are taken for places, and so are their parts."""
    places = [axis.name for axis in axes if axis.about == PLACE]
    unknown = [a for a in axes[:-1] if not a.about and are_names([*filter(None, a.labels)])]
    places = places or [axis.name for axis in unknown[:1]]
    related = {name for axis in axes if axis.name in places for name in (axis.name, *axis.within)}
    return tuple(
        replace(axis, about=PLACE, is_guess=True)
        if axis in unknown and (axis.name in related or {*axis.within} & {*places})
        else axis
        for axis in axes
    )


def _nesting(records: Records, names: list[str], block: Block) -> dict[str, tuple[str, ...]]:
    """A town's name is found under one region, where an age is found under all of them."""
    within = dict.fromkeys(names, tuple[str, ...]())
    if len(names) < 2 or all(len(records.labels(name)[1]) == 1 for name in names):
        return within
    if records.filters and {*names} <= {*block.header}:
        combinations = block.combinations(names)
    else:
        firsts = np.unique(records.groups(names), return_index=True)[1]
        columns = (
            np.array(labels)[numbers[firsts]] for numbers, labels in map(records.labels, names)
        )
        combinations = set(zip(*columns, strict=True))
    for (one, name), (other, parent) in permutations(enumerate(names), 2):
        pairs = {(each[one], each[other]) for each in combinations if each[one]}
        labels, parents = (len({pair[n] for pair in pairs} - {""}) for n in (0, 1))
        # Namesakes put a few towns under two regions. Ages would make every possible pair.
        if parents > 1 and len(pairs) - labels < 0.25 * labels * (parents - 1):
            within[name] += (parent,)
    return within


def _total(records: Records, name: str, counts: Array, *, exactly: bool = True) -> str | None:
    numbers, labels = records.labels(name)
    if len(labels) < 2:
        return None
    sums = np.zeros((len(labels), len(records.dates)))
    np.add.at(sums, (numbers, records.date), np.where(np.isfinite(counts), counts, 0))
    return total_of(labels, sums, exactly=exactly)


def _largest_count(figures: Figures) -> Array:
    """A total shows best in it, and not at all in a rate."""
    known = np.where(np.isfinite(figures.values), figures.values, 0)[:, : figures.needed]
    sums = known.sum(axis=0)
    # These repeat on every date, so one place that equals two others would pass for their total.
    is_fixed = np.array([bool(SENTINELS.search(n) or _POPULATION.search(n)) for n in figures.asked])
    has_counts = (~is_fixed & (sums > 0) & (known % 1 == 0).all(axis=0)).any()
    return figures.values[:, np.argmax(np.where(is_fixed & has_counts, 0, sums))]


def _column_axis(figures: Figures, taken: set[str]) -> Axis:
    """Its headings are subjects, unless they are all of one topic, or add up to one of them."""
    entries = [name for name in figures.asked if not SENTINELS.search(name)]
    about, total = topic_of("", entries, share=1), next(filter(TOTAL.match, entries), None)
    if not about and total and len(entries) > 2:
        values = figures.values[:, [*map(figures.columns.index, entries)]].T
        about = PLACE if total_among(values) == entries.index(total) else ""
    if len(entries) < 2 or about in (SUBJECT, "", *taken) or any(map(names_a_measure, entries)):
        return Axis(name=COLUMNS, labels=(*figures.columns,))
    return Axis(name=COLUMNS, labels=(*figures.columns,), about=about, total=total)
