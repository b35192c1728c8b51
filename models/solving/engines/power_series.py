"""Steps of whole days by Taylor series, for as long as a run is plain enough.

Each flow is a constant times one or two compartments, so the series follows from a recurrence.
Unlike LSODA it loses nothing at a restart, of which twenty periods make forty.
"""

import struct
from collections.abc import Callable, Iterable
from functools import cache
from typing import cast

import numpy as np
from numpy.typing import NDArray

from models.base.arrays import Array
from models.declaring import formulas
from models.declaring.declaration import Model
from models.project.schedule import Stretch
from models.solving.engines.group_derivative import FEWEST_GROUPS

_ORDER = 18
_TOLERANCE = 1e-10  # for each of the last two terms; the error lies in the terms after them
_LONGEST_STEP = 16
_POWERS = np.arange(_LONGEST_STEP + 1.0)[:, None] ** np.arange(_ORDER + 1)

# S_3 is the coefficient of t³ in S. `_new0` counts a group's infections within a step, and
# `_came` net arrivals. With ages, `met_0` is a factor like a compartment: see age_split.py.
_TEMPLATE = """
def advance(_state, _days, _stop, _one_case, _fewest, _steps, _terms, {constants}):
    {state} = _state
    _day = 0
    while _day < _days and (_infected := {infected}) > _fewest:
        {recurrence}
        _step = _min(
            ({tolerance} / ({next_to_last} + 1e-99)) ** (1 / {order_less_one}),
            ({tolerance} / ({last} + 1e-99)) ** (1 / {order}),
            {longest},
            _stop - _day,
        ) // 1
        if not _step >= 1:
            break
        _steps.append(_step)
        _terms.append(_pack({terms}))
        {state} = {sums}
        _day += _step
    return ({state}), _day
"""


def by_power_series(
    model: Model,
    numbers: dict[str, float],
    stretches: Iterable[tuple[Stretch, float, float]],
    initial: dict[str, float],
    last: int,
    one_case: float,
    fewest: float,
) -> Array:
    """A row for each day done: the people at its end, its infections by group, and net arrivals.

    It stops before `last` at a lever that changes, at rates too fast for a step of a day, or when
    the `fewest` infected are left.
    """
    steps: list[float] = []
    terms: list[bytes] = []
    state, advance = (*initial.values(), 0.0), _stepper(model)
    values = numbers | dict.fromkeys(_variables(model), 1.0)
    rates = [formulas.compiled(flow.rate) for flow in model.flows]
    for stretch, first, stop in stretches:
        if not (advance and stretch.is_steady):
            break
        values[model.contact] = numbers[model.contact] * stretch.steady.contact
        if model.removal:
            values[model.removal] = numbers[model.removal] * stretch.steady.removal
        mixing = []
        if stretch.groups:
            levers = stretch.groups.steady
            mixing = levers.mixing.ravel().tolist()
            values |= {f"removal_{n}": by for n, by in enumerate(levers.removal.ravel().tolist())}
        days, constants = min(stop, last) - first, [rate(values) for rate in rates] + mixing
        state, done = advance(state, days, stop - first, one_case, fewest, steps, terms, *constants)
        if done < days:
            break
    series = np.frombuffer(b"".join(terms)).reshape(-1, len(_quantities(model)), _ORDER + 1)
    return _each_day(np.array(steps, dtype=int), series, slice(len(initial), -1))[:last]


def _each_day(steps: NDArray[np.int_], series: Array, counters: slice) -> Array:
    on_days = series @ _POWERS.T  # by step, quantity, and day within the step
    on_days[:, counters, 1:] = np.diff(on_days[:, counters])
    step, day = np.nonzero(np.arange(_LONGEST_STEP) < steps[:, None])
    return np.asarray(on_days[step, :, day + 1])


@cache
def _stepper(model: Model) -> Callable[..., tuple[tuple[float, ...], float]] | None:
    if model.groups >= FEWEST_GROUPS or not all(_is_product(model, f.rate) for f in model.flows):
        return None
    pack = struct.Struct(f"{len(_quantities(model)) * (_ORDER + 1)}d").pack
    namespace: dict[str, object] = {"_min": min, "_abs": abs, "_pack": pack, "__builtins__": {}}
    exec(compile(_source(model), f"<{model.id} as a series>", "exec"), namespace)
    return cast("Callable[..., tuple[tuple[float, ...], float]]", namespace["advance"])


def _counters(model: Model) -> list[str]:
    return [f"_new{group}" for group in range(model.groups or 1)]


def _quantities(model: Model) -> list[str]:
    return [*model.compartment_names, *_counters(model), "_came"]


def _variables(model: Model) -> list[str]:
    return [*model.compartment_names, *(f"met_{group}" for group in range(model.groups))]


def _factors(model: Model, rate: str) -> list[str]:
    return [name for name in _variables(model) if name in formulas.names_in(rate)]


def _is_product(model: Model, rate: str) -> bool:
    """Tried at arbitrary values, at which no other formula would agree."""
    factors = _factors(model, rate)
    values = {name: (2.0 + n) ** 0.37 for n, name in enumerate(sorted(formulas.names_in(rate)))}
    constant = formulas.evaluate(rate, values | dict.fromkeys(factors, 1.0))
    product = constant * np.prod([values[name] for name in factors])
    return len(factors) <= 2 and bool(np.isclose(formulas.evaluate(rate, values), product, 1e-12))


def _source(model: Model) -> str:
    people = model.compartment_names
    carried, everything = (*people, "_came"), _quantities(model)
    constants = [f"_constant{n}" for n in range(len(model.flows))]
    mixing = [f"_mixing{n}" for n in range(model.groups**2)]
    from_zero = [f"{name}_0 = 0.0" for name in _counters(model)]

    def size(order: int) -> str:
        """The infected are held to a share of their sum, however few they are."""
        infected = " + ".join(f"_abs({name}_{order})" for name in model.infected)
        others = (name for name in people if name not in model.infected)
        shares = (f"_abs({name}_{order}) / (_abs({name}_0) + _one_case)" for name in others)
        return " + ".join((f"({infected}) / _infected", *shares))

    def summed(name: str) -> str:
        return " + _step * (".join(f"{name}_{k}" for k in range(_ORDER + 1)) + ")" * _ORDER

    return _TEMPLATE.format(
        constants=", ".join(constants + mixing),
        state=", ".join(f"{name}_0" for name in carried),
        infected=" + ".join(f"{name}_0" for name in model.infected),
        recurrence="; ".join((*from_zero, *(_next_terms(model, k) for k in range(_ORDER)))),
        tolerance=_TOLERANCE,
        next_to_last=size(_ORDER - 1),
        last=size(_ORDER),
        order_less_one=_ORDER - 1,
        order=_ORDER,
        longest=float(_LONGEST_STEP),
        terms=", ".join(f"{name}_{k}" for name in everything for k in range(_ORDER + 1)),
        sums=", ".join(map(summed, carried)),
    )


def _next_terms(model: Model, order: int) -> str:
    """Statements that give the terms of the next order, from each flow's term of this one."""
    flows = {f"_flow{n}": flow for n, flow in enumerate(model.flows)}

    def term(rate: str) -> str:
        match _factors(model, rate):
            case [one, other]:
                return " + ".join(f"{one}_{k} * {other}_{order - k}" for k in range(order + 1))
            case [one]:
                return f"{one}_{order}"
        return "0.0" if order else "1.0"

    def net(gains: Iterable[str], losses: Iterable[str]) -> str:
        change = " - ".join((" + ".join(gains) or "0.0", *losses))
        return change if change == "0.0" else f"({change}) * {1 / (order + 1)!r}"

    def met(group: int) -> str:
        row = enumerate(model.spreaders, group * model.groups)
        return " + ".join(f"_mixing{n} * {name}_{order}" for n, name in row)

    def into(place: str | None) -> list[str]:
        return [name for name, flow in flows.items() if flow.target == place]

    def out_of(place: str | None) -> list[str]:
        return [name for name, flow in flows.items() if flow.source == place]

    changes = {name: net(into(name), out_of(name)) for name in model.compartment_names}
    for group, counter in enumerate(_counters(model)):
        own = (name for name, f in flows.items() if model.is_infection(f) and f.group == group)
        changes[counter] = net(own, ())
    changes["_came"] = net(out_of(None), into(None))
    return "; ".join(
        (
            *(f"met_{group}_{order} = {met(group)}" for group in range(model.groups)),
            *(f"_flow{n} = _constant{n} * ({term(f.rate)})" for n, f in enumerate(model.flows)),
            *(f"{name}_{order + 1} = {change}" for name, change in changes.items()),
        )
    )
