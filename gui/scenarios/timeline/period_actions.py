"""What can be done to periods, from the mouse, the keyboard and the menu alike."""

from msgspec.structs import replace

from gui.scenarios.timeline.lanes import Part
from gui.state.document import Document, State
from models.adjustable.dials import with_handle_moved
from models.base.i18n import N_, _
from models.base.tuples import with_item
from models.editing.age_edits import with_ages
from models.editing.scenario_edits import period_of_kind, without_period
from models.project.ages import Ages
from models.project.interventions import Period
from models.project.starting import aimed_periods

_EDIT_LABELS: dict[Part, str] = {
    "body": N_("Move period"),
    "start": N_("Resize period"),
    "end": N_("Resize period"),
    "handle": N_("Change strength"),
}


def adjust(document: Document, period: Period, part: Part, by: int, open_end: int) -> None:
    if part in ("body", "start"):
        by = document.scenario.horizon.allowed_move(period, by)
    if by and part == "handle":
        period = with_handle_moved(document.scenario, period, by)
    elif part != "handle":
        period = _adjusted(period, part, by, open_end)
    document.edit_period(_(_EDIT_LABELS[part]), period)


def _adjusted(period: Period, part: Part, by: int, open_end: int) -> Period:
    """`open_end` is the day at which a period with no end is taken hold of."""
    if part == "body":
        return period.shifted(by)
    end = open_end if period.end is None else period.end
    if part == "start":
        return replace(period, start=min(period.start + by, end - 1))
    if period.end is None and by >= 0:
        return period
    return replace(period, end=max(end + by, period.start + 1))


def add(document: Document, kind: type[Period], visible: tuple[float, float]) -> None:
    days = document.scenario.horizon.days_for_a_new_period(visible)
    _append(document, _("Add period"), period_of_kind(document.scenario, kind, *days))


def add_aimed(document: Document, name: str, visible: tuple[float, float], usual: Ages) -> None:
    """The scenario is split by age first, if it is not yet."""
    project, current, _selected = document.state
    if document.scenario.ages is None:
        project = with_ages(project, current, usual)
    scenario = project.scenarios[current]
    days = scenario.horizon.days_for_a_new_period(visible)
    period = aimed_periods(scenario.ages or usual, *days)[name]
    scenario = replace(scenario, interventions=(*scenario.interventions, period))
    project = replace(project, scenarios=with_item(project.scenarios, current, scenario))
    document.edit(_("Add period"), State(project, current, len(scenario.interventions) - 1))


def duplicate_period(document: Document) -> None:
    """On top of the original the two would multiply, so the copy follows on, or else is off."""
    if period := document.period:
        end = period.end
        copy = replace(period, enabled=False) if end is None else period.shifted(end - period.start)
        _append(document, _("Duplicate period"), copy)


def toggle(document: Document) -> None:
    if period := document.period:
        document.edit_period(
            _("Switch period on or off"), replace(period, enabled=not period.enabled)
        )


def delete_period(document: Document) -> None:
    if (index := document.state.selected) is not None:
        scenario = without_period(document.scenario, index)
        left = len(scenario.interventions)
        document.edit(
            _("Delete period"),
            document.state_with(scenario)._replace(selected=min(index, left - 1) if left else None),
        )


def _append(document: Document, label: str, period: Period) -> None:
    periods = document.scenario.interventions
    document.edit_periods(label, (*periods, period), len(periods))
