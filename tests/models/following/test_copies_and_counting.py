"""Copies of a followed scenario: what they share, and to which day they are counted."""

from datetime import date
from functools import cache

import numpy as np
import pytest
from msgspec.structs import replace

from build_scripts.outlook.retracing import followed
from gui.scenarios.panels.followed_figures import followed_figures
from models.editing.disease_choice import with_disease
from models.editing.project_edits import with_same_disease
from models.following.follow import follow
from models.following.freshness import needs_following
from models.overview.assembling import solve_project
from models.planning.comparison import compare, why_not_comparable
from models.planning.outcomes import outcomes, outcomes_of
from models.planning.plan_map import plan_map
from models.project.interventions import Removal
from models.reports.comparison_findings import about_each_change, comparison_cells
from models.reports.history_findings import about_following
from models.solving.single import solve
from models.solving.summary import summarise
from models.solving.wave_ends import wave_end
from tests.helpers import codes, cut, dated, isshiki
from tests.models.following.test_acting import adding, influenza


def cases_and_beds(weeks, severity=1.0):
    cases = 2000 * np.exp(0.1 * np.arange(weeks))
    beds = dated((severity * 0.05 * cases).repeat(7).round(), "prevalence")
    return dated(cases.round(), "weekly"), replace(beds, name="Beds", role="beds")


@cache
def covid():
    return followed(cases_and_beds(20), "covid-19", 5e6)


def beside(project, *copies):
    named = (replace(each, name=f"Copy {number}") for number, each in enumerate(copies))
    return replace(project, scenarios=(project.scenarios[0], *named))


def test_a_copy_takes_a_new_diseases_severity_and_keeps_its_beds():
    (base,) = covid().scenarios
    project = beside(covid(), replace(base, burden=replace(base.burden, beds=500)))
    changed = replace(project, scenarios=(with_disease(base, "omicron"), project.scenarios[1]))
    source, copy = follow(changed, 0).scenarios
    assert copy.burden == replace(source.burden, beds=500)


def test_a_copy_is_matched_again_in_all_that_was_not_changed_in_it():
    (base,) = covid().scenarios
    own = {"beds": 500, "fatality": base.burden.fatality / 2}
    project = beside(covid(), replace(base, burden=replace(base.burden, **own)))
    source, copy = follow(replace(project, data=cases_and_beds(21, 1.5)), 0).scenarios
    assert source.burden.hospitalised > 1.3 * base.burden.hospitalised
    assert copy.burden == replace(source.burden, **own)


@pytest.mark.parametrize("by_age", [False, True])
def test_values_used_in_every_scenario_bring_the_past_along_or_take_it_away(by_age):
    project = beside(influenza(by_age=by_age), isshiki())
    source, copy = (shared := with_same_disease(project, 0)).scenarios
    assert not needs_following(copy, shared)
    assert replace(copy, name=source.name) == source
    assert with_same_disease(project, 1).scenarios[0].interventions == ()
    assert with_same_disease(project, 1).scenarios[0].fitted is None


@pytest.mark.parametrize("end", [6, 30, None])
@pytest.mark.parametrize("is_cut", [True, False])
def test_the_data_show_only_as_much_of_a_ramp_as_has_built_up(is_cut, end):
    (base,) = covid().scenarios
    today, days = base.today, np.arange(40.0)
    fields = {"start": today - 4, "end": end and today + end, "strength": 0.5, "ramp": 14}
    period = replace(cut(0, 1, 0), **fields) if is_cut else Removal(**fields)
    acting, name = adding(period, base), "beta" if is_cut else "gamma"
    model = solve(base).model
    with_it, without = (model.schedule(each).daily(today + 39)[name] for each in (acting, base))
    share = 1 + period.direction * 0.5 * np.minimum((days + 4) / 14, 1) * (days < (end or 40))
    np.testing.assert_allclose((with_it / without)[today:], share / share[0])


def test_lifting_a_measure_in_force_is_called_that():
    (base,) = covid().scenarios
    periods = (cut(base.today + start, base.today + 14, 0.3) for start in (-7, 0))
    rows = compare(solve_project(beside(covid(), *(adding(each, base) for each in periods))))
    assert ["lifting" in text for text in about_each_change(rows)[:2]] == [True, False]
    assert followed_figures(rows[1], {})[1].caption == "The peak, once lifted"


def test_a_third_scenario_changes_nothing_between_two_others():
    (base,) = covid().scenarios
    short, long = (adding(cut(base.today, base.today + days, 0.5), base) for days in (14, 120))
    pair, three = (compare(solve_project(beside(covid(), short, *more))) for more in ((), (long,)))
    assert (three[0].figures, three[1].changes) == (pair[0].figures, pair[1].changes)
    assert three[2].result.scenario.days > three[1].result.scenario.days == base.today + 240
    assert outcomes_of(solve(short)) == outcomes_of(pair[1].result)  # as the planner counts it
    assert ["counted to" in cells[0] for cells in comparison_cells(three)[2:]] == [False, True]
    assert "not ranked" in about_each_change(three)[-1]


@pytest.mark.parametrize("has_past", [False, True])
def test_neither_a_dip_nor_a_crest_ends_a_wave(has_past):
    scenario = covid().scenarios[0] if has_past else isshiki()
    days = np.arange(scenario.today + 700.0) - scenario.today
    humps = sum(np.exp(-(((days - crest) / 40) ** 2)) for crest in (220, 290))
    assert humps[int(wave_end(scenario, humps, earliest=200))] < 0.1 * humps.max()


def test_the_next_wave_is_waited_for_only_if_it_is_the_higher():
    (base,) = covid().scenarios
    days = np.arange(base.today + 700.0) - base.today
    first, second = (np.exp(-(((days - crest) / 30) ** 2)) for crest in (40, 250))
    assert wave_end(base, first + second / 2) == base.today + 240
    assert wave_end(base, first + second * 2) > base.today + 300
    spent = solve(adding(cut(base.today, None, -1), base))
    assert spent.new_infections[-1] > spent.new_infections[-2]
    assert "still_rising" not in codes(spent)


def test_a_rebound_is_waited_for_although_a_trough_comes_before_it():
    (base,) = covid().scenarios
    days = np.arange(base.today + 700.0) - base.today
    new = np.exp(-days.clip(0) / 10) + 2 * np.exp(-(((days - 390) / 80) ** 2))
    assert wave_end(adding(cut(base.today, base.today + 60, 0.4), base), new) > base.today + 450


def test_reports_that_creep_up_have_a_total_but_no_peak():
    result = solve(base := covid().scenarios[0])
    creeping = 100 * np.exp(np.arange(base.days + 1) / 500)
    found = outcomes(base, result.columns | {"new_infections": creeping, "reports": creeping})
    assert (found["unfinished"], found["goes_on"]) == (1, 0)
    assert not outcomes_of(result)["unfinished"]


def test_the_map_runs_to_the_seasons_end_however_few_days_are_shown():
    (base,) = influenza().scenarios
    short = replace(adding(cut(base.today, base.today + 14, 0.3), base), days=base.today + 42)
    assert not plan_map(short, 0, "length").figures["unfinished"].any()


def test_the_doubling_time_is_todays():
    result = solve(scenario := influenza().scenarios[0])
    before, after = result.new_infections[[scenario.today - 3, scenario.today + 2]]
    doubling = 5 / np.log2(after / before)
    assert summarise(result).doubling_time == pytest.approx(doubling, rel=0.15)


def test_pasts_that_were_set_aside_are_still_told_apart():
    first, second = (
        replace(each, history=replace(each.history, series=""))
        for each in (influenza().scenarios[0], influenza(date(2021, 12, 20)).scenarios[0])
    )
    assert why_not_comparable(first, second)


def test_after_the_peak_none_is_said_to_come():
    solution = solve_project(project := influenza(date(2022, 3, 7)))
    assert "no higher wave" in " ".join(about_following(solution.result, project))
    assert comparison_cells(compare(solution))[1][2] == "–"
