import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models.catalog import MODELS
from models.editing.model_change import with_model
from models.project.interventions import Removal, Vaccination
from models.project.overlay_names import OVERLAY_NAMES
from models.solving.single import solve
from models.theory import thresholds as limits
from models.theory.exact import exact_curves, exact_figures
from models.theory.final_size import (
    final_size,
    r0_from_attack_rate,
    series_far_from_one,
    series_near_one,
)
from models.theory.overlays import overlay
from models.theory.saito import Orbit
from tests.helpers import cut, isshiki, reference, replace
from tests.models.strategies import scenarios


def sir(r0, infected, gamma=0.1, **fields):
    return isshiki(
        initial={"I": 1000 * infected},
        parameters={"beta": r0 * gamma, "gamma": gamma},
        **{"days": 400} | fields,
    )


def assert_exact(scenario):
    numerical, exact = solve(scenario).compartments, exact_curves(scenario)
    assert np.abs(exact["I"] - numerical["I"]).max() <= 1e-6 * numerical["I"].max()
    for name in "SR":
        assert np.abs(exact[name] - numerical[name]).max() <= 1e-6 * scenario.population


def test_the_si_curve_and_its_peak():
    scenario = reference("si")
    assert overlay("si_curve", solve(scenario)).largest_error < 1e-6
    assert limits.si_peak_time(scenario) * 0.505 / 101 == pytest.approx(math.log(100) / 101)


def test_saitos_peak_and_final_size():
    figures = exact_figures(reference("sir_no_measures"))
    assert (figures.peak, figures.peak_time, figures.final_size) == pytest.approx(
        (478.713319317, 45.992468583, 993.044532021), abs=1e-8
    )


def test_saitos_poles():
    orbit = Orbit(1, 0.4)  # α = x·e^(−x − y) = e^(−1.4)
    assert (orbit.b_minus, orbit.b_plus) == pytest.approx((0.349904, 2.178752), abs=5e-7)


def test_q_inverts_p():
    orbit, times = Orbit(3, 1e-9), np.linspace(0, 90, 50)
    np.testing.assert_allclose(orbit.p(orbit.q(times)), times, atol=1e-10)


@settings(max_examples=150)
@given(st.floats(-1, math.log10(50)), st.floats(-10, 0), st.floats(0.02, 1))
def test_exact_and_numerical_sir_agree(log_r0, log_infected, gamma):
    assert_exact(sir(10**log_r0, 10**log_infected, gamma))


@pytest.mark.parametrize(
    "scenario",
    [
        *(
            reference(name)
            for name in ("sir_cut_80_for_40_days", "sir_deep_trough", "sir_one_day_lockdown")
        ),
        isshiki(
            cut(-5, 30, 0.5), Removal(start=20, end=70, strength=2), initial={"I": 3, "R": 200}
        ),
        isshiki(parameters={"beta": 0, "gamma": 0.1}),
        isshiki(parameters={"beta": 0.2, "gamma": 0}),
        isshiki(parameters={"beta": 0, "gamma": 0}),
        *(sir(5, 0), sir(5, 1), sir(1, 1e-10), sir(2, 0.5), sir(50, 1e-10), sir(0.1, 1e-10)),
    ],
)
def test_the_exact_solution_across_periods_and_at_its_limits(scenario):
    assert_exact(scenario)
    assert exact_figures(scenario).peak >= solve(scenario).columns["I"].max() * (1 - 1e-7)


def test_the_parametric_solution_agrees():
    curves = exact_curves(isshiki())
    _s, infected = limits.parametric_solution(5, 0.997, 0.003, curves["S"] / 997)
    np.testing.assert_allclose(infected * 1000, curves["I"], rtol=1e-9)


@pytest.mark.parametrize("name", ["sir_no_measures", "seir_burden", "hidden_eta_10", "hidden_seir"])
def test_one_wave_models_conserve_a_quantity_and_reach_the_final_size(name):
    scenario = replace(reference(name), interventions=(), days=2000)
    model, result = MODELS[scenario.model], solve(scenario)
    s, i = (
        result.columns["S"] / scenario.population,
        model.total_infected(result.compartments) / scenario.population,
    )
    r0 = model.r0(scenario.numbers)
    assert np.ptp(limits.conserved_quantity(r0, s, i)) < 1e-7
    assert result.cumulative_infections[-1] / scenario.population == pytest.approx(
        final_size(r0, s[0], i[0])
    )


@pytest.mark.parametrize(("r0", "size"), [(1.4, 0.511011), (2.5, 0.892645), (2 * math.log(2), 0.5)])
def test_the_classic_final_size_and_its_inverse(r0, size):
    assert final_size(r0) == pytest.approx(size, abs=5e-7)
    assert r0_from_attack_rate(final_size(r0)) == pytest.approx(r0)


def test_no_outbreak_below_the_threshold():
    assert final_size(1) == final_size(0.3) == 0


def test_the_two_series():
    assert series_near_one(np.array(1.4)) == pytest.approx(0.511000, abs=5e-7)
    assert series_far_from_one(np.array(2.5)) == pytest.approx(0.893235, abs=5e-7)


def test_kermack_and_mckendrick_is_good_only_near_1():
    def error(r0):
        result = solve(sir(r0, 1e-5, days=4000))
        return overlay("kermack_mckendrick", result).largest_error / result.columns["R"][-1]

    assert error(1.02) < 0.02
    assert error(3) > 0.4


@pytest.mark.parametrize(("r0", "stray", "s_error"), [(1.5, 0.4, 3.6), (2, 1.5, 9.5), (3, 5.2, 23)])
def test_midorikawas_approximation_reports_its_true_error(r0, stray, s_error):
    found = overlay("midorikawa", solve(sir(r0, 0.01)))
    assert round(np.abs(sum(found.curves.values()) - 1000).max() / 10, 1) == stray
    assert float(f"{found.largest_error / 10:.2g}") == s_error


def test_early_growth_is_the_whole_of_the_exponential_model():
    result = solve(reference("exponential"))
    assert overlay("exponential", result).largest_error < 1e-6 * result.columns["I"].max()


@pytest.mark.parametrize(
    ("name", "scenario", "reason"),
    [
        ("exact", isshiki(cut(5, 9, 0.5, ramp=2)), "ramp"),
        ("exact", isshiki(Vaccination(start=1, end=5, coverage=0.5, efficacy=1)), "vaccination"),
        ("exact", reference("seirs"), "only the basic SIR"),
        ("midorikawa", sir(0.9, 0.01), "above 1"),
        ("kermack_mckendrick", isshiki(cut(5, 9, 0.5)), "constant rates"),
    ],
)
def test_an_overlay_that_does_not_apply_says_why(name, scenario, reason):
    found = overlay(name, solve(scenario))
    assert reason in found.why_not
    assert not found.curves


@given(st.sampled_from(["sir", "sir", "si", "royama"]).flatmap(scenarios))
def test_every_overlay_gives_numbers_or_a_reason(scenario):
    for name in OVERLAY_NAMES:
        found = overlay(name, solve(scenario))
        assert found.why_not or math.isfinite(found.largest_error)


def test_thresholds():
    scenario = sir(2.5, 0)
    found = limits.thresholds(scenario)
    assert (found.herd_immunity, found.cut_needed) == pytest.approx((0.6, 0.6))
    assert (found.critical_susceptible, found.critical_contact) == pytest.approx((400, 0.1))
    assert solve(replace(scenario, interventions=(cut(0, None, 0.8),))).rt[0] == pytest.approx(0.5)
    assert limits.overshoot(2.5, 1, 1 - final_size(2.5)) == pytest.approx(0.292645, abs=5e-7)


@pytest.mark.parametrize("name", ["sirs", "seirs", "sir_endemic"])
def test_long_runs_approach_the_endemic_equilibrium(name):
    scenario = replace(reference(name), interventions=(), days=36_500)
    last = {name: values[-1] for name, values in solve(scenario).compartments.items()}
    assert limits.endemic_equilibrium(scenario) == pytest.approx(last, rel=1e-5)
    assert (
        limits.endemic_equilibrium(
            replace(scenario, parameters=scenario.parameters | {"beta": 0.01})
        )
        is None
    )


def test_there_are_no_usual_thresholds_where_the_recovered_are_at_risk():
    assert limits.thresholds(with_model(isshiki(), MODELS["royama_waning"])) is None
