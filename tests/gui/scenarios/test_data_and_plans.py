from datetime import date
from xml.etree import ElementTree

import docx
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QApplication, QLabel

from gui.export.canvas import to_svg
from gui.export.pdf import as_html
from gui.scenarios.pages.side_panel import OWN_PAGES, PAGES
from gui.scenarios.sharing import briefing
from gui.scenarios.sharing.slide import Slide
from gui.state.settings import usual_ages
from models.files.examples import load_example
from models.files.project_file import load_project
from models.project.series import Series
from models.project.starting import usual_burden
from models.solving.single import solve
from tests.helpers import csv_columns, cut, floats, isshiki, reference, replace

MADE_UP = "架空県の患者数\n日付,地域,陽性者数\n" + "".join(
    f"R2.4.{day},{region},{day * scale}\n"
    for day in range(1, 21)
    for region, scale in (("北", 3), ("南", 5))
)


def choose(user, box, value):
    box.set_value(value)
    box.activated.emit(box.currentIndex())
    user.finish_jobs()


def test_a_table_goes_from_the_dialog_to_the_plot_and_into_the_file(user, tmp_path):
    (tmp_path / "cases.csv").write_bytes(MADE_UP.encode("cp932"))
    user.press("Ctrl+I")
    user.choose_file(tmp_path / "cases.csv")
    user.finish_jobs()
    dialog = user.dialog
    assert dialog.form.controls["encoding"].value == "cp932"
    choose(user, dialog.form.controls["place"], "南")
    choose(user, dialog.form.controls["kind"], "daily")
    user.click(dialog.import_button)
    assert (user.window.face, user.document.project.cases) == ("situation", None)
    user.press("F7")
    choose(user, user.window.side.pages["cases"].series, "0")
    user.press("Ctrl+G", "Ctrl+S")
    user.choose_file(tmp_path / "p.hayari")
    user.settle()

    assert user.document.scenario.start_date == date(2020, 4, 1)
    dots = user.plots._views[1].curves[0]
    assert 10**dots.yData == pytest.approx(range(5, 105, 5))
    assert load_project(tmp_path / "p.hayari").cases.values == tuple(range(5, 105, 5))
    assert "20 Apr 2020" in user.window.side.pages["cases"].intro.text()
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert user.document.project.data == ()


@pytest.fixture
def importing(user, tmp_path):
    (tmp_path / "cases.csv").write_bytes(MADE_UP.encode())
    user.press("Ctrl+I")
    user.choose_file(tmp_path / "cases.csv")
    user.finish_jobs()
    return user.dialog


def test_nothing_is_imported_while_the_files_are_read_again(user, importing):
    for option, value in (("date_order", "dmy"), ("place", "南")):
        (box := importing.form.controls[option]).set_value(value)
        box.activated.emit(box.currentIndex())
        assert not importing.import_button.isEnabled()
    user.finish_jobs()
    assert importing.import_button.isEnabled()
    assert importing.preview.series.place == "南"


def test_a_refused_description_is_forgotten(user, importing):
    for kind in ("daily", "weekly"):
        choose(user, importing.form.controls["kind"], kind)
    assert importing.preview.series.kind == "daily"
    choose(user, importing.form.controls["date_order"], "dmy")
    assert importing.preview.series.kind == "daily"
    assert importing.import_button.isEnabled()


def test_a_pasted_table_asks_what_it_cannot_know(user):
    QApplication.clipboard().setText("date\tcases\n01/02/2020\t4\n02/02/2020\t2\n")
    user.press("Ctrl+L", "Ctrl+V")
    user.finish_jobs()
    assert not user.dialog.import_button.isEnabled()
    assert "day and month" in user.dialog.problem.text()
    choose(user, user.dialog.form.controls["date_order"], "dmy")
    user.click(user.dialog.import_button)
    assert user.document.project.data[0].dates == (date(2020, 2, 1), date(2020, 2, 2))


def test_a_line_list_does_not_ask_for_a_column_of_counts(user):
    rows = "".join(f"2020-04-0{day}\t{sex}\n" for day, sex in zip("112333", "FMFFMM", strict=True))
    QApplication.clipboard().setText(f"date\tsex\n{rows}")
    user.press("Ctrl+L", "Ctrl+V")
    user.finish_jobs()
    assert user.dialog.form.controls["kind"].value == "line-list"
    user.click(user.dialog.import_button)
    assert user.document.project.data[0].values == (2, 1, 3)


def test_weekly_data_are_drawn_per_day(user):
    user.open(isshiki(), data=(Series(name="w", kind="weekly", dates=(0, 7), values=(14, 70)),))
    line = user.plots.picture.panels[1].lines[0]
    assert (line.x.tolist(), line.y.tolist()) == ([3, 10], [2, 10])


def test_accepting_a_fit_is_one_undo_step_and_brings_bands(user, tmp_path):
    user.document.open(load_example("made_up_city"))
    user.settle()
    page = user.window.side.pages["fit"]
    user.click(page.fit_button)
    user.finish_jobs()
    user.click(page.use_button)
    user.finish_jobs()
    assert float(user.form.rows["R0"].entry.text()) == pytest.approx(2.2, abs=0.1)
    assert user.document.history.count() == 1
    assert user.workspace.axis.visible == (0, 83)

    user.press("Ctrl+Shift+E")
    user.choose_file(tmp_path / "all.csv")
    columns = csv_columns((tmp_path / "all.csv").read_bytes())
    assert (floats(columns["I_p5"]) <= floats(columns["I_p95"])).all()
    assert floats(columns["data"][:84]).tolist() == list(user.document.project.cases.values)
    assert columns["data_Rt_mean"][83]


def test_estimated_rates_go_into_the_scenario(user):
    columns = solve(isshiki()).columns
    cases, removed = (
        Series(
            name=name,
            role=role,
            kind="cumulative",
            dates=tuple(range(101)),
            values=tuple(columns[name].tolist()),
        )
        for name, role in (("cumulative_infections", "cases"), ("R", "removals"))
    )
    user.open(isshiki(parameters={"beta": 1, "gamma": 1}), data=(cases, removed))
    user.click(user.window.side.open_page("rates").use_button)
    assert user.document.scenario.parameters == pytest.approx(
        {"beta": 0.2, "gamma": 0.04}, rel=0.005
    )


def test_the_capacity_line_can_be_dragged(user):
    user.click(user.window.side.open_page("beds").switch, QPoint(8, 8))
    user.settle()
    beds = next(placed for placed in user.plots.placed if placed.panel.key == "beds")
    user.drag(
        *(QPoint(300, round(beds.pixel(float(count)))) for count in (2, 3, 4)),
        widget=user.plots.viewport(),
    )
    assert user.document.scenario.burden.beds == 4
    assert user.document.history.count() == 2

    user.settle()
    beds = next(placed for placed in user.plots.placed if placed.panel.key == "beds")
    user.drag(QPoint(300, round(beds.pixel(4.0))), widget=user.plots.viewport(), release=False)
    assert user.document.in_gesture
    user.timeline.setFocus()
    assert not user.document.in_gesture
    user.click(user.plots.viewport())


@pytest.mark.parametrize("field", ["burden", "ages"])
def test_what_was_switched_off_stays_with_its_project(user, field):
    usual = {"burden": usual_burden(1000), "ages": usual_ages(None)}[field]
    own = replace(usual, **{"burden": {"beds": 5000}, "ages": {"groups": ("a", "b", "c")}}[field])
    owner = user.window.form.ages if field == "ages" else user.window.side.open_page("beds")
    for scenario, expected in ((isshiki(**{field: own}), None), (isshiki(), usual)):
        user.open(scenario)
        user.click(owner.switch, QPoint(8, 10))
        assert getattr(user.document.scenario, field) == expected


def test_a_sweep_fills_the_comparison(user):
    user.open(reference("sir_cut_20"))
    page = user.window.side.open_page("compare")
    user.click(page.sweep_button)
    user.settle()
    assert [page.table.item(row, 0).text().split("\n")[0] for row in range(2, 14, 2)] == [
        "479",
        "408",
        "313",
        "180",
        "104",
        "66",
    ]


def test_the_planner_finds_applies_and_maps(user):
    user.open(isshiki(cut(20, 120, 0.9), days=400))
    page = user.window.side.open_page("planner")
    user.click(page.find_button)
    user.finish_jobs()
    user.click(page.apply_button)
    assert user.peak[0] == "155"
    choose(user, page.goal, "no-rebound")
    assert page.answer.isHidden()

    point = QPoint(round(page.chart.x_map.pixel(50.0)), round(page.chart.placed[0].pixel(0.25)))
    user.click(page.chart.viewport(), point)
    assert user.periods == (cut(20, 70, 0.25),)


def test_bands_look_stale_during_a_drag_and_then_follow(user):
    page = user.window.side.open_page("ranges")
    user.type(page.entries["R0"][0], "4")
    user.type(page.entries["R0"][1], "6")
    user.finish_jobs()

    def colours():
        return {band.colour for band in user.plots.picture.panels[1].bands}

    fresh = colours()
    user.drag(user.at(40), user.at(60), release=False)
    assert user.peak[0] == "401"
    assert colours() == {user.plots.look.theme.muted}
    user.drag(user.at(60))
    user.finish_jobs()
    assert colours() == fresh
    assert user.workspace.spreads.spread.scenario == user.document.scenario


def test_a_job_can_be_cancelled_and_the_window_outlives_its_worker(user, caplog):
    page = user.window.side.open_page("chance")
    user.type(page.fields.entries["runs"], "1,000,000")
    user.click(page.run_button)
    user.wait_for(lambda: user.workspace.jobs._running)
    user.click(page.progress.cancel_button)
    user.finish_jobs()
    assert page.found is None

    user.click(page.run_button)
    user.wait_for(lambda: user.workspace.jobs._running)
    user.workspace.jobs.process.kill()
    user.finish_jobs()
    assert "stopped unexpectedly" in page.problem.text()
    assert "The worker process died" in caplog.text
    caplog.clear()

    user.type(page.fields.entries["runs"], "200")
    user.click(page.run_button)
    user.finish_jobs()
    assert "of 200 outbreaks fade out" in page.answer.text()


def test_pages_grey_out_when_the_solve_fails(user):
    page = user.window.side.open_page("compare")
    user.document.edit_scenario("overflow", replace(reference("exponential"), days=36_500))
    user.settle()
    assert not page.isEnabled()


def test_names_stay_text_everywhere(user, tmp_path):
    name = "<b>x</b> =1+1 {0} & %s"
    scenario = isshiki(cut(20, 40, 0.8, name=name), name=name, days=400, burden=usual_burden(1000))
    user.open(
        scenario,
        isshiki(days=400),
        title=name,
        notes=name,
        data=(
            Series(name=name, source=name, kind="daily", dates=tuple(range(20)), values=(30,) * 20),
        ),
    )
    for key in PAGES.keys() - OWN_PAGES:
        user.window.side.open_page(key)
    showing = [each for each in user.window.findChildren(QLabel) if name in each.text()]
    assert len(showing) >= 4
    assert all(each.textFormat() == Qt.TextFormat.PlainText for each in showing)

    slide, page = Slide.of(user.workspace.solver.solution), QTextDocument()
    page.setHtml("".join(as_html(e) for p in briefing.describe_briefing(slide).pages for e in p))
    assert page.toPlainText().count(name) >= 7
    assert name in [text.strip() for text in ElementTree.fromstring(to_svg(slide.draw)).itertext()]
    user.press("Ctrl+B")
    user.choose_file(tmp_path / "b.pdf")
    assert (tmp_path / "b.pdf").read_bytes().count(b"/Type /Page\n") == 2
    user.window.commands["briefing_for_word"].trigger()
    user.choose_file(tmp_path / "b.docx")
    assert sum(name in each.text for each in docx.Document(tmp_path / "b.docx").paragraphs) >= 2
