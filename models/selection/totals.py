"""Finds the group that is the total of others."""

import re
from collections.abc import Sequence
from itertools import product

import numpy as np

from models.base.arrays import Array
from models.project.table import Axis

TOTAL = re.compile(
    r"^(all([ _].+)?|(grand |sub)?totals?|sum|overall|both( sexes)?|world|national|(ins)?gesamt"
    r"|総数|(総|合|小|男女合?)?計|全(国|体|県|年齢|年代))$",
    re.IGNORECASE,
)
# These three bound the work: the largest dates tell most, and subsets double with each group.
_MOST_DATES = 60
_EVERY_SUBSET_UP_TO = 10
_RUNS_UP_TO = 400


def is_total(axis: Axis, label: str) -> bool:
    """One that only a later file brought is known by its name."""
    return label == axis.total or (axis.total is None and bool(TOTAL.match(label)))


def total_of(labels: Sequence[str], values: Array, *, exactly: bool = False) -> str | None:
    """`values` has a row for each label. The numbers come first, and then the words."""
    found = total_among(values, exactly=exactly)
    return next(filter(TOTAL.match, labels), None) if found is None else labels[found]


def total_among(values: Array, *, exactly: bool = False) -> int | None:
    """The largest row whose values are those of other rows added up, date after date."""
    values = np.where(np.isfinite(values), values, 0)
    values = values[:, np.argsort(-values.sum(axis=0))[:_MOST_DATES]]
    largest: list[int] = np.argsort(-values.sum(axis=1), kind="stable").tolist()
    whole = values[largest[0]]
    rest = values.sum(axis=0) - whole
    parts = np.count_nonzero(values.any(axis=1)) - 1
    # The nation beside its regions, and perhaps their districts too.
    for levels in (1, 2, 3):
        if parts >= 2 * levels and _is_no_accident(whole, rest / levels, 1):
            return largest[0]
    # A total often holds a few of unknown place or age, and published parts are rounded.
    is_near = (rest <= 1.02 * whole + 1) & (rest >= 0.9 * whole - 1)
    if not exactly and parts >= 2 and np.count_nonzero(whole > 20) >= 4 and is_near.mean() >= 0.9:
        return largest[0]
    for index in largest[:_RUNS_UP_TO]:
        sums = _sums_of_others(values, index)
        if len(sums):
            best = sums[np.abs(sums - values[index]).sum(axis=1).argmin()]
            if _is_no_accident(values[index], best, 16 * len(sums) * len(values)):
                return index
    return None


def _sums_of_others(values: Array, index: int) -> Array:
    """Every set of two or more, or among many groups, every run just before or after this one."""
    others = np.delete(values, index, axis=0)
    others = others[others.any(axis=1)]
    if len(others) <= _EVERY_SUBSET_UP_TO:
        sets = [taken for taken in product((0, 1), repeat=len(others)) if sum(taken) >= 2]
        sums: Array = np.reshape(sets, (len(sets), len(others))) @ others
        return sums
    runs = (values[index + 1 :], values[:index][::-1])
    return np.concatenate([run.cumsum(axis=0)[np.cumsum(run.any(axis=1)) >= 2] for run in runs])


def _is_no_accident(total: Array, parts: Array, tries: int) -> bool:
    """Two counts near n are equal by chance about once in 2√n tries."""
    equal = np.isclose(total, parts, rtol=1e-6, atol=1e-9)
    telling = total > 0
    # One date in five may differ, so that a few corrected figures do not hide a total.
    if np.count_nonzero(equal & telling) < 0.8 * np.count_nonzero(telling):
        return False
    return bool(np.log(2 * np.sqrt(total[equal & telling])).sum() > np.log(3 * tries))
