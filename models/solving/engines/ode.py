"""Integrates declared flows by series, then LSODA, restarting wherever a lever jumps or bends."""

import math
import warnings
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import msgspec
import numpy as np
from msgspec.structs import replace
from scipy.integrate import ODEintWarning, odeint
from scipy.linalg.lapack import dgeev

from models.base.arrays import Array
from models.base.errors import SolveError
from models.base.i18n import _
from models.base.progress import Progress, unwatched
from models.declaring import formulas
from models.declaring.age_split import SplitModel, as_run
from models.declaring.declaration import Model
from models.project.history import History
from models.project.scenario import Scenario
from models.project.schedule import Schedule, Stretch
from models.solving.engines.derivative import Derivative, binder
from models.solving.engines.group_derivative import FEWEST_GROUPS, by_matrices
from models.solving.engines.power_series import by_power_series
from models.solving.engines.raw_run import Run

RELATIVE_TOLERANCE = 1e-9
_LONGEST_STRETCH = 1000  # days between chances to report progress
_ARRIVALS, _DEPTH = -2, -1

# Each status is checked below, and becomes a SolveError.
warnings.filterwarnings("ignore", category=ODEintWarning)


class _Path(NamedTuple):
    rows: Array  # the integrator's state at the start of each day
    new_infections: Array  # by day and group; it has one row fewer
    growth_rate: float


def run_ode(model: Model, scenario: Scenario, progress: Progress) -> Run:
    model = as_run(model, scenario)
    schedule = model.schedule(scenario)
    past = _past(model, msgspec.msgpack.encode(_before_today(scenario))) if scenario.today else None
    # One day more than is shown, for the flows during the last day.
    path = _path(model, scenario, schedule, scenario.days + 1, past, progress)
    rows, size = path.rows[:-1], len(model.compartments)
    people = rows[:, :size]
    if rows[:, _DEPTH].any():
        people[:, _infected_places(model)] *= np.exp(rows[:, _DEPTH:])
    new_infections = path.new_infections if model.groups else path.new_infections[:, 0]
    rt = _rt(model, scenario, schedule, people)
    return Run(people, new_infections, rt, path.growth_rate, net_arrivals=rows[:, _ARRIVALS])


def _before_today(scenario: Scenario) -> Scenario:
    """Without what cannot change the past, so that copies and drags share one solve of it."""
    history = History(series="", today=scenario.today)
    return replace(
        scenario,
        name="",
        days=0,
        interventions=(),
        burden=None,
        ranges={},
        visible=True,
        history=history,
    )


@lru_cache(maxsize=4)
def _past(model: Model, encoded: bytes) -> _Path:
    scenario = msgspec.msgpack.decode(encoded, type=Scenario)
    return _path(model, scenario, model.schedule(scenario), scenario.today, None, unwatched)


def _path(
    model: Model,
    scenario: Scenario,
    schedule: Schedule,
    last: int,
    past: _Path | None,
    progress: Progress,
) -> _Path:
    numbers, initial = scenario.numbers, model.initial_state(scenario)
    infected, counters = _infected_places(model), slice(len(initial), _ARRIVALS)
    one_case = min(1.0, sum(initial[name] for name in model.infected) or 1.0)
    floor = 1e-6 * one_case
    rows = np.zeros((last + 1, len(initial) + (model.groups or 1) + 2))
    rows[0, : len(initial)] = [*initial.values()]
    tolerances = np.full(rows.shape[1], RELATIVE_TOLERANCE * one_case)
    tolerances[infected] = RELATIVE_TOLERANCE * floor * 1e-3  # in effect, relative only
    tolerances[_DEPTH] = RELATIVE_TOLERANCE

    new_infections, restarts = np.zeros((last, model.groups or 1)), _restarts(schedule, last)
    if past:
        known, growth_rate = len(past.new_infections), past.growth_rate
        rows[: known + 1], new_infections[:known] = past.rows, past.new_infections
    else:
        at_first = binder(model)(schedule.stretch_from(0), 0, floor, **numbers)
        growth_rate = _growth_rate(at_first, rows[0], infected)
        stretches = _stretches(schedule, restarts, last, progress)
        # It stops well above the floor, where LSODA can take over with a depth of 0.
        days = by_power_series(model, numbers, stretches, initial, last, one_case, 100 * floor)
        known = len(days)
        rows[1 : known + 1, :_DEPTH], new_infections[:known] = days, days[:, len(initial) : -1]
    state = rows[known].copy()
    left = [time for time in restarts if time > known] if known < last else []
    for stretch, start, stop in _stretches(schedule, [known, *left], last, progress):
        derivative = binder(model)(stretch, start, floor, **numbers)
        if isinstance(model, SplitModel) and model.groups >= FEWEST_GROUPS and stretch.is_steady:
            derivative = by_matrices(model, stretch, numbers, floor, derivative)
        # A ramp or a point of transmission can end between two days.
        first_day, reach = math.floor(start), min(stop, last)
        times = np.arange(first_day, math.ceil(reach) + 1.0)
        times[0], times[-1] = start, reach
        # Counting from 0 again keeps a trickle of infections from being lost in rounding.
        state[counters] = 0.0
        path = _integrate(derivative, state, times, tolerances, stop)
        rows[first_day + 1 : first_day + len(times)] = path[1:]
        counted = path[:, counters]
        new_infections[first_day : first_day + len(times) - 1] += counted[1:] - counted[:-1]
        state = path[-1]
    return _Path(rows, new_infections, growth_rate)


def _stretches(
    schedule: Schedule, restarts: list[float], last: int, progress: Progress
) -> Iterator[tuple[Stretch, float, float]]:
    for start, stop in pairwise(restarts):
        progress(start / last)
        yield schedule.stretch_from(start), start, stop


def _infected_places(model: Model) -> list[int]:
    return [model.compartment_names.index(name) for name in model.infected]


def _restarts(schedule: Schedule, last: int) -> list[float]:
    """From 0 to the first restart at or after `last`.

    None depends on `last`, so a longer run takes the very same steps through earlier days.
    """
    times = schedule.breaks() | set(range(0, last + _LONGEST_STRETCH, _LONGEST_STRETCH))
    beyond = min(time for time in times if time >= last)
    return sorted(time for time in times if 0 <= time <= beyond)


def _integrate(
    derivative: Derivative, state: Array, times: Array, tolerances: Array, stop: float
) -> Array:
    if times[-1] - times[0] < 1e-9:  # two ramps that end together, but for rounding
        return np.tile(state, (len(times), 1))
    try:
        path, report = odeint(
            derivative,
            state,
            times,
            rtol=RELATIVE_TOLERANCE,
            atol=tolerances,
            tcrit=[stop],
            mxstep=100_000,
            full_output=True,
        )
        succeeded = report["message"] == "Integration successful."
    except ArithmeticError:
        succeeded = False
    if not succeeded:
        raise SolveError(
            _(
                "The solver could not follow the numbers after day {day}: they grow too large "
                "or change too fast. Use fewer days or smaller rates."
            ).format(day=math.floor(times[0]))
        )
    return np.asarray(path)


def _growth_rate(derivative: Derivative, state: Array, infected: list[int]) -> float:
    """The rate at which a small number of infected would settle into growing."""
    columns = []
    for index in infected:
        probe = state.copy()
        probe[infected] = 0.0
        probe[index] = 1.0
        change = derivative(probe, 0.0)
        columns.append(change[infected])
    if not np.isfinite(columns).all():
        return math.nan
    # The eigenvalues, straight from LAPACK: NumPy's wrapper costs 2% of a whole solve.
    real_parts, *_others = dgeev(columns, compute_vl=False, compute_vr=False)
    return float(real_parts.max())


def _rt(model: Model, scenario: Scenario, schedule: Schedule, people: Array) -> Array | None:
    if model.rt is None:
        return None
    levers = schedule.daily(scenario.days)
    values: dict[str, float | Array] = {**scenario.numbers}
    values[model.contact] = values[model.contact] * levers.contact
    if model.removal:
        values[model.removal] = values[model.removal] * levers.removal
    if isinstance(model, SplitModel):
        susceptible = people.T[[c.role == "susceptible" for c in model.compartments]]
        return model.rt_of(susceptible, values, schedule.daily_by_group(scenario.days))
    values.update(zip(model.compartment_names, np.maximum(people.T, 0.0), strict=True))
    return formulas.evaluate(model.rt, values)
