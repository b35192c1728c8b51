import gc
import json
import math
import weakref

import numpy as np
import pytest

from models.adjustable.inputs import with_inputs
from models.base.errors import InputError
from models.catalog import MODELS
from models.editing.model_change import with_model
from models.editing.project_edits import with_days, with_same_disease
from models.editing.scenario_edits import without_period
from models.files.project_file import save_project
from models.overview.assembling import solve_project
from models.planning.chance import chances
from models.planning.comparison import compare, differing_inputs
from models.planning.exits import exit_of
from models.planning.outcomes import outcomes
from models.planning.plan_map import plan_map
from models.planning.planner import plan
from models.planning.sweeps import with_sweep
from models.planning.uncertain_runs import draw_inputs, quasi_random, uncertain_keys
from models.planning.uncertainty import spread_of
from models.project.interventions import Removal, Vaccination, amount_of
from models.project.scenario import FittedSpread, Project, Season, with_period
from models.project.starting import opening_project, usual_burden
from models.reports.comparison_findings import about_comparison
from models.reports.findings import about_beds
from models.solving.single import solve
from models.solving.variants import solve_many
from tests.helpers import codes, cut, isshiki, reference, replace

LONG_CUT = isshiki(cut(20, 120, 0.5), days=400)
CITY = replace(opening_project().scenarios[0], burden=usual_burden(500_000), interventions=())


def compared(*scenarios):
    named = tuple(replace(scenario, name=str(number)) for number, scenario in enumerate(scenarios))
    return compare(solve_project(Project(scenarios=named)))


def test_everyone_in_100_million_infected_means_400_000_deaths():
    scenario = isshiki(
        population=1e8, days=600, burden=usual_burden(1e8), parameters={"beta": 2, "gamma": 0.04}
    )
    assert round(solve(scenario).burden["new_deaths"].sum()) == 400_000


def test_the_sentence_about_beds_matches_the_columns():
    result = solve(CITY)
    over = np.flatnonzero(result.burden["beds_occupied"] > 1000)
    assert f"run out on day {over[0]}, and are over capacity for {len(over)} days" in about_beds(
        result
    )


def test_what_is_averted():
    baseline, other = compared(
        isshiki(days=1500, burden=usual_burden(1000)),
        replace(LONG_CUT, days=1500, burden=usual_burden(1000)),
    )
    assert other.averted["infections"] == pytest.approx(
        993.044532 - solve(replace(LONG_CUT, days=1500)).cumulative_infections[-1]
    )
    assert other.averted["deaths"] == pytest.approx(0.004 * other.averted["infections"])
    assert (baseline.figures["days_under_measures"], other.figures["days_under_measures"]) == (
        0,
        100,
    )


@pytest.mark.parametrize("end", [170, 180, 181, 300])
def test_a_wave_pushed_past_the_last_day_is_never_averted(end):
    delayed = replace(CITY, interventions=(cut(20, end, 0.8),))
    base, other = (solve(replace(each, days=1500)) for each in (CITY, delayed))
    assert compared(CITY, delayed)[1].changes == pytest.approx(
        {
            "peak_change": other.infectious.max() / base.infectious.max() - 1,
            "peak_delay_days": other.infectious.argmax() - base.infectious.argmax(),
            **dict.fromkeys(
                ("infections_change", "deaths_change"),
                other.cumulative_infections[-1] / base.cumulative_infections[-1] - 1,
            ),
            "beds_change": other.burden["beds_occupied"].max() / base.burden["beds_occupied"].max()
            - 1,
        },
        abs=0.005,
    )
    assert codes(solve(delayed)) & {"still_rising", "held_back"}
    assert "not over" in about_beds(solve(delayed))


def test_a_run_cut_off_after_its_peak_is_compared_by_its_whole_totals():
    acting = replace(CITY, interventions=(cut(20, 110, 0.8),))
    whole = solve(replace(acting, days=1500)).cumulative_infections[-1]
    assert compared(CITY, acting)[1].figures["infections"] == pytest.approx(whole, rel=0.005)
    assert solve(acting).cumulative_infections[-1] < 0.98 * whole


def test_a_wave_that_comes_back_is_compared_at_its_trough_on_one_day():
    waning = replace(reference("sirs"), days=60)
    base, acting = compared(waning, replace(waning, interventions=(cut(10, 70, 0.7),)))
    assert base.result.scenario.days == acting.result.scenario.days > 100
    assert acting.result.new_infections[-1] < 0.5 * acting.result.new_infections.max()
    assert acting.changes["peak_delay_days"] > 40


def test_the_range_of_a_change_comes_from_the_same_draws(command, tmp_path):
    base = replace(CITY, ranges={"R0": (2.0, 4.0)})
    same, weaker = (replace(base, name=str(s), interventions=(cut(0, None, s),)) for s in (0, 0.2))
    save_project(Project(scenarios=(weaker, base, same)), path := tmp_path / "plans.hayari")
    found = json.loads(command("compare", path)[1])
    assert [found["baseline"], *(each["name"] for each in found["scenarios"])] == [
        base.name,
        "0.2",
        base.name,
        "0",
    ]
    assert found["scenarios"][2]["peak_change_90"] == [0, 0]

    def peak(r0):
        return 1 - (1 + np.log(r0)) / r0

    exact = [peak(0.8 * r0) / peak(r0) - 1 for r0 in (2.1, 3.9)]
    assert found["scenarios"][0]["peak_change_90"] == pytest.approx(exact, abs=0.01)


def test_a_sweep_is_isshikis_series():
    project = with_sweep(
        Project(scenarios=(reference("sir_cut_20"),)), 0, "strength.0", [0.2, 0.6, 0.8]
    )
    assert [(s.name, s.interventions) for s in project.scenarios[1:]] == [
        (f"{n}%", reference(f"sir_cut_{n}").interventions) for n in (60, 80)
    ]
    assert with_sweep(Project(scenarios=(LONG_CUT,)), 0, "start.0", [5]).scenarios[
        1
    ].interventions == (cut(5, 105, 0.5),)


@pytest.mark.parametrize(("strength", "wave"), [(0.5, False), (0.8, True)])
def test_the_exit_check(strength, wave):
    result = solve(with_inputs(LONG_CUT, {"strength.0": strength}))
    found = exit_of(result, result.scenario.interventions[0])
    assert found == (pytest.approx(5 * result.columns["S"][120] / 1000), wave)


@pytest.mark.parametrize(
    ("goal", "strength", "digits", "figure", "value"),
    [
        ("lowest-peak", 0.633, 3, "peak", 154.8),
        ("fewest-infections", 0.524, 3, "infections", 945.4),
        ("no-rebound", 0.5439, 4, "rt_on_release", 1.0),
    ],
)
def test_the_planner_finds_the_stated_strengths(goal, strength, digits, figure, value):
    found = plan(LONG_CUT, 0, goal)
    assert (round(found.period.strength, digits), round(found.figures[figure], 1)) == (
        strength,
        value,
    )


def test_stronger_is_not_always_better():
    assert round(solve(with_inputs(LONG_CUT, {"strength.0": 0.9})).columns["I"].max()) == 382


@pytest.mark.parametrize("model", ["sir", "seirs"])
def test_the_weakest_measure_within_the_beds_really_is(model):
    scenario = with_model(
        replace(CITY, interventions=(cut(10, 150, 0.1),), burden=replace(CITY.burden, beds=1500)),
        MODELS[model],
    )
    found = plan(scenario, 0, "within-beds")

    def most_beds(strength):
        return (
            solve(replace(with_inputs(scenario, {"strength.0": strength}), days=500))
            .burden["beds_occupied"]
            .max()
        )

    assert most_beds(found.period.strength) <= 1500 < most_beds(found.period.strength - 0.001)


def test_the_planner_says_when_nothing_will_do_and_what_would():
    found = plan(replace(CITY, interventions=(cut(28, 70, 0.6),)), 0, "within-beds")
    assert (found.period, found.instead.period.end) == (None, None)
    assert plan(isshiki(cut(5, 10, 0.5)), 0, "no-rebound").period is None
    with pytest.raises(InputError, match="beds"):
        plan(LONG_CUT, 0, "within-beds")


@pytest.mark.parametrize(
    ("model", "across"), [("sir", "length"), ("seir", "start"), ("royama", "length")]
)
def test_a_cell_of_the_map_is_its_run_until_the_wave_is_over(model, across):
    scenario = with_model(replace(CITY, interventions=(cut(28, 70, 0.6, ramp=4),)), MODELS[model])
    found = plan_map(scenario, 0, across)
    for cell in ((0, 0), (7, 13), (15, -1)):
        period = found.period_at(found.days[cell[0]], found.strengths[cell[1]])
        result = solve(with_period(replace(scenario, days=1500), 0, period))
        expected = outcomes(result.scenario, result.columns) | {
            "rt_on_release": result.rt[period.end]
        }
        for name in ("peak", "days_over", "rt_on_release"):
            assert found.figures[name][cell] == pytest.approx(expected[name], rel=1e-4)
        # A wave counts as over once under 0.5% of it is still to come.
        assert 0.995 < found.figures["infections"][cell] / expected["infections"] < 1 + 1e-4
        assert amount_of(period) == found.strengths[cell[1]]


def test_with_two_periods_the_map_is_not_hatched_and_marks_the_goal():
    found = plan_map(
        replace(CITY, interventions=(cut(28, 70, 0.6), cut(150, 200, 0.3))), 0, "length"
    )
    assert found.figures["goes_on"].mean() < 0.01
    best = found.meets("lowest-peak")
    assert found.figures["peak"][best].max() <= 1.05 * found.figures["peak"].min()
    assert 0 < best.mean() < 0.2


@pytest.mark.parametrize("model", [name for name, model in MODELS.items() if model.engine == "ode"])
@pytest.mark.parametrize("ramp", [6, 0.3])
def test_a_batch_agrees_with_single_solves(model, ramp):
    periods = (
        cut(10, 40, 0.6, ramp=ramp),
        Removal(start=30, end=None, strength=0.5),
        Vaccination(start=-5, end=50, coverage=0.9, efficacy=0.9),
    )
    base = with_model(replace(CITY, days=80, interventions=periods), MODELS[model])
    variants = [
        with_inputs(base, {"beta": beta, "strength.0": beta / 2}) for beta in (0.2, 0.5, 0.9)
    ]
    (columns,) = solve_many(variants)
    for run, variant in enumerate(variants):
        for name in ("I", "new_infections", "beds_occupied"):
            single = solve(variant).columns[name]
            assert np.abs(columns[name][:, run] - single).max() <= 1e-4 * single.max()


def test_bands_are_the_runs_at_the_quantiles_where_the_effect_is_monotonic():
    scenario = replace(CITY, ranges={"R0": (1.5, 2.5), "initial.I": (100, 100.001)}, days=400)
    spread = spread_of(scenario, seed=1)
    peaks = [
        solve(with_inputs(scenario, {"R0": r0})).columns["I"].max()
        for r0 in (1.55, 1.75, 2, 2.25, 2.45)
    ]
    assert spread.figures["peak"] == pytest.approx(peaks, rel=0.005)
    assert list(spread.influence) == ["R0", "initial.I"]
    assert spread.influence["R0"] > 0.99
    over = [
        solve(with_inputs(scenario, {"R0": r0})).burden["beds_occupied"].max() > 1000
        for r0 in np.linspace(1.505, 2.495, 100)
    ]
    assert spread.chance_over == pytest.approx(np.mean(over), abs=0.011)
    assert (spread.bands["I"] == spread_of(scenario, seed=1).bands["I"]).all()
    assert "outside_range" in codes(solve(scenario))


def test_fitted_inputs_are_drawn_with_their_correlation():
    covariance = ((0.01, -0.004), (-0.004, 0.0025))
    fitted = FittedSpread(inputs=("beta", "strength.0"), covariance=covariance)
    scenario = replace(LONG_CUT, fitted=fitted)
    drawn = draw_inputs(scenario, quasi_random(uncertain_keys(scenario), 1024, 1))
    np.testing.assert_allclose(
        np.cov(np.log(drawn["beta"]), drawn["strength.0"]), covariance, rtol=0.03
    )


def test_ranges_follow_their_periods_and_parameters():
    scenario = isshiki(
        cut(1, 2, 0.1),
        cut(3, 4, 0.2),
        ranges={"strength.0": (0, 0.1), "strength.1": (0.1, 0.3), "gamma_days": (20, 30)},
    )
    assert without_period(scenario, 0).ranges == {"strength.0": (0.1, 0.3), "gamma_days": (20, 30)}
    assert "gamma_days" not in with_model(scenario, MODELS["si"]).ranges


@pytest.mark.parametrize(
    ("r0", "first_cases", "days_infectious"), [(2, 1, 2), (3, 2, 2), (1.5, 3, 10), (5, 1, 0.5)]
)
def test_the_share_that_fades_out_matches_the_branching_process(r0, first_cases, days_infectious):
    scenario = isshiki(
        population=20_000,
        days=500,
        initial={"I": first_cases},
        parameters={"beta": r0 / days_infectious, "gamma": 1 / days_infectious},
    )
    expected, runs = r0**-first_cases, 10_000
    assert chances(scenario, runs, seed=1).fade_out_share == pytest.approx(
        expected, abs=3 * math.sqrt(expected * (1 - expected) / runs)
    )


def test_below_the_threshold_everything_fades_out():
    scenario = isshiki(
        population=1e5, days=2000, initial={"I": 100}, parameters={"beta": 0.18, "gamma": 0.2}
    )
    assert chances(scenario, 200, seed=1).fade_out_share == 1


def test_a_fraction_of_a_hidden_case_is_not_rounded_away():
    scenario = isshiki(
        model="hidden", initial={"I": 1}, days=300, parameters={"beta": 1, "gamma": 0.1, "eta": 0.4}
    )
    assert chances(scenario, 4000, seed=1).fade_out_share == pytest.approx(
        0.6 + 0.4 * 0.35, abs=0.025
    )


@pytest.mark.parametrize("name", ["seirs", "sir_endemic", "hidden_seir", "si"])
def test_large_populations_approach_the_ode_in_whole_people(name):
    scenario = replace(reference(name), population=1e9, initial={"I": 1e6}, days=250)
    found, infectious = chances(scenario, 5, seed=1), solve(scenario).columns["I"]
    assert np.abs(found.mean_path - infectious).max() < 0.003 * infectious.max()
    assert (found.paths % 1 == 0).all()
    assert (found.sizes == chances(scenario, 5, seed=1).sizes).all()


def test_the_verdict_names_what_it_leaves_out_and_what_else_differs():
    early, late = (
        replace(CITY, burden=None, interventions=(cut(20, end, 0.8),)) for end in (40, 5000)
    )
    rows = compared(late, early, replace(CITY, burden=None))
    assert rows[0].scenario.name == "2"  # the one without measures
    assert "cannot be counted for “0”" in about_comparison(rows)
    assert "differ" not in about_comparison(rows)
    assert "differ in “People each case infects (R₀)”" in about_comparison(
        compared(CITY, with_inputs(CITY, {"R0": 2}))
    )


def test_every_scenario_can_take_the_same_disease():
    project = with_same_disease(Project(scenarios=(reference("seirs"), LONG_CUT)), 0)
    assert project.scenarios[1] == replace(
        reference("seirs"), name="Isshiki", interventions=LONG_CUT.interventions
    )
    assert [scenario.days for scenario in with_days(project, 1, 50).scenarios] == [50, 50]


def test_vaccination_has_no_exit_check():
    campaign = Vaccination(start=0, end=10, coverage=0.5, efficacy=0.9)
    assert exit_of(solve(isshiki(campaign)), campaign) is None


def test_no_cache_keeps_the_results_of_closed_projects():
    def compared(days):
        solution = solve_project(Project(scenarios=(isshiki(days=days), isshiki(name="b"))))
        assert len(compare(solution)) == 2
        return weakref.ref(solution.result)

    first, *_later = (compared(days) for days in range(50, 56))
    gc.collect()
    assert first() is None


def test_a_season_that_peaks_on_another_day_is_a_difference():
    seasons = (Season(amplitude=0.4, peak_day=day) for day in (0, 180))
    rows = compared(*(isshiki(season=season) for season in seasons))
    assert [quantity.key for quantity in differing_inputs(rows)] == ["peak_day"]
