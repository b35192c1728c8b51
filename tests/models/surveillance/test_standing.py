from datetime import date, timedelta

import numpy as np
import pytest
from msgspec.structs import replace

from models.base.progress import unwatched
from models.catalog.japans_levels import japans_levels
from models.outlook.backtest import TrackRecord
from models.outlook.outlooks import Outlooks
from models.outlook.scoring import Scores
from models.project.scenario import Project, RtSettings
from models.project.series import Alert
from models.reports import situation_findings as say
from models.reports.record_findings import about_track_record
from models.reports.week_in_review import WeekInReview
from models.surveillance.cori import serial_interval
from models.surveillance.reporting_faults import faults_for_cori
from models.surveillance.standing import Standing
from models.surveillance.trend_rt import rt_from_trend
from models.surveillance.year_totals import year_total
from tests.helpers import csv_columns, dated, floats, seasons, write_series

WARNING = Alert(name="Warning", starts=30, ends=10)


def renewal(rt, settings, days=70):
    weights, cases = serial_interval(settings.si_mean, settings.si_sd, days), [5000.0]
    for day in range(1, days):
        cases.append(rt * np.dot(cases[::-1], weights[1 : day + 1]))
    return np.round(cases)


@pytest.mark.parametrize("rt", [0.8, 1.0, 1.5])
def test_the_trend_recovers_a_steady_rt(rt):
    settings = RtSettings()
    found = rt_from_trend(Outlooks.of(dated(renewal(rt, settings), "daily")), settings)
    assert found.mean[-1] == pytest.approx(rt, abs=0.04)
    assert found.lower[-1] < rt < found.upper[-1]


def test_the_trends_interval_allows_for_scatter():
    values = np.round(50_000 * np.random.default_rng(2).lognormal(0, 0.25, 300))
    found = rt_from_trend(Outlooks.of(dated(values, "weekly")), RtSettings())
    assert np.mean((found.lower < 1) & (found.upper > 1)) > 0.9


def test_the_trend_prints_coris_columns(command, tmp_path):
    path = write_series(tmp_path, dated(renewal(1.3, RtSettings()), "daily"))
    words = ("rt", path, "--si-mean", 4.8, "--si-sd", 2.3, "--method")
    cori, trend = (csv_columns(command(*words, method)[1]) for method in ("cori", "trend"))
    assert [*trend] == [*cori]
    assert floats(trend["mean"])[-1] == pytest.approx(floats(cori["mean"])[-1], abs=0.04)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (dated([0, 0, 0, 0, 0, 0, 700] * 6, "daily"), "batches"),
        (dated([100] * 30 + [40, 9], "daily"), "incomplete"),
        (replace(dated([1.5] * 9, "weekly"), unit="per-sentinel"), "rate"),
    ],
)
def test_a_fault_in_reporting_is_named(data, cause):
    assert cause in " ".join(faults_for_cori(data))


def test_clean_reports_have_no_fault():
    assert not [*faults_for_cori(dated(np.random.default_rng(1).poisson(60, 60), "daily"))]


@pytest.mark.parametrize(
    ("growth", "verdict"), [(1.4, "Rising"), (1, "Little change"), (0.7, "Falling")]
)
def test_the_direction(growth, verdict):
    standing = Standing.of(dated(np.round(5000 * growth ** np.arange(-8.0, 6)), "weekly"))
    assert say.verdict_name(standing.direction) == verdict


def test_a_few_cases_have_no_direction():
    direction = Standing.of(dated([1, 0, 2, 1, 0, 1, 2], "weekly")).direction
    assert say.marked_verdict(direction) == "Direction unclear"


def test_a_warning_lasts_until_the_value_is_under_its_end():
    data = replace(dated([5, 20, 29, 30, 20, 10, 9, 20], "weekly"), alerts=(WARNING,))
    assert [len(Standing.of(data, n).in_force) for n in range(8)] == [0, 0, 0, 1, 1, 1, 0, 0]
    assert [Standing.of(data, n).crossings[0].is_leaving for n in (2, 4)] == [False, True]


@pytest.mark.parametrize(
    ("name", "unit", "levels"),
    [
        ("インフルエンザ 定当", "per-sentinel", [30, 10, 1]),
        ("インフルエンザ 報告", "people", []),
        ("RSウイルス感染症 定当", "per-sentinel", []),
        ("鳥取県 インフルエンザ 定当", "per-sentinel", [30, 10, 1]),
        ("Scandinavian influenza", "per-sentinel", [30, 10, 1]),
        ("インフルエンザ（高病原性鳥インフルエンザを除く）", "per-sentinel", [30, 10, 1]),
        ("鳥インフルエンザ（Ｈ５Ｎ１）", "per-sentinel", []),
        ("Parainfluenza", "per-sentinel", []),
        ("感染性胃腸炎（ロタウイルス） 定当", "per-sentinel", []),
    ],
)
def test_japans_levels_need_the_disease_and_the_unit(name, unit, levels):
    data = replace(dated([1], "weekly"), name=name, unit=unit)
    assert sorted((a.starts for a in japans_levels(data)), reverse=True) == levels


def test_earlier_years_are_the_same_week():
    data = seasons(years=4)
    assert Standing.of(data).in_earlier_years == {
        n: data.values[-1 - n] for n in (52, 104, 156, 208)
    }


@pytest.mark.parametrize("year", [2021, 2026, 2027])
def test_earlier_years_have_the_same_week_number(year):
    mondays = [date(2016, 1, 4) + timedelta(weeks=n) for n in range(630)]
    data = dated([day.isocalendar().week for day in mondays], "weekly")
    for index, monday in enumerate(mondays):
        if monday.isocalendar().year == year:
            week, earlier = data.values[index], Standing.of(data, index).in_earlier_years
            assert len(earlier) == min(year - 2016, 10)
            assert {*earlier.values()} == ({52, 53} if week == 53 else {week})


@pytest.mark.parametrize(
    ("scores", "words"),
    [
        (Scores(90, 1.3, 1.3, 0.5, 0.9), "worse than saying “next week equals this week”, by 30%"),
        (Scores(90, 0.6, 0.6, 0.3, 0.6), "too narrow"),
        (Scores(5, 0.2, 0.2, 0.5, 0.9), "untested"),
    ],
)
def test_a_poor_record_is_said_bluntly(scores, words):
    assert words in about_track_record(TrackRecord(scores), Standing.of(seasons(1)))[0]


def test_a_series_that_has_stopped_gets_no_outlook_in_the_report():
    data = (replace(seasons(3), name="New"), replace(seasons(1), name="Old"))
    review = WeekInReview.of(Project(scenarios=(), data=data), None, None, unwatched)
    assert [[e.name for e in each] for each in (review.entries, review.stopped)] == [
        ["New"],
        ["Old"],
    ]


def test_the_years_total_follows_weeks_that_start_on_sunday():
    sundays = tuple(date(2024, 12, 29) + timedelta(weeks=n) for n in range(56))
    totals = [5 * week for weeks in (53, 3) for week in range(1, weeks + 1)]
    running = replace(dated(totals, "cumulative"), dates=tuple(d + timedelta(6) for d in sundays))
    data = replace(dated([5] * 56, "weekly"), dates=sundays, running_total=running)
    assert (year_total(data, sundays[52]), year_total(data)) == ((2025, 265, 265), (2026, 15, 15))


@pytest.mark.parametrize(
    "name",
    ["Influenza(excld. avian influenza and pandemic influenza)", "Hand-foot-and-mouth disease"],
)
def test_english_headings_get_japans_levels(name):
    assert japans_levels(replace(dated([1, 2], "weekly"), name=name, unit="per-sentinel"))
