"""Rt, rates and fits, against mathematics."""

from datetime import date

import numpy as np
import pytest

from build_scripts.benchmark.coverage import coverage
from models.adjustable.inputs import inputs, with_inputs
from models.base.errors import InputError
from models.catalog import MODELS
from models.editing.model_change import with_model
from models.editing.scenario_edits import restarted_on
from models.files.examples import load_example
from models.fitting.fit import fit
from models.fitting.problem import FitRequest
from models.project.interventions import ParameterChange
from models.solving.single import solve
from tests.helpers import codes, cut, isshiki, own_project, replace, series

CITY = isshiki(
    cut(30, None, 0.5),
    population=100_000,
    initial={"I": 20},
    days=69,
    parameters={"beta": 0.35, "gamma": 0.2},
)


@pytest.mark.parametrize(
    ("loss", "beta", "gamma"), [("least-squares", 1.66923, 0.44345), ("poisson", 1.68943, 0.47612)]
)
def test_the_boarding_school(loss, beta, gamma):
    project = load_example("boarding_school")
    request = FitRequest(project.scenarios[0], project.cases, ("beta", "gamma"), loss)
    found = fit(request).estimates
    assert (found["beta"].value, found["gamma"].value) == pytest.approx((beta, gamma), abs=5e-6)
    assert found == fit(request).estimates


def test_the_fitting_examples_find_what_their_notes_say():
    school, city = load_example("boarding_school"), load_example("made_up_city")
    found = fit(FitRequest(school.scenarios[0], school.cases, ("R0", "gamma_days"))).estimates
    assert [round(each.value, 2) for each in found.values()] == [3.76, 2.26]
    found = fit(FitRequest(city.scenarios[0], city.cases, ("R0", "initial.I", "strength.0")))
    assert found.estimates["R0"].lower < 2.2 < found.estimates["R0"].upper
    assert found.estimates["strength.0"].lower < 0.55 < found.estimates["strength.0"].upper
    assert not found.notices


@pytest.mark.parametrize("kind", ["daily", "weekly", "cumulative", "prevalence"])
def test_each_kind_of_data_gives_back_the_truth(kind):
    result = solve(replace(CITY, reported=0.3))
    new = 0.3 * result.new_infections
    data = {
        "daily": series(new),
        "weekly": series(new.reshape(-1, 7).sum(axis=1), "weekly", 7),
        "cumulative": series(new.cumsum() + 500, "cumulative"),
        "prevalence": series(0.3 * result.columns["I"], "prevalence"),
    }[kind]
    guess = with_inputs(CITY, {"R0": 4, "strength.0": 0.1})
    found = fit(FitRequest(guess, data, ("R0", "strength.0", "reported"))).estimates
    assert [each.value for each in found.values()] == pytest.approx([1.75, 0.5, 0.3], rel=1e-5)


@pytest.mark.parametrize("model", MODELS)
def test_any_model_can_be_fitted(model):
    truth = with_model(replace(CITY, days=20, interventions=()), MODELS[model])
    key = MODELS[model].contact
    guess = with_inputs(truth, {key: 1.0})
    found = fit(FitRequest(guess, series(solve(truth).new_infections), (key,)))
    assert found.estimates[key].value == pytest.approx(inputs(truth)[key].read(truth), rel=1e-4)


def test_intervals_cover_the_truth():
    assert 0.88 <= coverage("negative-binomial", 0.1, epidemics=25) <= 1


@pytest.mark.parametrize(
    ("scenario", "free", "days", "code"),
    [
        (replace(CITY, interventions=()), ("initial.I",), 69, "poor_fit"),
        (CITY, ("beta", "gamma", "initial.I"), 15, "confounded"),
        (replace(CITY, initial={"I": 2}), ("reported",), 69, "on_bound"),
        (replace(CITY, parameters={"beta": 0.35, "gamma": 0.001}), ("beta",), 20, "implausible"),
    ],
)
def test_a_doubtful_fit_says_so(scenario, free, days, code):
    counts = np.random.default_rng(1).poisson(solve(CITY).new_infections)
    assert code in codes(fit(FitRequest(scenario, series(counts), free, last_day=days)))


def test_a_measure_yet_to_come_is_never_given_a_random_strength():
    with pytest.raises(InputError, match="no effect on these counts"):
        fit(FitRequest(CITY, series(solve(CITY).new_infections[:20]), ("R0", "strength.0")))


def test_a_fit_from_mid_outbreak_counts_those_already_immune():
    truth = isshiki(
        population=500_000,
        initial={"I": 20},
        start_date=date(2020, 3, 1),
        parameters={"beta": 0.3, "gamma": 0.1},
    )
    result = solve(truth)
    cases = replace(
        series(result.new_infections),
        dates=tuple(date.fromordinal(truth.start_date.toordinal() + n) for n in range(101)),
    )
    found = fit(FitRequest(restarted_on(truth, 50, cases), cases, ("R0", "initial.I"))).estimates
    assert (found["R0"].value, found["initial.I"].value) == pytest.approx(
        (3, result.columns["I"][50]), rel=0.01
    )


def test_the_value_that_a_period_sets_is_found_whatever_its_size():
    flows = (("S", "I", "beta * S * I / N"), ("I", "R", "gamma * I"), ("S", "R", "min(S, k)"))
    doses = ParameterChange(start=10, end=None, parameter="k", value=5000)
    values = {"beta": 0.4, "gamma": 0.2, "k": 1000}
    (scenario,) = own_project(*flows, parameters=values, interventions=(doses,)).scenarios
    found = fit(
        FitRequest(scenario, series(solve(scenario).new_infections[:70].round()), ("strength.0",))
    )
    assert found.estimates["strength.0"].value == pytest.approx(5000, rel=0.01)
    assert not codes(found) & {"undetermined", "on_bound"}
