"""Turns declared flows into one flat Python function, which is what makes a solve fast.

The state is the compartments, then infections so far, net arrivals so far, and `depth`.

A long lockdown can take the infected below the smallest float, from where the mathematics
still brings a second wave. So the infected are stored divided by e^depth. While they are well
above `floor`, depth stays 0. Below it, further decline is booked in depth instead, and is
paid back on the way up. The equations are the same; only their scaling changes.
"""

import math
from collections.abc import Callable, Iterable
from functools import cache
from typing import cast

from models.arrays import Array
from models.declaration import VACCINATION, Model

Derivative = Callable[[Array, float], tuple[float, ...]]

_TEMPLATE = """
def bind(_stretch, _floor, N, {parameters}):
    _steady = {levered}
    _changing, _at = bool(_stretch.changing), _stretch.at
    _base_contact, _base_removal = {contact}, {removal}

    def derivative(_state, _time):
        {compartments}, _, _, _depth = _state.tolist()
        if _changing:
            _contact, _removal, vaccination = _at(_time)
            {contact}, {lever} = _base_contact * _contact, _base_removal * _removal
        else:
            {contact}, {lever}, vaccination = _steady
        # Flows are linear in the infected long before this scale, so it need go no lower.
        _scale = _exp(_depth) if _depth > -300.0 else 5e-131
        _stored = {stored}
        {body}
        _sinking = _floor * ({growth}) / (_stored * (_floor + _stored) or 1.0)
        return {changes}, {infections}, {arrivals}, _sinking

    return derivative
"""


@cache
def binder(model: Model) -> Callable[..., Derivative]:
    """`binder(model)(stretch, floor, **numbers)` is the right-hand side during that stretch."""
    namespace: dict[str, object] = {"_exp": math.exp, "__builtins__": {"bool": bool}}
    exec(compile(_source(model), f"<{model.id}>", "exec"), namespace)
    return cast("Callable[..., Derivative]", namespace["bind"])


def _source(model: Model) -> str:
    flows = model.flows
    if model.can_vaccinate:
        flows += (VACCINATION,)
    named = {f"_flow{index}": flow for index, flow in enumerate(flows)}

    def net(place: str | None) -> str:
        gains = _sum(name for name, flow in named.items() if flow.target == place)
        return " - ".join([gains, *(name for name, flow in named.items() if flow.source == place)])

    body = [f"{name} = _stored_{name} * _scale" for name in model.infected]
    body += [f"{name} = {flow.rate}" for name, flow in named.items()]
    body += [f"_change_{name} = ({net(name)}) / _scale" for name in model.infected]
    return _TEMPLATE.format(
        parameters=", ".join(parameter.name for parameter in model.parameters),
        levered=f"{model.contact} * _stretch.steady.contact, "
        f"{model.removal or 0} * _stretch.steady.removal, 0.0",
        contact=model.contact,
        removal=model.removal or 0,
        lever=model.removal or "_",
        compartments=", ".join(
            f"_stored_{c.name}" if c.infected else c.name for c in model.compartments
        ),
        stored=_sum(f"_stored_{name}" for name in model.infected),
        body="\n        ".join(body),
        growth=_sum(f"_change_{name}" for name in model.infected),
        changes=", ".join(
            f"_change_{c.name} - _stored_{c.name} * _sinking" if c.infected else net(c.name)
            for c in model.compartments
        ),
        infections=_sum(name for name, flow in named.items() if model.is_infection(flow)),
        arrivals=f"-({net(None)})",
    )


def _sum(terms: Iterable[str]) -> str:
    return " + ".join(terms) or "0.0"
