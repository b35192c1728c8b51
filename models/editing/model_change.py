"""Gives a scenario another model, and keeps what still applies."""

import math

from msgspec.structs import replace

from models.adjustable.inputs import inputs
from models.base.errors import InputError
from models.catalog import model_of
from models.checking.scenario_checks import check_scenario
from models.declaring.declaration import Model
from models.declaring.vocabulary import Choice, Parameter
from models.editing.scenario_edits import with_input_keys
from models.project.ages import ByGroup, head_count, times
from models.project.interventions import ParameterChange
from models.project.scenario import Scenario


def with_model(
    scenario: Scenario, model: Model, initial: dict[str, ByGroup] | None = None
) -> Scenario:
    """Keep what still applies. Periods all stay: one that cannot act is shown as inactive."""
    parameters = {p.name: _value_of(p, scenario) for p in model.parameters}
    periods = tuple(
        replace(period, enabled=False)
        if isinstance(period, ParameterChange) and period.parameter not in parameters
        else period
        for period in scenario.interventions
    )
    switched = replace(
        scenario,
        model=model.own or model.id,
        parameters=parameters,
        initial=_carried_over(scenario, model) if initial is None else initial,
        interventions=periods,
    )
    if model.contact != model_of(scenario).contact and initial is None:
        switched = _with_same_dynamics(switched, scenario)
    switched = with_input_keys(switched, {key: key for key in inputs(switched)})
    # Hidden cases and small cells leave less room for the first cases, so they shrink to fit.
    for _attempt in range(30):
        try:
            check_scenario(switched)
            break
        except InputError as error:
            if not error.field.startswith("initial"):
                raise
            cases = {n: times(p, 0.1) for n, p in switched.initial.items() if n in model.infected}
            switched = replace(switched, initial=switched.initial | cases)
    return switched


def _value_of(parameter: Parameter | Choice, scenario: Scenario) -> float | str:
    """A user's parameter may share its name with one that has other limits."""
    value = scenario.parameters.get(parameter.name, parameter.default)
    if isinstance(parameter, Choice):
        return value if value in parameter.options else parameter.default
    fits = not isinstance(value, str) and parameter.limits[0] <= value <= parameter.limits[1]
    return value if fits else parameter.default


def _carried_over(scenario: Scenario, model: Model) -> dict[str, ByGroup]:
    """Those infected or immune on day 0 go where the new model has their role."""
    initial: dict[str, ByGroup] = {}
    for name, people in scenario.initial.items():
        role = model_of(scenario).compartment(name).role
        if places := [n for n in model.named(role) if model.compartment(n).initial_label]:
            place = name if name in places else places[0]
            initial[place] = (
                head_count(initial[place]) + head_count(people) if place in initial else people
            )
    if not initial.keys() & {*model.infected}:  # they were all latent, and here nobody is
        cases = (scenario.initial.get(name, 0) for name in model_of(scenario).infected)
        count = sum(map(head_count, cases))
        initial |= dict.fromkeys(model.named("hidden", "infectious")[:1] if count else (), count)
    return initial


def _with_same_dynamics(switched: Scenario, original: Scenario) -> Scenario:
    """Between β and contacts a day, carry over the infectious period and R₀."""
    old, new = model_of(original), model_of(switched)
    parameters, r0 = dict(switched.parameters), old.r0(original.numbers)
    if old.removal and new.removal:
        fastest = new.parameter(new.removal).limits[1]
        parameters[new.removal] = min(original.numbers[old.removal], fastest)
    per_contact = new.r0({**replace(switched, parameters=parameters).numbers, new.contact: 1.0})
    if new.can_set_r0 and r0 is not None and per_contact and math.isfinite(r0 + per_contact):
        parameters[new.contact] = min(r0 / per_contact, new.parameter(new.contact).limits[1])
    return replace(switched, parameters=parameters)
