import io
import zipfile
from datetime import date, datetime

import numpy as np
import openpyxl
from msgspec.structs import replace
from openpyxl.utils.datetime import from_excel

from models.files.examples import load_example
from models.overview.assembling import solve_project
from models.project.scenario import Project
from models.reports.situation_workbook import situation_workbook
from models.reports.workbooks import scenarios_workbook
from tests.helpers import cut, dated, isshiki, own_project

NAMES = ["=1+1", "Sheet1!$A$1", "a/b: [c]?", "A/B: [C]?", "History", "'", "http://x", "{=A1}"]


def test_numbers_dates_and_charts():
    solution = solve_project(load_example("closing_schools"))
    content = scenarios_workbook(solution, None, None)
    rows = [*openpyxl.load_workbook(io.BytesIO(content))["Closed early"].values]
    assert rows[1][0] == datetime(2025, 11, 24)
    column = rows[0].index("Beds occupied [65+]")
    np.testing.assert_allclose(
        [row[column] for row in rows[1:]], solution.results[1].by_group["beds_occupied"][:, 2]
    )
    assert (
        sum("charts/chart" in name for name in zipfile.ZipFile(io.BytesIO(content)).namelist()) == 4
    )


def test_users_text_stays_text():
    scenarios = tuple(
        isshiki(cut(1, 9, 0.5, name=name), name=name, start_date=date(1665, 5, 1)) for name in NAMES
    )
    content = scenarios_workbook(
        solve_project(Project(title="=A1", scenarios=scenarios)), None, None
    )
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert next(book["Assumptions"].values)[1:] == tuple(NAMES)
    assert not [
        c for sheet in book for row in sheet for c in row if c.data_type == "f" or c.hyperlink
    ]
    assert b"<c:f>Sheet1!" not in zipfile.ZipFile(io.BytesIO(content)).read("xl/charts/chart1.xml")
    assert book.worksheets[2]["A2"].value == "1665-05-01"


def test_the_situation_has_a_row_and_a_sheet_for_each_series():
    data = (*load_example("made_up_prefecture").data, replace(dated([4], "weekly"), name="=One"))
    book = openpyxl.load_workbook(
        io.BytesIO(situation_workbook(Project(scenarios=(), data=(*data,)), None))
    )
    assert len(book.worksheets) == 6
    assert [row[4] for row in book["Summary"].values][-5:] == [each.values[-1] for each in data]


def test_a_chart_spans_every_scenario():
    early = isshiki(name="early", start_date=date(2020, 1, 1))
    late = isshiki(name="late", start_date=date(2020, 3, 1), days=300)
    solution = solve_project(Project(scenarios=(early, late, isshiki(name="undated"))))
    book = openpyxl.load_workbook(io.BytesIO(scenarios_workbook(solution, None, None)))
    with_dates, *_others, with_days = book["Summary"]._charts
    ends = with_dates.x_axis.scaling
    assert (from_excel(ends.min), from_excel(ends.max)) == (
        datetime(2020, 1, 1),
        datetime(2020, 12, 26),
    )
    assert (len(with_dates.series), with_days.x_axis.scaling.max) == (2, 100)


def test_a_sheets_name_fits_whatever_its_characters():
    scenarios = tuple(isshiki(name="😷" * 40 + end) for end in "ab")
    content = scenarios_workbook(solve_project(Project(scenarios=scenarios)), None, None)
    names = openpyxl.load_workbook(io.BytesIO(content)).sheetnames[2:]
    assert names == ["😷" * 12, "😷" * 12 + " (2)"]


def test_compartments_with_one_label_keep_a_column_each():
    roles = {"S": "susceptible", "I": "infectious", "R": "immune", "V": "immune"}
    project = own_project(("S", "I", "beta * S * I / N"), ("I", "R", "gamma * I"), roles=roles)
    book = openpyxl.load_workbook(
        io.BytesIO(scenarios_workbook(solve_project(project), None, None))
    )
    assert next(book["Isshiki"].values)[3:5] == ("Immune (R)", "Immune (V)")


def test_a_total_that_goes_on_is_only_a_floor():
    growing = isshiki(model="exponential", parameters={"beta": 0.2, "gamma": 0.1}, days=20)
    for scenario, kind in ((growing, str), (isshiki(), float)):
        content = scenarios_workbook(solve_project(Project(scenarios=(scenario,))), None, None)
        rows = openpyxl.load_workbook(io.BytesIO(content))["Summary"].values
        *_title, peak = (row[1] for row in rows if row[0] == "Isshiki")
        assert isinstance(peak, kind)
        assert str(peak).startswith("≥") == (scenario is growing)
