"""What if we act? The baseline, the comparison, hospitals and schools."""

import json
from datetime import date, timedelta
from functools import cache

import numpy as np
import pytest
from msgspec.structs import replace

from build_scripts.benchmark.made_up_epidemic import POPULATION, made_up_reports
from build_scripts.outlook import claims
from build_scripts.outlook.real_series import SHARED, by_place
from build_scripts.outlook.retracing import followed
from gui.scenarios.panels.followed_figures import followed_figures
from models.files.project_file import load_project, save_project
from models.following.beginning import likely_disease, with_first_measure
from models.following.follow import follow
from models.following.freshness import needs_following
from models.following.hospitals import illustrative_figures
from models.outlook.outlooks import Outlooks
from models.outlook.peaks import Peaks
from models.overview.assembling import solve_project
from models.planning.comparison import compare
from models.planning.plan_map import plan_map
from models.project.interventions import is_usual
from models.project.series import known_by
from models.reports.comparison_findings import about_its_peak
from models.solving.single import solve
from models.solving.variants import solve_many
from models.solving.wave_ends import wave_end
from tests.helpers import ROOT, codes, csv_columns, cut, dated, floats, seasons, write_series

WHOLE = replace(seasons(years=7), name="インフルエンザ", unit="per-sentinel")
WHOLE = replace(WHOLE, values=tuple(round(value / 70, 2) for value in WHOLE.values))
needs_real_series = pytest.mark.skipif(not SHARED.exists(), reason="the real series are absent")


@cache
def influenza(last=date(2021, 11, 8), *, by_age=False):
    return followed([known_by(WHOLE, last)], "influenza", 5e6, by_age=by_age)


def day_of(when, scenario):
    return (when - scenario.start_date).days


def closing(first, scenario, days=14):
    return cut(start := day_of(first, scenario), start + days, 1.0, settings=("school",))


def adding(period, scenario):
    return replace(scenario, interventions=(*scenario.interventions, period))


@pytest.mark.parametrize("by_age", [False, True])
def test_the_run_peaks_where_the_peak_outlook_says(by_age):
    project = influenza(by_age=by_age)
    scenario, outlooks = project.scenarios[0], Outlooks.of(project.data[0])
    peak = Peaks(outlooks).at(outlooks.latest())
    weeks = solve(scenario).reports[scenario.today - 7 :][:140].reshape(-1, 7).sum(axis=1)
    assert weeks.max() == pytest.approx(peak.height, rel=0.15)
    assert abs(weeks.argmax() - peak.delay) <= 1 + 2 * by_age  # the winter holidays split the top


def test_it_gets_there_through_the_susceptible_unless_the_user_has_set_them():
    (estimated,) = influenza().scenarios
    assert estimated.initial["R"] / 5e6 == pytest.approx(estimated.history.immune_estimate)
    days, factors = np.array(estimated.transmission).T
    lately = factors[(days < estimated.today) & (days >= estimated.today - 21)].mean()
    assert factors[-1] == pytest.approx(lately, rel=0.05)
    typed = replace(estimated, initial={**estimated.initial, "R": 5e5})
    (kept,) = follow(replace(influenza(), scenarios=(typed,)), 0).scenarios
    assert kept.initial["R"] == 5e5


def test_a_wave_that_is_put_off_is_not_called_lower():
    project = with_first_measure(influenza())
    short = replace(
        project, scenarios=tuple(replace(s, days=s.today + 42) for s in project.scenarios)
    )
    rows = [compare(solve_project(each))[1] for each in (project, short)]
    assert rows[0].changes == rows[1].changes
    assert rows[0].changes["peak_change"] > -0.25
    assert "puts the peak off by about" in about_its_peak(rows[0])
    so_far = [solve(each).reports[-7:].sum() for each in short.scenarios]
    assert so_far[1] / so_far[0] < 0.5


def test_schools_that_reopen_as_the_season_ends_are_no_wave():
    scenario = influenza().scenarios[0]
    end, days = scenario.history.wave_ends, np.arange(scenario.days + 1.0)
    falling = np.exp(-(days - scenario.today) / (end - scenario.today))
    in_holidays = (end - 13 <= days) & (days < end)
    assert wave_end(scenario, np.where(in_holidays, 0.8, 1) * falling) == end
    assert wave_end(scenario, 1 / falling) == np.inf


def test_a_wave_put_off_past_its_season_is_counted_for_one_more_and_marked():
    project = influenza()
    base = project.scenarios[0]
    held = cut(base.today, base.history.wave_ends - 80, 0.5)
    acting = replace(adding(held, base), name="Held", history=replace(base.history, later=1.5))
    solution = solve_project(replace(project, scenarios=(base, acting)), 1)
    row = compare(solution)[1]
    assert not row.changes
    assert row.result.scenario.days == base.history.wave_ends + 365
    assert [figure.value[0] for figure in followed_figures(row, {})[::2]] == ["≥", "≥"]


def test_nothing_compares_with_next_winter():
    scenario = with_first_measure(influenza()).scenarios[1]
    assert (scenario.start_date + timedelta(scenario.days)).month in (6, 7, 8)
    peaks = plan_map(scenario, 0, "length").figures["peak_reports"]
    assert peaks.max() < 1.3 * peaks[0, 0]
    (spring,) = influenza(date(2022, 5, 2)).scenarios
    assert spring.start_date + timedelta(spring.history.wave_ends) < date(2022, 9, 1)


def test_a_pool_is_so_many_times_the_susceptible_at_the_same_rt():
    scenario = influenza().scenarios[0]
    today, pools = scenario.today, np.array([1.0, 0.5, 2.0])
    (columns,) = solve_many([scenario] * 3, pools=pools)
    np.testing.assert_allclose(columns["I"][:, 0], solve(scenario).columns["I"], rtol=1e-3)
    np.testing.assert_allclose(columns["S"][today], pools * columns["S"][today, 0])
    np.testing.assert_allclose(
        columns["new_infections"][today], columns["new_infections"][today, 0], rtol=0.01
    )
    assert columns["I"][today:].max(axis=0) / columns["I"][today:, 0].max() == pytest.approx(
        pools, rel=0.3
    )


def test_splitting_by_age_keeps_the_deaths_and_gives_children_their_share():
    plain, split = (solve(influenza(by_age=each).scenarios[0]) for each in (False, True))
    ahead = slice(plain.scenario.today, None)
    deaths = [result.burden["new_deaths"][ahead].sum() for result in (plain, split)]
    assert deaths[1] == pytest.approx(deaths[0], rel=0.2)
    infections = split.by_group["new_infections"][ahead].sum(axis=0)
    assert 0.30 < infections[0] / infections.sum() < 0.55
    closed = solve(adding(closing(date(2021, 11, 15), split.scenario), split.scenario))
    assert 0.13 < 1 - closed.rt[ahead][0] / split.rt[ahead][0] < 0.35


@pytest.mark.parametrize("last", [date(2021, 11, 8), date(2021, 12, 20)])
def test_closing_schools_that_are_on_holiday_earns_nothing(last):
    (scenario,) = influenza(last, by_age=True).scenarios
    result = solve(scenario)
    closed = solve(adding(closing(date(2021, 12, 27), scenario, 12), scenario))
    np.testing.assert_allclose(closed.reports, result.reports, rtol=1e-6)
    assert "closure_in_holidays" in codes(closed)
    in_term = solve(adding(closing(date(2022, 1, 5), scenario), scenario))
    assert "closure_in_holidays" not in codes(in_term)
    # They count once: Rt does not step at today, and rises by the schools' share when they open.
    today, opening = scenario.today, day_of(date(2022, 1, 8), scenario)
    assert result.rt[today] == pytest.approx(result.rt[today - 1], rel=0.04)
    assert 1.15 < result.rt[opening] / result.rt[opening - 1] < 1.55


def test_a_closure_that_is_in_force_gives_back_only_its_share():
    (scenario,) = influenza(by_age=True).scenarios
    in_force, end = adding(closing(date(2021, 11, 8), scenario), scenario), scenario.today + 7
    assert 1.15 < solve(in_force).rt[end] / solve(scenario).rt[end] < 1.55


def test_an_edited_holiday_holds_for_every_copy_and_stays_edited():
    project = with_first_measure(influenza(by_age=True), "school")
    base, acting = project.scenarios
    edited = replace(base, interventions=base.interventions[1:])
    assert needs_following(edited, project)
    again = follow(
        replace(project, scenarios=(edited, acting), data=(known_by(WHOLE, date(2021, 11, 15)),)), 0
    )
    for scenario in again.scenarios:
        assert [p.name for p in scenario.interventions if is_usual(p)] == [
            "Spring holidays",
            "Summer holidays",
        ]
    assert again.scenarios[1].interventions[0].name == "School closure"


@pytest.mark.parametrize(
    ("last", "disease"), [(date(2021, 6, 7), "covid-19"), (date(2022, 8, 1), "omicron")]
)
def test_recent_covid_is_omicron(last, disease):
    assert likely_disease(replace(known_by(WHOLE, last), name="COVID-19")) == disease


def test_the_commands_match_hospitals_and_give_bands(command, tmp_path):
    cases, path = made_up_reports(140, 1)[0], tmp_path / "out.hayari"
    words = ["--disease", "covid-19", "--population", POPULATION, "--save", path]
    for role, values in (("beds", 400 + np.arange(140.0)), ("deaths", np.full(140, 6.0))):
        (tmp_path / role).mkdir()
        table = write_series(tmp_path / role, replace(cases, values=tuple(values)))
        table.write_text(table.read_text().replace("new cases", role))
        words += [f"--{role}", table]
        said = command("follow", write_series(tmp_path, cases), *words)[2]
        assert ("Deaths rest on an illustrative share" in said) == (role == "beds")
    scenario = load_project(path).scenarios[0]
    table, today = csv_columns(command("run", path, "--bands", "--csv", "-")[1]), scenario.today
    low, beds, high = (floats(table[f"beds_occupied{end}"]) for end in ("_p5", "", "_p95"))
    assert not illustrative_figures(scenario)
    assert beds[today - 1] == pytest.approx(539)
    assert floats(table["new_deaths"])[today - 14 : today].mean() == pytest.approx(6)
    assert low[today - 1] == pytest.approx(high[today - 1])
    assert 1.2 * low[today + 6] < 1.1 * beds[today + 6] < high[today + 6]


def test_compare_gives_each_change_with_its_range(command, tmp_path):
    save_project(with_first_measure(influenza()), path := tmp_path / "a.hayari")
    found = json.loads(command("compare", path)[1])
    acting = found["scenarios"][1]
    assert (found["baseline"], acting["name"]) == ("No new measure", "If we act")
    for key in (
        "peak_change",
        "infections_change",
        "deaths_change",
        "beds_change",
        "peak_delay_days",
    ):
        assert acting[f"{key}_90"][0] < acting[key] < acting[f"{key}_90"][1]


def test_sentinels_reports_are_not_followed_as_everyones_cases(command, tmp_path):
    def beds(table):
        words = ("--column", "インフルエンザ 報告", "--disease", "influenza", "--population", 5e6)
        assert "sentinel" in command("follow", table, *words, "--save", tmp_path / "a.hayari")[2]
        return solve(load_project(tmp_path / "a.hayari").scenarios[0]).burden["beds_occupied"].max()

    with_rate, alone = ROOT / "tests/field/sentinel_reports_followed.csv", tmp_path / "alone.csv"
    lines = with_rate.read_text("utf-8").splitlines()[1:]
    alone.write_text("\n".join(line.rpartition(",")[0] for line in lines), "utf-8")
    assert beds(alone) == pytest.approx(beds(with_rate), rel=0.3)


@pytest.mark.parametrize(
    ("words", "cause"), [(("--ages", "Japan"), "--ages"), (("--deaths", "absent.csv"), "--deaths")]
)
def test_bad_options_are_named(command, tmp_path, words, cause):
    table = write_series(tmp_path, dated([5, 9, 14, 30], "weekly"))
    usual = ("--disease", "rsv", "--population", 1e6, "--save", "-")
    status, printed, said = command("follow", table, *usual, *words)
    assert (status, printed, cause in said) == (2, b"", True)


@needs_real_series
def test_at_real_dates_no_claim_points_the_wrong_way():
    for project in claims.projects_at_real_dates(3):
        count, wrong = claims.wrong_claims(project, claims.what_is_said(project))
        assert count
        assert not wrong


@needs_real_series
def test_a_summers_scatter_is_not_taken_for_the_winters_wave():
    shimane = next(each for each in by_place("japan_influenza") if each.name == "島根県")
    (scenario,) = followed([known_by(shimane, date(2019, 7, 8))], "influenza", 670_000).scenarios
    assert not scenario.horizon.peak_is_ahead
    assert scenario.start_date + timedelta(scenario.history.wave_ends) < date(2019, 11, 1)
