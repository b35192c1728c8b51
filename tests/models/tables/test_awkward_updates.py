"""Later files that could spoil a kept table: older copies, a new year, a new total."""

import pytest

from models.editing.table_edits import (
    with_copies,
)
from models.project.table_options import TableOptions
from models.selection.on_show import shown_series
from models.tables.reader import read_whole
from tests.models.tables.test_weekly_files import monday, write
from tests.models.tables.test_whole_tables import dropped, imported, listed, viewed


def test_an_older_copy_of_a_form_with_its_dates_filled_in_revises_nothing(tmp_path):
    def form(*flu):
        cells = [*(f"{n},{n + 3}" for n in flu), *[","] * (8 - len(flu))]
        rows = "".join(f"|{monday(week)},{each}" for week, each in enumerate(cells))
        return write(tmp_path, f"{len(flu)}.csv", f"week start,flu,rsv{rows}")

    project = imported(form(10, 24, 17, 36, 11))
    after, update = dropped(project, form(10, 24, 17, 27))
    assert (listed(after), update.changes[0].outdated) == (listed(project), 2)


def test_late_cases_in_a_list_by_week_do_not_replace_their_week(tmp_path):
    def cases(name, weeks):
        rows = (f"|2025年第{w}週,{20 + n},{'男女'[n % 2]}" for w in weeks for n in range(weeks[w]))
        return write(tmp_path, name, "診断週,年齢,性別" + "".join(rows))

    project = imported(cases("a.csv", {40: 8, 41: 12, 42: 9, 43: 14}))
    after, update = dropped(project, late := cases("b.csv", {43: 2, 44: 11}))
    assert (after.data, update.unused) == (project.data, [late])
    after = dropped(project, cases("c.csv", {40: 8, 41: 12, 42: 9, 43: 16, 44: 11}))[0]
    assert after.data[0].values == (8, 12, 9, 16, 11)


@pytest.mark.parametrize("rows", ["1,300,200", "1,300,200|2,310,220", "1,30,20|2,,|3,,", "2,31,22"])
def test_next_years_bare_weeks_are_not_laid_over_last_years(tmp_path, rows):
    weeks = [f"{n},{n * 7 % 23 + 10},{n * 5 % 17 + 10}" for n in range(1, 53)]
    old = write(tmp_path, "a.csv", "2025年 定点報告|週,かぜ,水痘|" + "|".join(weeks))
    new = write(tmp_path, "b.csv", f"2026年 定点報告|週,かぜ,水痘|{rows}")
    after, update = dropped(project := imported(old), new)
    assert (after.tables, update.unused) == (project.tables, [new])
    assert "different years" in str(read_whole([old, new], TableOptions()).problem)
    early = write(tmp_path, "c.csv", "2025年 定点報告|週,かぜ,水痘|" + "|".join(weeks[:2]))
    assert listed(imported(old, early)) == listed(project)


@pytest.mark.parametrize("places", [["North"], ["North", "South"]])
@pytest.mark.parametrize(("given", "kind"), [("", "weekly"), ("daily", "daily")])
def test_mondays_dropped_one_at_a_time_turn_out_to_be_weeks(tmp_path, places, given, kind):
    def file(week):
        rows = "".join(f"|{monday(week)},{name},{9 + week}" for name in places)
        return write(tmp_path, f"{week}.csv", f"date,district,cases{rows}")

    project, notes = imported(file(0), kind=given), ""
    for week in (1, 2, 3):
        project, update = dropped(project, file(week))
        notes += str(update.changes[0].notes)
    series = shown_series(project)[0]
    assert (series.kind, series.values) == (kind, (9, 10, 11, 12))
    assert notes.count("now read as each week's") == (not given)


@pytest.mark.parametrize("with_total", [{4}, {0, 1, 2, 3}, {4, 5}])
@pytest.mark.parametrize("are_rates", [False, True])
def test_parts_are_added_up_where_their_total_has_no_row(tmp_path, with_total, are_rates):
    def file(*weeks):
        text = "week start,district,flu 報告" + ",flu 定当" * are_rates
        for week in weeks:
            n = (20, 50, 30, 70, 40, 60)[week]
            rows = [("North", n, 5), ("South", n + 10, 5), ("Total", 2 * n + 10, 10)]
            for name, count, sentinels in rows[: 2 + (week in with_total)]:
                text += f"|{monday(week)},{name},{count}" + f",{count / sentinels}" * are_rates
        return write(tmp_path, f"{weeks[0]}.csv", text)

    files = [file(0, 1, 2, 3), file(4), file(5)]
    project = viewed(imported(files[0]), place="*")
    project = with_copies(project, shown_series(project))[0]
    for each in files[1:]:
        project = dropped(project, each)[0]
    truth = [n / (10 if are_rates else 1) for n in (50, 110, 70, 150, 90, 130)]
    joined = viewed(imported(*files), place="Total")
    for series in (project.data[0], *shown_series(project), *shown_series(joined)):
        assert series.values == pytest.approx(truth, rel=0.01)
