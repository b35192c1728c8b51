"""The real series. They belong to their publishers, and are not in the project."""

import csv
import hashlib
import tomllib
from collections.abc import Iterator
from datetime import date
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from msgspec.structs import replace

import resources
from build_scripts.outlook.archive import COUNT, RATE, bulletins
from models.project.series import Series
from models.project.table import PLACE
from models.project.table_options import EVERY_ROW, TableOptions
from models.selection.on_show import entries_of
from models.selection.selecting import Selection
from models.tables.reader import read_whole

SHARED = resources.FOLDER.parent.parent / "shared"
SOURCES = Path(__file__).with_name("sources.toml")
INFLUENZA = ("インフルエンザ",)
SUMMER_WAVES = ("手足口病", "ヘルパンギーナ", "RSウイルス感染症")
ALL_YEAR = ("感染性胃腸炎", "咽頭結膜熱", "A群溶血性レンサ球菌咽頭炎")
_RARER = (
    "水痘",
    "伝染性紅斑",
    "流行性耳下腺炎",
    "流行性角結膜炎",
    "マイコプラズマ肺炎",
    "突発性発しん",
)
# A quarter of the prefectures. They are never learnt from, and never used to choose a setting.
KEPT_OUT = (
    *("青森県", "山形県", "群馬県", "神奈川県", "福井県", "静岡県"),
    *("京都府", "和歌山県", "山口県", "高知県", "熊本県", "東京都"),
)


def faults_in_sources() -> Iterator[str]:
    for name, about in tomllib.loads(SOURCES.read_text("utf-8")).items():
        if not (path := SHARED / name).exists():
            yield f"{path} is missing. It is from {about['where']}."
        elif _checksum(path) != about["sha256"]:
            yield f"{path} is not the file that the shipped networks learnt from."


def _checksum(path: Path) -> str:
    if path.suffix != ".zip":
        return hashlib.sha256(path.read_bytes()).hexdigest()
    with ZipFile(path) as files:
        return hashlib.sha256(b"".join(map(files.read, sorted(files.namelist())))).hexdigest()


def sentinel(
    diseases: tuple[str, ...], column: str = RATE, *, kept_out: bool = False
) -> list[Series]:
    return [
        series
        for key, series in bulletins(SHARED / "data" / "idwr_sentinel_2012-2023.zip").items()
        if key[0] in diseases and key[1] == column and (key[2] in KEPT_OUT) == kept_out
    ]


def notifiable(*, kept_out: bool = False) -> list[Series]:
    return [
        series
        for series in bulletins(SHARED / "data" / "idwr_notifiable_2012-2023.zip").values()
        if (series.place in KEPT_OUT) == kept_out and len(series.dates) > 104
    ]


def _rows(name: str, folder: str = "outlook") -> list[dict[str, str]]:
    with (SHARED / folder / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def _series(name: str, kind: str, cells: list[tuple[str, str]]) -> Series:
    dates = tuple(date.fromisoformat(when) for when, _value in cells)
    values = tuple(float(value) if value else None for _when, value in cells)
    unit = "per-sentinel" if any(value % 1 for value in filter(None, values)) else "people"
    return Series(name=name, kind=kind, unit=unit, dates=dates, values=values)


@cache
def by_place(name: str, kind: str = "weekly") -> list[Series]:
    rows = _rows(name)
    return [_series(place, kind, [(r["date"], r[place]) for r in rows]) for place in [*rows[0]][1:]]


@cache
def us_admissions() -> dict[tuple[str, str], Series]:
    """By state and last week, as they were known then."""
    cells: dict[tuple[str, str], list[tuple[str, str]]] = {}
    for row in _rows("flusight_known"):
        cells.setdefault((row["state"], row["last_week"]), []).append(
            (row["date"], row["admissions"])
        )
    return {key: _series(key[0], "weekly", each) for key, each in cells.items()}


def us_ensemble() -> dict[tuple[str, str], list[list[float]]]:
    """By state and last week: for each week ahead, the truth and then the quantiles."""
    found: dict[tuple[str, str], list[list[float]]] = {}
    for row in _rows("flusight_ensemble"):
        numbers = [float(cell or "nan") for cell in [*row.values()][3:]]
        found.setdefault((row["state"], row["last_week"]), []).append(numbers)
    return found


def _table(name: str, **options: Any) -> list[Series]:
    """For each of its places."""
    reading = read_whole([SHARED / "data" / name], TableOptions(**options))
    assert reading.tables, reading.problem
    (table,) = reading.tables
    places = [where for name, where in entries_of(table, PLACE).items() if name != EVERY_ROW]
    return [Selection(table, TableOptions(where=where)).series() for where in places or [()]]


def _by_week(daily: Series, offset: int) -> Series:
    starts = range(offset, len(daily.dates) - 7, 7)
    totals = (float(sum(filter(None, daily.values[day : day + 7]))) for day in starts)
    dates = tuple(daily.dates[day] for day in starts)
    return Series(name=daily.name, kind="weekly", dates=dates, values=tuple(totals))


def _thinning(series: Series) -> int:
    """Most notifiable diseases have next to no cases, and a few of those teach as much as all."""
    total = sum(filter(None, series.values))
    return 2 if total > 300 else 7 if total > 10 else 41


@cache
def taught() -> dict[str, list[Series]]:
    """What the networks learn from, by family."""
    covid, last_week = (
        by_place("covid_daily", "daily"),
        max(week for _state, week in us_admissions()),
    )
    return {
        "influenza": sentinel(INFLUENZA),
        "influenza reports": sentinel(INFLUENZA, COUNT)[::2],
        "summer waves": sentinel(SUMMER_WAVES),
        "all year": sentinel(ALL_YEAR)[::2],
        "rarer": sentinel(_RARER)[::5],
        "other reports": sentinel((*SUMMER_WAVES, *ALL_YEAR, *_RARER), COUNT)[::7],
        "notifiable": [s for n, s in enumerate(notifiable()) if n % _thinning(s) == 0],
        "daily COVID-19": covid,
        "weekly COVID-19": [_by_week(series, offset) for series in covid for offset in (0, 4)],
        "US admissions": [
            replace(series, role=role)  # a table does not always say which they are
            for (_state, week), series in us_admissions().items()
            for role in ("admissions", "cases")
            if week == last_week
        ],
        "influenza-like illness": [
            *_table("sentinelles_ili.csv", column="inc"),
            *_table("cdc_ilinet_national.csv", column="ILITOTAL", weeks="mmwr"),
            *_table("cdc_ilinet_national.csv", column="% WEIGHTED ILI", weeks="mmwr"),
        ],
        "dengue": _table("dengue_nicaragua_weekly.csv", column="disease_cases"),
    }


def untouched() -> dict[str, list[Series]]:
    """Never learnt from. Japan's guided the handling of small counts; Germany's, nothing."""
    return {
        "Daily COVID-19, Japan and its prefectures": _table(
            "mhlw_newly_confirmed_cases_daily.csv", kind="daily"
        ),
        "Weekly influenza, Germany and its states": _table(
            "rki_influenza.tsv", column="Fallzahl", where=(("Altersgruppe", "00+"),)
        ),
    }


# Millions of people.
ITALIAN_REGIONS = {"Lombardia": 10.0, "Piemonte": 4.3, "Puglia": 3.9, "Umbria": 0.87}


def italian_region(name: str) -> list[Series]:
    """Its cases, beds in use and deaths."""
    rows = [row for row in _rows("italy_hospitals") if row["region"] == name]
    return [
        replace(_series(role, kind, [(row["date"], row[role]) for row in rows]), role=role)
        for role, kind in (("cases", "daily"), ("beds", "prevalence"), ("deaths", "daily"))
    ]


PREFECTURES = {
    "Tokyo": 14.0,
    "Kanagawa": 9.2,
    "Osaka": 8.8,
    "Aichi": 7.5,
    "Saitama": 7.3,
    "Chiba": 6.3,
    "Hokkaido": 5.2,
    "Fukuoka": 5.1,
}


def prefecture(name: str) -> list[Series]:
    """Its cases, patients in care and deaths in 2020."""
    rows = [r for r in _rows("toyokeizai_prefectures", "data") if r["prefectureNameE"] == name]
    days = [str(date(*(int(row[part]) for part in ("year", "month", "date")))) for row in rows]
    return _from_running_totals(rows, days, ("testedPositive", "hospitalized", "deaths"))


def tokyo_inpatients() -> list[Series]:
    """Its cases, those really in hospital, and deaths, to April 2021."""
    rows = _rows("tokyo_status_cumulative", "data")
    days = [row["日付"] for row in rows]
    return _from_running_totals(rows, days, ("陽性者数（累計）", "入院中", "死亡"))


def _from_running_totals(
    rows: list[dict[str, str]], days: list[str], headings: tuple[str, str, str]
) -> list[Series]:
    def column(role: str, heading: str) -> Series:
        cells = [*zip(days, (row[heading] for row in rows), strict=True)]
        series = _series(role, "prevalence" if role == "beds" else "daily", cells)
        if role != "beds":
            steps = (None if a is None or b is None else b - a for a, b in pairwise(series.values))
            series = replace(series, values=(None, *steps))
        return replace(series, role=role)

    return [*map(column, ("cases", "beds", "deaths"), headings)]
