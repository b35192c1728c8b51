"""Splitting scenarios by age, and joining them again."""

from contextlib import suppress

import numpy as np
from msgspec.structs import replace

from models.base.arrays import Array
from models.base.errors import InputError
from models.base.i18n import _
from models.base.numbers import parse_number
from models.editing.disease_choice import infections_by_group, with_ages_of_disease
from models.editing.scenario_edits import without_holidays
from models.project.ages import Ages, ByGroup, Matrix, head_count
from models.project.scenario import Project, Scenario


def with_ages(project: Project, index: int, ages: Ages | None) -> Project:
    """Scenarios of the same people change together, or they could not be compared."""
    edited = project.scenarios[index]
    people = edited.model, edited.population, edited.ages
    scenarios = (
        _regrouped(each, ages) if (each.model, each.population, each.ages) == people else each
        for each in project.scenarios
    )
    return replace(project, scenarios=tuple(scenarios))


def _regrouped(scenario: Scenario, ages: Ages | None) -> Scenario:
    """Numbers that were given for each of the old groups become totals and means."""
    old, burden, history = scenario.ages, scenario.burden, scenario.history
    if old and ages and old.groups == ages.groups:
        return replace(scenario, ages=ages)

    def mean(share: ByGroup, weights: Array | float = 1.0) -> float:
        if not isinstance(share, tuple):
            return share
        return min(1.0, float(f"{np.dot(share, weights * infections_by_group(scenario)):.3g}"))

    if burden:
        symptomatic = mean(burden.symptomatic)
        ill = np.divide(burden.symptomatic, symptomatic or 1)  # the other two are shares of them
        burden = replace(
            burden,
            symptomatic=symptomatic,
            hospitalised=mean(burden.hospitalised, ill),
            fatality=mean(burden.fatality, ill),
        )
    initial: dict[str, ByGroup] = {
        name: head_count(people) for name, people in scenario.initial.items()
    }
    if not ages:  # school holidays come and go with the schools
        scenario = without_holidays(scenario)
        history = history and replace(history, holidays_until=0)
    regrouped = replace(scenario, ages=ages, burden=burden, initial=initial, history=history)
    return with_ages_of_disease(regrouped)


def pasted_matrix(text: str, size: int) -> Matrix:
    """Cells from a spreadsheet, with or without a row and a column of headings."""
    lines = [line for line in text.splitlines() if line.strip()]
    separator = next((mark for mark in "\t;," if mark in text), None)
    rows = [line.split(separator) for line in lines]
    if len(rows) == size + 1 and all(len(cells) == size + 1 for cells in rows[1:]):
        # A matrix of one group too many must not pass for one with headings.
        with suppress(InputError):
            parse_number(rows[-1][0])
            rows = []
        rows = [cells[1:] for cells in rows[1:]]
    if {len(rows), *map(len, rows)} != {size}:
        reason = _("Must have {size} rows of {size} numbers: one for each group.")
        raise InputError(reason.format(size=size))
    return tuple(tuple(map(parse_number, cells)) for cells in rows)
