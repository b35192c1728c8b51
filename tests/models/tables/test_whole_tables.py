"""A project keeps the whole table, and a series is a selection from it."""

import json
import os
import random
from datetime import date

import numpy as np
import pytest
from msgspec.structs import replace

from models.base.errors import InputError
from models.editing.table_edits import (
    with_alerts,
    with_copies,
    with_group,
    with_update,
    without_source,
)
from models.files.project_file import decode_project, encode_project, load_project
from models.project.series import Alert
from models.project.starting import opening_project
from models.project.table import PlaceGroup, StoredSeries, packed
from models.project.table_options import TableOptions
from models.reports.table_findings import about_tables, about_year_total
from models.reports.update_findings import about_update
from models.selection.on_show import choices, shown_series
from models.selection.parts import population_key, population_of
from models.tables.next_week import read_update, with_imported
from models.tables.reader import read_whole
from tests.helpers import csv_columns, floats
from tests.models.tables.test_weekly_files import bulletin, monday, write


def imported(*paths, **options):
    reading = read_whole(paths, TableOptions(**options))
    assert reading.problem is None
    update = with_imported([], [], reading.tables)
    return decode_project(
        encode_project(with_update(opening_project(), update.data, update.tables))
    )


def dropped(project, *paths):
    update = read_update(project.data, project.tables, paths)
    return with_update(project, update.data, update.tables), update


def viewed(project, **choices):
    return replace(project, view=replace(project.view, **choices))


def listed(project, **choices):
    return {series.name: series.values for series in shown_series(viewed(project, **choices))}


@pytest.fixture
def bulletins(tmp_path):
    return imported(*(bulletin(tmp_path, week) for week in (0, 1)))


def test_every_disease_of_every_place_is_kept(bulletins, tmp_path):
    assert about_tables(bulletins.tables).startswith("3 ")
    assert [*choices(bulletins, "place")] == ["総数", "北県", "南県"]
    assert listed(bulletins, place="北県") == {
        "北県 はしか 定当": (0.12, 0),
        "北県 かぜ 定当": (2.5, 2.48),
        "北県 水痘 定当": (0, 0),
    }
    assert listed(bulletins, measure="count")["総数 はしか 報告"] == (12, 7)
    assert str(tmp_path).encode() not in encode_project(bulletins)


def test_runs_of_any_value_come_back():
    chance = np.random.default_rng(1)
    for _try in range(200):
        values = np.repeat(
            chance.choice([0, 3, 0.25, -2, np.nan, np.inf], 9), chance.integers(1, 9, 9)
        )
        figures, runs = packed(values)
        kept = StoredSeries(labels=(0,), kind="daily", values=figures, runs=runs)
        np.testing.assert_array_equal(kept.unpacked(), values)


def test_next_weeks_file_updates_all_of_it_and_what_is_attached(bulletins, tmp_path):
    north = shown_series(project := viewed(bulletins, place="北県"))[2]
    level = (Alert(name="mine", starts=9),)
    project = with_copies(with_alerts(project, north, level, everywhere=False), [north])[0]
    project, update = dropped(project, bulletin(tmp_path, 2), bulletin(tmp_path, 1, north=4))
    assert about_update(update.changes).startswith(
        "Added 1 week (28 Dec 2020) to 18 series. Figures revised: 4"
    )
    assert listed(project, measure="count")["北県 はしか 報告"] == (5, 4, 9)
    (copy,) = project.data
    assert (copy.name, copy.dates[-1], copy.alerts) == (north.name, monday(2), level)
    assert shown_series(viewed(project, place="南県"))[2].alerts[0].name == "Warning level"
    assert not without_source(project, copy).has_data


def test_a_level_for_every_place(bulletins):
    level = (Alert(name="mine", starts=9),)
    project = with_alerts(bulletins, shown_series(bulletins)[0], level, everywhere=True)
    assert shown_series(viewed(project, place="南県"))[0].alerts == level


SETTINGS = "week,prefecture,setting,cases" + "".join(
    f"|2025-W{10 + week},{place},{setting},{cases}"
    for week in range(12)
    for n, place in enumerate(("Tokyo", "Osaka"))
    for setting, cases in (("School", round(50 * 1.5**week) + 40 * (week == n)), ("Care home", 0))
)


def test_a_level_for_every_place_keeps_to_its_setting(tmp_path):
    project = imported(write(tmp_path, "a.csv", SETTINGS))
    saved, level = (Alert(name="saved", starts=1),), (Alert(name="mine", starts=9),)
    table = replace(project.tables[0], levels={"* cases (people)": saved})
    project = replace(project, tables=(table,))
    project = with_alerts(project, shown_series(project)[1], level, everywhere=True)
    assert {s.name: s.alerts for s in shown_series(viewed(project, place="Osaka"))} == {
        "Osaka School cases": saved,
        "Osaka Care home cases": level,
    }


def test_a_new_place_and_a_new_disease_join_the_table(tmp_path):
    project = imported(write(tmp_path, "a.csv", "week,area,flu,pox|2025-W02,N,3,1|2025-W02,S,4,0"))
    later = write(tmp_path, "b.csv", "week,area,flu,pox,rsv|2025-W03,N,5,0,2|2025-W03,E,6,1,1")
    project = dropped(project, later)[0]
    assert listed(project, place="N") == {"N flu": (3, 5), "N pox": (1, 0), "N rsv": (2,)}
    assert listed(project, place="E")["E flu"] == (6,)


def test_files_of_another_kind_are_a_table_of_their_own(bulletins, tmp_path):
    other = write(tmp_path, "beds.csv", "date,ward,beds,staff|2025-01-06,A,3,1|2025-01-06,B,4,2")
    assert dropped(bulletins, bulletin(tmp_path, 2), other)[1].unused == [other]
    assert len(imported(tmp_path).tables) == 2


def test_a_table_by_age_is_not_joined_to_one_by_place(tmp_path):
    for name, labels in (("age", ("0-4", "5-9")), ("place", ("北区", "南区"))):
        rows = "".join(f"|{label},{n + 3},{n}" for n, label in enumerate(labels))
        write(tmp_path, f"{name}.csv", f"2025年2週|,水痘,麻しん{rows}")
    project = imported(tmp_path)
    assert sorted(table.axes[0].about for table in project.tables) == ["age", "place"]


def test_each_place_may_have_a_file_of_its_own(tmp_path):
    for town, n in (("North", 3), ("South", 8)):
        write(tmp_path, f"{town}.csv", f"week,town,cases|2025-W02,{town},{n}|2025-W03,{town},1")
    assert listed(imported(tmp_path), place="*") == {"cases": (11, 2)}


CENTRES = (
    "week,保健所,インフルエンザ,水痘,インフルエンザ定点,小児科定点"
    "|2025-W02,北,100,4,10,4|2025-W02,南,10,3,2,1|2025-W02,西,7,0,7,3"
    "|2025-W03,北,150,2,10,4|2025-W03,南,30,1,2,1|2025-W03,西,0,0,0,0"
)


def test_a_group_is_its_reports_over_its_sentinels_and_never_a_mean(tmp_path):
    project = imported(write(tmp_path, "a.csv", CENTRES), per="*")
    assert listed(project, place="北") == {"北 インフルエンザ": (10, 15), "北 水痘": (1, 0.5)}
    assert listed(project, place="西")["西 インフルエンザ"] == (1, None)
    assert listed(project, place="*")["インフルエンザ"] == (117 / 19, 180 / 12)
    project = with_group(project, "", PlaceGroup(name="東", places=("北", "南")))
    assert listed(project)["東 インフルエンザ"] == (110 / 12, 15)
    assert listed(project, measure="count")["東 インフルエンザ"] == (110, 180)
    assert shown_series(project)[0].alerts[0].starts == 30


@pytest.mark.parametrize(
    ("per", "unit", "rates"),
    [
        ("sentinels", "per-sentinel", [5, 2]),
        ("population", "per-100k", [5, 2]),
        ("tests", "percent", [25, 5]),
    ],
)
def test_the_unit_is_that_of_the_quotient(tmp_path, command, per, unit, rates):
    rows = "|2025-W02,50,10,1000000,200|2025-W03,20,10,1000000,400"
    path = write(tmp_path, "a.csv", "week,cases,sentinels,population,tests" + rows)
    command("import", path, "--save", kept := tmp_path / "p.hayari")
    for source in (path, kept):
        printed = command("data", source, "--column", "cases", "--per", per, "--unit", unit)[1]
        assert [*floats(csv_columns(printed)["value"])] == rates
    first = shown_series(imported(path, per=per, unit=unit))[0]
    assert (first.unit, [*first.values], first.reports.values) == (unit, rates, (50, 20))


def test_a_rate_is_not_divided_again(tmp_path, command):
    path = write(tmp_path, "a.csv", "week,水痘 定当,定点数|2025-W02,2.5,4|2025-W03,1.25,4")
    assert "a rate already" in command("data", path, "--column", "水痘 定当", "--per", "定点数")[2]


def test_the_same_sentinels_see_every_age(tmp_path):
    rows = "|2025-W02,北,0-4,6,4|2025-W02,北,5+,2,4|2025-W02,南,0-4,1,1|2025-W02,南,5+,1,1"
    project = imported(
        write(tmp_path, "a.csv", "week,保健所,年齢,水痘,定点数" + rows), per="定点数"
    )
    assert (listed(project, place="北"), listed(project, place="*")) == (
        {"北 水痘": (2,)},
        {"水痘": (2,)},
    )


def test_published_rates_are_grouped_through_the_sentinels_behind_them(tmp_path):
    rows = "|2025-W02,北,100,10.00|2025-W02,南,10,5.00|2025-W03,北,50,5.00|2025-W03,南,0,0"
    project = imported(write(tmp_path, "a.csv", "week,保健所,報告数,定点当たり報告数" + rows))
    project = with_group(project, "", PlaceGroup(name="県", places=("北", "南")))
    assert [*listed(project).values()] == [(110 / 12, 50 / 12)]


def test_a_group_with_a_place_that_never_had_a_case_shows_its_counts(tmp_path, command):
    rows = "|2025-W02,北,0,0,0,0|2025-W02,南,0,0,0,0|2025-W03,北,14,2.00,0,0|2025-W03,南,0,0,0,0"
    path = write(tmp_path, "a.csv", "week,保健所,水痘 報告,水痘 定当,かぜ 報告,かぜ 定当" + rows)
    project = with_group(imported(path), "", PlaceGroup(name="県", places=("北", "南")))
    assert listed(project) == {"県 水痘 報告": (0, 14), "県 かぜ 定当": (0, 0)}
    status, _printed, told = command("data", path, "--column", "水痘 定当", "--where", "保健所=*")
    assert (status, "Use the counts, “水痘 報告”" in told) == (2, True)


@pytest.mark.parametrize(
    ("heading", "name", "cause"), [("定当", "県", "cannot be added"), ("n", "北", "already called")]
)
def test_a_group_that_would_mislead_is_refused(tmp_path, heading, name, cause):
    rows = "|2025-W02,北,10|2025-W02,南,5|2025-W03,北,3|2025-W03,南,2"
    project = imported(write(tmp_path, "a.csv", f"week,保健所,{heading}{rows}"))
    with pytest.raises(InputError, match=cause):
        with_group(project, "", PlaceGroup(name=name, places=("北", "南")))


def test_all_places_have_the_population_of_their_own_table(tmp_path):
    write(tmp_path, "a.csv", "week,area,flu|2025-W02,N,3|2025-W02,S,4")
    write(tmp_path, "b.csv", "week,town,pox|2025-W02,E,1|2025-W02,W,2")
    project = viewed(imported(tmp_path), place="*")
    flu, pox = sorted(shown_series(project), key=lambda series: series.name)

    def populations(given):
        return [population_of(replace(project, populations=given), each) for each in (flu, pox)]

    assert populations({"N": 100, "S": 200, "E": 10, "W": 20}) == [300, 30]
    assert populations({population_key(project, flu): 500}) == [500, None]
    assert populations({"*": 500}) == [None, None]
    alone = replace(without_source(project, pox), populations={"*": 500})
    assert population_of(alone, flu) == 500


def test_a_renamed_group_keeps_all_that_is_attached(bulletins, tmp_path):
    group, level = PlaceGroup(name="東", places=("北県", "南県")), (Alert(name="mine", starts=9),)
    project = with_group(bulletins, "", group)
    series = shown_series(project)[1]
    project = with_copies(with_alerts(project, series, level, everywhere=False), [series])[0]
    project = replace(project, populations={"東": 900}, comments={"2020-12-21 東": "Calm"})
    project = dropped(with_group(project, "東", replace(group, name="西")), bulletin(tmp_path, 2))[
        0
    ]
    (copy,) = project.data
    assert (copy.name, copy.dates[-1], copy.alerts) == (series.name, monday(2), level)
    assert (project.populations, project.comments) == ({"西": 900}, {"2020-12-21 西": "Calm"})
    assert not with_group(project, "西", PlaceGroup(name="西", places=("北県",))).populations


@pytest.mark.parametrize(("heading", "size"), [("population", 1_000_000), ("sentinels", 100)])
def test_a_place_as_large_as_two_others_is_not_their_total(tmp_path, heading, size):
    rows = "".join(
        f"|2025-W0{week},{place},{60 - week - n},{n * size}"
        for week in (2, 3)
        for n, place in enumerate("NSE", 1)
    )
    project = imported(write(tmp_path, "a.csv", f"week,area,cases,{heading}{rows}"))
    assert listed(project, place="*")["cases"] == (168, 165)


def test_ages_are_chosen_or_added(tmp_path):
    rows = "".join(
        f"|2025-W0{week},{place},{age},{week * n}"
        for week in (2, 3)
        for n, (place, age) in enumerate(
            [("N", "0-14"), ("N", "15+"), ("S", "0-14"), ("S", "15+")], 2
        )
    )
    project = imported(write(tmp_path, "a.csv", "week,region,age,cases" + rows))
    assert about_tables(project.tables).startswith("1 indicator × 2 places × 2 age groups")
    assert listed(project, place="S") == {"S cases": (18, 27)}
    assert listed(project, place="S", age="15+") == {"S 15+ cases": (10, 15)}


@pytest.mark.parametrize(
    ("bands", "are_apart"),
    [
        ("0-5か月,6-11か月,1歳,2歳", True),
        ("～5ヶ月,～11ヶ月,1歳,2歳", True),
        ("0-5 months,6 months-4 years,5+", True),
        ("Under 1,1-4,5-14,Over 15", True),
        ("1歳未満,1歳以上5歳未満,5歳以上", True),
        ("0-5か月,6-11か月,0歳,1歳", False),
        ("～5ヶ月,～11ヶ月,0歳,1歳", False),
        ("0-11 months,12-23 months,1-4", False),
        ("Under 5,Under 15,15+", False),
    ],
)
def test_all_ages_are_offered_unless_they_overlap(tmp_path, bands, are_apart):
    rows = "".join(f"|2025-W02,{band},{3**n}" for n, band in enumerate(bands.split(",")))
    project = imported(write(tmp_path, "a.csv", "week,age,cases" + rows))
    assert ("*" in choices(project, "age")) == are_apart


def test_the_years_total_is_the_running_one(tmp_path):
    for week, (new, total) in enumerate([(10, 10), (12, 30), (10, 50)], 1):
        write(
            tmp_path,
            f"{week}.csv",
            f"2025年{week}週|,梅毒,|,報告,累積|総数,{new},{total}|A県,1,{week}",
        )
    project = imported(tmp_path)
    (series,) = shown_series(project)
    assert about_year_total(series).startswith("2025 so far: 50. The weekly figures add up to 64%")
    assert about_year_total(series, date(2024, 12, 30)) == "2025 so far: 10."
    assert listed(project, measure="total") == {"総数 梅毒 累積": (10, 30, 50)}


@pytest.mark.parametrize(
    "header", ["onset,name,age,town,n", "onset,case_id,age,town,infector", "onset,qa,qb,qc,qd"]
)
def test_records_of_cases_leave_no_person_in_a_project(tmp_path, header):
    chance = random.Random(1)
    rows = (
        f"|2025-01-{chance.randint(10, 25)},Secret{n},{chance.randint(61, 69)},{'NS'[n % 2]},1"
        for n in range(60)
    )
    project = imported(write(tmp_path, "a.csv", header + "".join(rows)))
    assert sum(sum(values) for values in listed(project, place="*").values()) == 60
    assert b"Secret" not in encode_project(project)
    assert not any("65" in axis.labels for table in project.tables for axis in table.axes)


def test_the_commands_take_a_project_for_its_table(tmp_path, command):
    file, centres = tmp_path / "p.hayari", write(tmp_path, "a.csv", CENTRES)
    status, _printed, told = command("import", centres, "--save", file)
    assert (status, "2 diseases × 3 places" in told) == (0, True)
    options = (
        "--column",
        "水痘",
        "--where",
        "保健所=北",
        "--where",
        "保健所=南",
        "--per",
        "小児科定点",
    )
    printed = command("data", file, *options)[1]
    assert printed == command("data", centres, *options)[1]
    assert [*floats(csv_columns(printed)["value"])] == [1.4, 0.6]
    assert json.loads(command("data", file, *options, "--describe")[1]) == {
        "name": "北 南 水痘",
        "kind": "weekly",
        "unit": "per-sentinel",
        "meaning": "cases",
        "first": "2025-01-06",
        "last": "2025-01-13",
    }
    assert "--column" in command("data", file)[2]
    assert "--where" in command("data", file, "--column", "水痘")[2]
    later = write(tmp_path, "b.csv", CENTRES.replace("W03", "W05").replace("W02", "W04"))
    assert "Added 2 weeks" in command("import", later, "--into", file)[2]
    assert [len(table.dates) for table in load_project(file).tables] == [4]


@pytest.mark.parametrize("text", [CENTRES, "week,cases|2025-W02,3|2025-W03,2"])
@pytest.mark.parametrize("options", [(), ("--weeks", "iso")])
def test_holidays_given_with_next_weeks_file_are_kept(tmp_path, command, text, options):
    file = tmp_path / "p.hayari"
    command("import", write(tmp_path, "a.csv", text), "--save", file)
    later = write(tmp_path, "b.csv", text.replace("W03", "W05").replace("W02", "W04"))
    command("import", later, "--into", file, "--holidays", "DE", *options)
    (kept,) = (*load_project(file).tables, *load_project(file).data)
    assert (len(kept.dates), kept.holidays) == (4, "DE")


def test_the_commands_take_a_series_that_stands_alone(tmp_path, command):
    file, table = tmp_path / "p.hayari", write(tmp_path, "a.csv", "week,n|2025-W02,3|2025-W04,")
    command("import", table, "--save", file)
    assert command("data", file)[1] == command("data", table)[1]


SCRAPS = [
    None,
    "",
    "x",
    -1,
    0,
    1,
    7,
    10**30,
    0.5,
    1e308,
    [],
    [0],
    [0, 10**12],
    {},
    True,
    "*",
    "end",
]


def spoil(node, chance):
    key = chance.choice([*node] if isinstance(node, dict) else range(len(node)))
    if isinstance(node[key], dict | list) and node[key] and chance.random() < 0.85:
        spoil(node[key], chance)
    elif chance.random() < 0.25:
        del node[key]
    elif isinstance(node, list) and chance.random() < 0.3:
        node.append(node[key])
    else:
        node[key] = json.loads(json.dumps(chance.choice(SCRAPS)))


def test_a_spoilt_table_is_refused_or_can_be_shown_and_updated(tmp_path):
    """HAYARI_FUZZ=20000 makes it the long run."""
    project = imported(
        *(bulletin(tmp_path, week) for week in range(5)), write(tmp_path, "a.csv", CENTRES)
    )
    project = with_group(project, "", PlaceGroup(name="東", places=("北県", "南県")))
    first = shown_series(project)[0]
    project = with_alerts(
        with_copies(project, [first])[0], first, (Alert(name="a", starts=1),), everywhere=True
    )
    fresh = read_whole([bulletin(tmp_path, 5)], TableOptions()).tables
    content, refused, tries = encode_project(project), 0, int(os.environ.get("HAYARI_FUZZ", "400"))
    for seed in range(tries):
        chance, fields = random.Random(seed), json.loads(content)
        spoil(fields[chance.choice(["tables"] * 8 + ["groups", "data"])], chance)
        try:
            opened = decode_project(json.dumps(fields).encode())
        except InputError:
            refused += 1
            continue
        assert decode_project(encode_project(opened)) == opened, seed
        update = with_imported(opened.data, opened.tables, fresh)
        updated = with_update(opened, update.data, update.tables)
        for place in choices(updated, "place"):
            shown_series(viewed(updated, place=place))
    assert 0 < refused < tries


@pytest.mark.parametrize(
    ("heading", "kind"),
    [
        ("報告数(12月1日現在)", "weekly"),
        ("患者数（１２月１日（月） 現在）", "weekly"),
        ("報告数 12/1現在", "weekly"),
        ("11月末現在の報告数", "weekly"),
        ("現在患者数", "prevalence"),
        ("COVID-19 現在の陽性者数", "prevalence"),
        ("療養者数(12月1日現在)", "prevalence"),
        ("入院者数(12月1日現在)", "prevalence"),
    ],
)
def test_as_of_a_date_does_not_mean_currently_ill(tmp_path, heading, kind):
    rows = "".join(f"|{monday(week)},{n}" for week, n in enumerate((9, 30, 12, 25)))
    reading = read_whole([write(tmp_path, "a.csv", f"週開始日,{heading}{rows}")], TableOptions())
    assert (reading.tables[0].series[0].kind, reading.guessed) == (kind, set())
