"""Tipping points, the phase plane and the endemic state, all without measures."""

import math
from dataclasses import dataclass

import numpy as np

from models.base.arrays import Array
from models.catalog import model_of
from models.declaring.declaration import Model
from models.declaring.parsing import parse
from models.project.scenario import Scenario


@dataclass(frozen=True)
class Thresholds:
    r0: float
    critical_susceptible: float  # with fewer, the infected decline
    critical_contact: float  # β, or contacts, at which Rt on day 0 is 1
    herd_immunity: float  # share of the population
    cut_needed: float  # of contact, for Rt < 1 on day 0


def has_thresholds(model: Model) -> bool:
    """They count only the susceptible as being at risk."""
    return model.is_classical and not model.reinfection_risk


def thresholds(scenario: Scenario) -> Thresholds | None:
    model, numbers = model_of(scenario), scenario.numbers
    r0, r0_per_contact = model.r0(numbers), model.r0({**numbers, model.contact: 1.0})
    if not (has_thresholds(model) and r0 and r0_per_contact and math.isfinite(r0)):
        return None
    at_risk = model.initial_state(scenario).get(model.susceptible, scenario.population)
    susceptible = at_risk / scenario.population
    rt = r0 * susceptible
    return Thresholds(
        r0=r0,
        critical_susceptible=scenario.population / r0,
        critical_contact=1 / (r0_per_contact * susceptible) if susceptible else math.inf,
        herd_immunity=max(0.0, 1 - 1 / r0),
        cut_needed=1 - 1 / rt if rt > 1 else 0.0,
    )


def overshoot(r0: float, susceptible: float, final_susceptible: float) -> float:
    """The share infected after Rt has fallen to 1."""
    return max(0.0, min(susceptible, 1 / r0) - final_susceptible)


def conserved_quantity(r0: float, susceptible: Array, infected: Array) -> Array:
    """Saito's c₀, from shares. With a latent period, `infected` is E + I."""
    return susceptible + infected - np.log(susceptible) / r0


def parametric_solution(r0: float, s0: float, i0: float, u: Array) -> tuple[Array, Array]:
    """S and the infected against u = S/S₀ (Harko, Lobo and Mak, in Saito's section 2.1)."""
    return s0 * u, i0 + s0 * (1 - u) + np.log(u) / r0


def endemic_equilibrium(scenario: Scenario) -> dict[str, float] | None:
    """Where a long run settles, if the infection persists there."""
    model = model_of(scenario)
    values = {**scenario.numbers, "R0": model.r0(scenario.numbers) or 0.0}
    for name, formula in model.equilibrium.items():
        values[name] = float(parse(formula).evaluate(values))
    state = {name: values.get(name, math.nan) for name in model.compartment_names}
    return state if all(0 < count < math.inf for count in state.values()) else None


def si_peak_time(scenario: Scenario) -> float | None:
    """When new infections are highest in SI: Midorikawa's ln n/(n + 1), in days."""
    state, beta = model_of(scenario).initial_by_role(scenario), scenario.numbers["beta"]
    if not (beta and state["infectious"] and state["susceptible"]):
        return None
    return max(0.0, math.log(state["susceptible"] / state["infectious"]) / beta)
