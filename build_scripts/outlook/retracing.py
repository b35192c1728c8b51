"""The tables in docs/following.md: real series, followed up to seeded random dates."""

from collections.abc import Iterator, Sequence
from functools import partial
from unittest.mock import patch

import numpy as np
from msgspec.structs import replace

from build_scripts.outlook import real_series as real
from build_scripts.outlook.judging import JUDGING, Fold, Trial, print_rows
from build_scripts.outlook.real_series import taught, untouched
from build_scripts.outlook.training import train_all
from models.base.arrays import Array
from models.base.dates import date_of
from models.catalog.countries import ages_of
from models.editing.age_edits import with_ages
from models.following.beginning import likely_disease, ready_to_follow
from models.following.follow import follow
from models.outlook.outlooks import Outlooks
from models.outlook.peak_record import is_on_the_way_up
from models.outlook.peak_signs import coming_peaks
from models.planning.uncertainty import spread_of
from models.project.scenario import NO_SERIES, Project
from models.project.series import Series, known_by
from models.project.starting import opening_project
from models.solving.single import solve

Region = tuple[list[Series], float]  # its cases, beds and deaths, and its millions of people

_DATES = 40
_FEWEST_CASES = 50  # in the last week


def followed(
    data: Sequence[Series], disease: str, population: float, *, by_age: bool = False
) -> Project:
    """The first series is followed, and its hospitals are matched to the rest."""
    project = replace(opening_project(), data=tuple(data), chosen_series=NO_SERIES)
    ready = ready_to_follow(project, data[0], disease, population, tuple(s.name for s in data[1:]))
    return follow(with_ages(ready, 0, ages_of("JP")) if by_age else ready, 0)


def print_retracing() -> None:
    japan, germany = untouched().values()
    print(
        "| Series | Dates | Median error | Largest | In "
        "the outlook's 50% band |\n|---|---|---|---|---|"
    )
    for title, members, disease in (
        ("Daily COVID-19, seven countries", taught()["daily COVID-19"], "covid-19"),
        ("Influenza per sentinel, Japan", taught()["influenza"], "influenza"),
        ("Daily COVID-19, Japan's prefectures", japan, "covid-19"),
        ("Weekly influenza, German states", germany, "influenza"),
    ):
        random, found = np.random.default_rng(1), list[tuple[float, bool]]()
        while len(found) < _DATES:
            whole = members[random.integers(len(members))]
            series = known_by(whole, whole.dates[random.integers(120, len(whole.dates))])
            if series and _is_in_a_wave(series):
                found.append(_retraced(series, disease, 3 * sum(filter(None, whole.values)) + 1e7))
        misses, kept = np.array(found).T
        print(
            f"| {title} | {_DATES} | {np.median(misses):.1%} "
            f"| {misses.max():.1%} | {kept.mean():.0%} |"
        )


def _is_in_a_wave(series: Series) -> bool:
    weeks = Outlooks.of(series).weeks
    fewest = 1 if series.unit == "per-sentinel" else _FEWEST_CASES
    return bool(weeks.values[-1] >= fewest and np.isfinite(weeks.values[-3 * weeks.step :]).all())


def _retraced(series: Series, disease: str, population: float) -> tuple[float, bool]:
    """The weekly error, and whether all four weeks ahead keep to the band."""
    scenario = followed([series], disease, population).scenarios[0]
    assert scenario.history
    ahead = solve(scenario).columns["reports"][scenario.today :][:28].reshape(4, 7).sum(axis=1)
    quantiles = Outlooks.of(series).quantiles[-1]
    return scenario.history.miss, bool(
        ((quantiles[:, 2] <= ahead) & (ahead <= quantiles[:, 4])).all()
    )


def rising_influenza(fold: Fold, count: int) -> Iterator[tuple[Series, float, float]]:
    """Weeks on the way up and under 20 a sentinel, with the height and delay of the real peak."""
    found = []
    for series, trial in (
        (s, Trial.of(s, None, partial(fold.has, s)))
        for s in real.sentinel(real.INFLUENZA, kept_out=fold.kept_out)
    ):
        weeks = trial.outlooks.weeks
        heights, delays = coming_peaks(weeks, weeks.values)
        rows = (
            trial.is_wanted & is_on_the_way_up(weeks) & (weeks.values < 20) & np.isfinite(heights)
        )
        for row in np.flatnonzero(rows).tolist():
            assert weeks.origin
            then = known_by(series, date_of(int(weeks.days[row]), weeks.origin))
            now = weeks.values[row]
            found.append((then, max(heights[row], now), delays[row] * (heights[row] > now)))
    for place in np.random.default_rng(1).permutation(len(found))[:count].tolist():
        yield found[place]


def baseline_misses(fold: Fold, count: int) -> Array:
    """By week: the factor and the weeks by which the peak is off, and whether its range held."""
    misses = []
    for series, height, delay in rising_influenza(fold, count):
        scenario = followed([series], "influenza", 1e7).scenarios[0]
        weeks = solve(scenario).columns["reports"][scenario.today - 7 :][:140]
        weeks = weeks.reshape(-1, 7).sum(axis=1)
        low, *_middle, high = spread_of(scenario, 1).figures["peak_reports"]
        factor = max(weeks.max() / height, height / weeks.max())
        misses.append((factor, abs(weeks.argmax() - delay), low <= height <= high))
    return np.array(misses).T


def print_baselines(fold: Fold = JUDGING, count: int = 100) -> None:
    """The peak outlook comes from networks that never saw these seasons."""
    with patch("models.outlook.outlooks.trained", return_value=train_all(fold.is_held_out)):
        factors, weeks_off, held = baseline_misses(fold, count)
    print_rows(
        (
            "Weeks",
            "Height, median factor",
            "Over twofold wrong",
            "Weeks off, mean",
            "90% range held",
        ),
        [
            (
                str(len(held)),
                f"{np.median(factors):.2f}",
                f"{(factors > 2).mean():.0%}",
                f"{weeks_off.mean():.1f}",
                f"{held.mean():.0%}",
            )
        ],
    )


def hospital_misses(regions: Sequence[Region], count: int) -> Array:
    """By date: the beds' error at 7, 14 and 28 days, whether the band held, and deaths' factor."""
    random, misses, ahead = np.random.default_rng(2), list[list[float]](), np.array([7, 14, 28])
    while len(misses) < count:
        data, millions = regions[len(misses) % len(regions)]
        last = int(random.integers(25, len(data[0].dates) - 29))
        beds, deaths = (np.array(each.values, dtype=float) for each in data[1:])
        died = np.nansum(deaths[last + 1 : last + 29])
        if not (beds[last] >= 50 and died >= 10 and (beds[last + ahead] > 0).all()):
            continue
        then = [*filter(None, (known_by(each, each.dates[last]) for each in data))]
        disease = likely_disease(replace(then[0], name="COVID-19"))
        scenario = followed(then, disease, 1e6 * millions).scenarios[0]
        columns, days = solve(scenario).columns, scenario.today - 1 + ahead
        band, truth = spread_of(scenario, 1).bands["beds_occupied"][:, days], beds[last + ahead]
        factor = columns["new_deaths"][scenario.today :][:28].sum() / died
        errors, held = (
            np.abs(columns["beds_occupied"][days] / truth - 1),
            (band[0] <= truth) & (truth <= band[-1]),
        )
        misses.append([*errors, *held, max(factor, 1 / factor)])
    return np.array(misses).T


def print_hospitals(count: int = 120) -> None:
    def row(title: str, regions: Sequence[Region]) -> list[str]:
        misses = hospital_misses(regions, count)
        errors, held = np.median(misses[1:3], axis=1), misses[3:6].mean(axis=1)
        shares = (", ".join(f"{share:.0%}" for share in each) for each in (errors, held))
        return [title, str(count), *shares, f"{np.median(misses[6]):.2f}×"]

    italy = {name: (real.italian_region(name), size) for name, size in real.ITALIAN_REGIONS.items()}
    japan = [(real.prefecture(name), size) for name, size in real.PREFECTURES.items()]
    print_rows(
        (
            "Regions",
            "Dates",
            "Beds off at 14, 28 days",
            "90% band held at 7, 14, 28 days",
            "Deaths in 28 days, off by",
        ),
        [
            row("Lombardy and Apulia", [italy["Lombardia"], italy["Puglia"]]),
            row("Piedmont and Umbria", [italy["Piemonte"], italy["Umbria"]]),
            row("Eight of Japan's prefectures", japan),
            row("Tokyo's inpatients", [(real.tokyo_inpatients(), real.PREFECTURES["Tokyo"])]),
        ],
    )
