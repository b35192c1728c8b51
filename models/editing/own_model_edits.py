"""Edits to a user's model, and how its scenarios follow them.

An edit that leaves the model unusable is kept as its draft, and the scenarios stay as they were.
"""

from msgspec.structs import replace

from models.adjustable.inputs import inputs
from models.adjustable.quantities import key_of, with_parameter
from models.base.errors import InputError
from models.base.i18n import _
from models.base.tuples import with_item
from models.catalog import MODELS, as_declared, every_model
from models.catalog.own_models import LETTERS, declared_compartment, declared_parameter
from models.checking.model_checks import check_outline, problems_in
from models.checking.project_checks import check_project, known_curves, known_sliders
from models.declaring.parsing import names_in, with_name
from models.editing.arrows import free_name, without_arrow
from models.editing.model_change import with_model
from models.editing.scenario_edits import with_input_keys
from models.project.interventions import ParameterChange
from models.project.own_model import OwnCompartment, OwnFlow, OwnModel, OwnParameter, Role
from models.project.scenario import Project, Scenario


def with_edited_model(project: Project, own: OwnModel) -> Project:
    own = _with_named_parameters(own, _last_complete(project, own))
    check_outline(own)
    others = tuple(draft for draft in project.drafts if draft.id != own.id)
    try:
        return _applied(replace(project, drafts=others), own)
    except InputError:
        return replace(project, drafts=(*others, own))


def with_value(project: Project, index: int, own: OwnModel, name: str, value: float) -> Project:
    """For that scenario, and for any that takes the model later."""
    parameters = (replace(p, default=value) if p.name == name else p for p in own.parameters)
    project = with_edited_model(project, replace(own, parameters=(*parameters,)))
    if name not in (scenario := project.scenarios[index]).parameters:
        return project
    changed = with_parameter(scenario, name, value)
    return replace(project, scenarios=with_item(project.scenarios, index, changed))


def what_is_missing(project: Project, draft: OwnModel) -> list[InputError]:
    """In the model itself, or else for one of its scenarios."""
    try:
        _applied(project, draft)
    except InputError as error:
        return problems_in(draft) or [error]
    return []


def with_compartment(own: OwnModel, role: Role) -> OwnModel:
    """It comes last."""
    added = OwnCompartment(name=free_name(own, LETTERS[role]), role=role)
    return replace(own, compartments=(*own.compartments, added))


def without_compartment(own: OwnModel, name: str) -> OwnModel:
    """With its arrows. A formula that still counts it loses that term, if it is one of a sum."""
    for index in reversed(range(len(own.flows))):
        if name in (own.flows[index].source, own.flows[index].target):
            own = without_arrow(own, index)

    def without(rate: str) -> str:
        if name not in names_in(rate):
            return rate
        return with_name(rate, name, "0").replace(" + 0)", ")").replace("(0 + ", "(")

    return replace(
        own,
        compartments=tuple(each for each in own.compartments if each.name != name),
        flows=tuple(replace(flow, rate=without(flow.rate)) for flow in own.flows),
    )


def with_renamed(project: Project, own: OwnModel, old: str, new: str) -> Project:
    """A compartment or a parameter: in formulas, scenarios, periods, ranges and the view."""
    check_outline(renamed := _renamed(own, old, new))
    good = _last_complete(project, own)
    names = (*good.compartment_names, *good.parameter_names)
    if old not in names or new in names:  # so far only in the draft
        return with_edited_model(project, renamed)
    before, after = as_declared(good), as_declared(_renamed(good, old, new))
    keys = {f"initial.{old}": f"initial.{new}", key_of(before, old): key_of(after, new)}

    def new_name(name: str) -> str:
        return new if name == old else name

    def moved(scenario: Scenario) -> Scenario:
        periods = (
            replace(each, parameter=new_name(each.parameter))
            if isinstance(each, ParameterChange)
            else each
            for each in scenario.interventions
        )
        edited = replace(
            scenario,
            model=after.own or "",
            parameters={new_name(name): value for name, value in scenario.parameters.items()},
            initial={new_name(name): people for name, people in scenario.initial.items()},
            interventions=(*periods,),
        )
        known = inputs(edited)
        return with_input_keys(
            edited, {k: v for k in inputs(scenario) if (v := keys.get(k, k)) in known}
        )

    view = project.view
    project = replace(
        project,
        models=tuple(after.own or each if each is good else each for each in project.models),
        scenarios=tuple(moved(s) if s.model_id == own.id else s for s in project.scenarios),
        view=replace(
            view,
            hidden_curves=(*map(new_name, view.hidden_curves),),
            pinned=tuple(keys.get(k, k) for k in view.pinned),
        ),
    )
    return with_edited_model(with_known_view(project), renamed)


def _renamed(own: OwnModel, old: str, new: str) -> OwnModel:
    """What had the catalogue's label for its name keeps that label."""
    base = MODELS.get(own.based_on)

    def new_name(name: str) -> str:
        return new if name == old else name

    def compartment(each: OwnCompartment) -> OwnCompartment:
        return replace(
            each, name=new, label=each.label or _(declared_compartment(each, base).label)
        )

    return replace(
        own,
        contact=new_name(own.contact),
        removal=own.removal and new_name(own.removal),
        compartments=tuple(compartment(c) if c.name == old else c for c in own.compartments),
        parameters=tuple(
            replace(spelt_out(own, p), name=new) if p.name == old else p for p in own.parameters
        ),
        flows=tuple(
            OwnFlow(
                source=f.source and new_name(f.source),
                target=f.target and new_name(f.target),
                rate=with_name(f.rate, old, new),
            )
            for f in own.flows
        ),
    )


def spelt_out(own: OwnModel, parameter: OwnParameter) -> OwnParameter:
    """With all that it has from the catalogue written into it, so that some can be changed."""
    known = declared_parameter(parameter, MODELS.get(own.based_on))
    if known.is_users:
        return parameter
    return replace(parameter, label=_(known.label), unit=_(known.unit), usual=known.usual)


def _last_complete(project: Project, own: OwnModel) -> OwnModel:
    return next(each for each in project.models if each.id == own.id)


def _with_named_parameters(own: OwnModel, before: OwnModel) -> OwnModel:
    """A new name in a formula becomes one, and one that nothing uses any more goes."""
    used = dict.fromkeys(name for flow in own.flows for name in names_in(flow.rate))
    known = {"N", *own.compartment_names, *own.parameter_names}
    lost = {p.name: p for p in before.parameters}  # in a slip that has been typed over
    new = (lost.get(n, OwnParameter(name=n, default=1.0)) for n in used if n not in known)
    kept = (p for p in own.parameters if p.name in used or p.name == own.contact)
    return replace(
        own, parameters=(*kept, *new), removal=own.removal if own.removal in used else None
    )


def _applied(project: Project, own: OwnModel) -> Project:
    for problem in problems_in(own):
        raise problem
    model = as_declared(own)

    def moved(scenario: Scenario) -> Scenario:
        """People stay under their compartment's name, whatever its role now is."""
        initial = {
            n: p
            for n, p in scenario.initial.items()
            if n in model.compartment_names and n != model.susceptible
        }
        return with_model(scenario, model, initial)

    applied = replace(
        project,
        models=tuple(own if each.id == own.id else each for each in project.models),
        scenarios=tuple(moved(s) if s.model_id == own.id else s for s in project.scenarios),
    )
    check_project(applied := with_known_view(applied), earlier=project)
    return applied


def with_known_view(project: Project) -> Project:
    models, view = every_model(project), project.view
    curves, sliders = known_curves(models), known_sliders(models)
    hidden = tuple(name for name in view.hidden_curves if name in curves)
    pinned = tuple(key for key in view.pinned if key in sliders)
    return replace(project, view=replace(view, hidden_curves=hidden, pinned=pinned))
