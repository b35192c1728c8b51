import io
from datetime import timedelta
from itertools import dropwhile

import numpy as np
import openpyxl
import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from build_scripts.benchmark.made_up_epidemic import made_up_reports
from build_scripts.outlook.retracing import followed
from gui.export.pdf import to_pdf
from gui.scenarios.pages.side_panel import OWN_PAGES, PAGES
from gui.scenarios.sharing.briefing import describe_briefing
from gui.scenarios.sharing.slide import Slide
from gui.scenarios.timeline.lanes import assign_lanes
from models.files.examples import load_example
from models.files.project_file import load_project
from models.following.freshness import needs_following
from models.planning.comparison import compare
from models.project.scenario import View
from models.reports.comparison_findings import comparison_cells
from models.reports.conclusions import main_findings
from models.reports.workbooks import scenarios_workbook
from tests.helpers import ROOT, cut, isshiki, seasons, write_series


@pytest.fixture
def acting(user):
    user.document.open(load_example("made_up_prefecture"))
    user.window.commands["what_if"].trigger()
    form = user.dialog
    form.population.setText("1.4 million")
    form.accept()
    user.finish_jobs()
    return user


def follows(user):
    project = user.document.project
    return not any(needs_following(each, project) for each in project.scenarios)


def test_it_asks_only_for_the_population_and_is_one_undo_step(acting):
    scenario = acting.document.scenario
    assert (acting.window.face, scenario.disease, scenario.population) == (
        "scenarios",
        "influenza",
        1.4e6,
    )
    assert (scenario.start_date + timedelta(acting.periods[0].start)).weekday() == 0
    panel = acting.plots.picture.panels[0]
    assert {"Data", "Model"} <= {line.name for line in panel.lines}
    assert {"Today", "Warning level 30"} <= {guide.label for guide in panel.guides}
    assert acting.document.history.count() == 1


def test_a_bar_stops_at_today_and_leaves_the_past(acting):
    today, before = acting.document.scenario.today, acting.workspace.solver.solution.result
    acting.drag(acting.at(today + 4), acting.at(today + 14))
    assert acting.periods[0].start == today + 10
    acting.drag(acting.at(today + 14), acting.at(today - 40))
    acting.settle()
    assert acting.periods[0].start == today
    np.testing.assert_array_equal(acting.workspace.solver.solution.result.reports, before.reports)


def test_an_assumption_is_followed_again_in_the_same_undo_step(acting):
    before = acting.document.project
    acting.set("reported", "25")
    assert acting.plots.is_dimmed
    acting.finish_jobs()
    assert follows(acting)
    assert not acting.plots.is_dimmed
    assert [each.reported for each in acting.document.project.scenarios] == [0.25, 0.25]
    acting.document.history.undo()
    assert acting.document.project == before


def test_an_impossible_assumption_is_named_and_nothing_is_lost(acting):
    acting.set("reported", "0.1")
    acting.finish_jobs()
    assert "more infections than there are people" in acting.window.notices.message
    assert acting.plots.is_dimmed
    acting.document.history.undo()
    acting.finish_jobs()
    assert not acting.plots.is_dimmed


def test_closing_schools_splits_by_age_and_every_page_works(acting):
    acting.window.commands["add_school"].trigger()
    acting.finish_jobs()
    assert follows(acting)
    assert acting.periods[1].settings == ("school",)
    lanes = [*zip(assign_lanes(acting.periods), (p.usual for p in acting.periods), strict=True)]
    assert len(set(lanes)) == len(dict(lanes))  # holidays and measures share no lane
    acting.window.commands["by_group"].trigger()
    for key in PAGES.keys() - OWN_PAGES:
        acting.window.side.open_page(key).grab()
        acting.finish_jobs()
    beds = next(panel for panel in acting.plots.picture.panels if panel.key == "beds")
    assert [line.tag for line in beds.lines] == ["0-19", "20-64", "65+"]
    solution, spread = acting.workspace.solver.solution, acting.workspace.spreads.spread
    assert b"/Count 2\n" in to_pdf(describe_briefing(Slide.of(solution, spread=spread)))
    assert scenarios_workbook(solution, spread, None).startswith(b"PK")


def test_there_is_one_peak_and_it_is_that_of_the_reports(acting):
    page = acting.window.side.open_page("ranges")
    acting.finish_jobs()
    assert [name for name, *_cells in page.figures.rows if "peak" in name.lower()] == [
        "Peak of reports"
    ]
    solution = acting.workspace.solver.solution
    book = openpyxl.load_workbook(io.BytesIO(scenarios_workbook(solution, None, None)))
    headings, first, *_others = dropwhile(lambda row: row[0] != "Scenario", book["Summary"].values)
    when = first[headings.index("Day of the peak")]
    assert comparison_cells(compare(solution))[1][2].startswith(f"{when.day} {when:%b}")


def test_the_datas_dots_are_named_in_the_language_of_the_moment(acting):
    acting.window.commands["language_ja"].trigger()
    acting.finish_jobs()
    assert "Data" not in {line.name for line in acting.plots.picture.panels[0].lines}


def test_a_file_that_is_out_of_date_is_mended_only_when_asked(acting):
    project = acting.document.project
    stale = replace(project, scenarios=(replace(project.scenarios[0], reported=0.3),))
    acting.document.open(stale)
    acting.finish_jobs()
    assert acting.document.project == stale
    acting.window.show_face("scenarios")
    acting.click(acting.window.notices.fix_button)
    acting.finish_jobs()
    assert follows(acting)


@pytest.mark.parametrize("name", ["campaign_before_day_0", "beds_in_mid_outbreak"])
def test_a_trap_is_mended_in_one_click(user, name):
    user.document.open(load_project(ROOT / "tests" / "field" / f"{name}.hayari"))
    user.settle()
    warning = user.window.notices.warnings[0]
    user.click(user.window.notices.fix_button)
    user.settle()
    assert warning not in user.window.notices.warnings
    assert user.document.history.count() == 1


def test_picking_a_disease_is_one_undo_step(user):
    box = user.window.form.disease.box
    box.set_value("measles")
    box.activated.emit(box.currentIndex())
    assert (user.document.scenario.model, user.document.project.rt.si_mean) == ("seir", 11.7)
    user.settle()
    assert user.form.rows["immune_share"].isVisible()
    assert user.form.rows["immune_share"].entry.text() == "92"
    assert user.document.history.count() == 1


def test_the_ages_form(user):
    user.click(user.window.form.ages.switch, QPoint(6, 10))
    user.click(user.window.form.ages.edit_button)
    form = user.dialog
    form.people.item(0, 0).setText("50")
    form.accept()
    assert "add up to" in form.problem.text()
    for group, share in enumerate(("20", "50", "30")):
        form.people.item(0, group).setText(share)
    QApplication.clipboard().setText("1\t2\t3\n4\t5\t6\n7\t8\t9")
    user.click(form.paste_button)
    form.accept()
    ages = user.document.scenario.ages
    assert (ages.shares, ages.contacts["home"][1]) == ((0.2, 0.5, 0.3), (4, 5, 6))


def test_what_cannot_be_split_or_joined_says_why(user):
    user.window.commands["add_shielding"].trigger()
    before = user.document.project
    user.choose_model("sir_daily")
    assert "continuous time" in user.dialog.text()
    user.dialog.close()
    user.click(user.window.form.ages.switch, QPoint(6, 10))
    assert "“Shielding” is aimed" in user.dialog.text()
    assert user.document.project == before


def test_where_chance_decides_the_figures_say_so_unasked(user):
    user.open(isshiki(initial={"I": 1}, days=500, parameters={"beta": 0.4, "gamma": 0.2}))
    user.finish_jobs()
    figure = user.window.centre.figures.figures[0]
    assert figure.caption == "Ends by itself"
    assert int(figure.value.rstrip("%")) == pytest.approx(50, abs=5)


def test_a_second_measure_that_does_harm_is_explained(user):
    user.open(isshiki(cut(35, 100, 0.55), cut(0, 35, 0.9, name="Early"), days=500))
    assert "With “Early”" in " ".join(user.window.notices.warnings)


def test_a_plot_can_be_enlarged(user):
    height = user.plots.placed[2].area.height()
    user.click(user.plots.viewport(), QPoint(14, int(user.plots.placed[2].area.top()) - 9))
    user.settle()
    assert user.plots.placed[2].area.height() > 3 * height


def test_a_file_from_the_finder_waits_for_an_open_dialog(user):
    before = user.document.project
    user.window.commands["notes"].trigger()
    assert user.dialog
    user.window.open_any(ROOT / "resources" / "examples" / "measles.hayari")
    assert user.document.project == before


def test_runs_that_nobody_asked_for_give_way_to_an_import(user, tmp_path):
    user.open(
        isshiki(initial={"I": 1}, days=3000, parameters={"beta": 0.08, "gamma": 0.04}),
        view=View(chance_runs=1_000_000),
    )
    user.wait_for(lambda: user.workspace.jobs._running)
    dialog = user.window.tables.open_dialog([write_series(tmp_path, seasons(years=1))])
    user.wait_for(lambda: dialog.reading)
    assert user.workspace.chances.job


def test_the_beds_page_starts_from_a_typed_number(user):
    page = user.window.side.open_page("beds")
    user.type(page.fields.entries["beds"], "40")
    user.settle()
    user.click(page.filled, QPoint(6, 10))
    burden = user.document.scenario.burden
    assert (burden.beds, burden.starts_filled) == (40, True)


def test_closing_the_schools_can_be_the_first_and_only_measure(user):
    user.document.open(load_example("made_up_prefecture"))
    user.window.commands["what_if"].trigger()
    form = user.dialog
    form.population.setText("1.4 million")
    form.measure.set_value("school")
    form.accept()
    user.finish_jobs()
    (period, *holidays), (baseline, acting) = user.periods, user.document.project.scenarios[:2]
    assert "Winter holidays" in [each.name for each in holidays]
    assert baseline.interventions == tuple(holidays)
    assert (acting.name, period.settings, period.end - period.start) == (
        "School closure",
        ("school",),
        14,
    )
    assert baseline.ages == acting.ages is not None
    assert follows(user)
    assert user.document.history.count() == 1


def test_a_scenario_says_so_when_its_series_has_gone(acting):
    acting.window.commands["remove_data"].trigger()
    acting.finish_jobs()
    assert any("is gone" in warning for warning in acting.window.notices.warnings)


def test_uncertain_beds_come_with_their_range_and_never_as_a_limit(acting):
    beds, spread = acting.window.centre.figures.figures[-1], acting.workspace.spreads.spread
    highest = int(beds.detail.rpartition(" ")[2].replace(",", ""))
    assert 1 <= highest / spread.figures["peak_beds"][-1] < 1.1
    assert "central run" in acting.window.side.open_page("beds").answer.text()


def change_in_the_peak(user):
    return next(f for f in user.window.centre.figures.figures if f.caption.startswith("Change"))


def test_the_change_follows_a_drag_and_stale_ranges_never_show(acting):
    before, today = change_in_the_peak(acting), acting.document.scenario.today
    assert "90%" in before.detail or "either way" in before.detail
    acting.drag(acting.at(today + 4), acting.at(today + 32), release=False)
    acting.settle()
    during = change_in_the_peak(acting)
    assert during.value != before.value
    assert during.detail.endswith("in the central run")
    acting.drag(acting.at(today + 32))
    acting.finish_jobs()
    assert "central" not in change_in_the_peak(acting).detail


def test_the_future_has_most_of_the_width(acting):
    (first, last), today = acting.workspace.axis.visible, acting.document.scenario.today
    assert last - today > 2 * (today - first) > 0


def test_a_run_lengthens_to_see_a_wave_out_in_the_same_undo_step(user):
    project = followed([made_up_reports(140, 1)[0]], "new-pandemic", 5e6)
    user.document.open(project)
    today, days = project.scenarios[0].today, project.scenarios[0].days
    user.document.edit_periods("", (cut(today, days, 0.5),), 0)
    user.finish_jobs()
    assert user.document.scenario.days > days
    user.document.history.undo()
    user.finish_jobs()
    assert user.document.project == project


def test_a_released_project_keeps_its_numbers_until_it_is_followed_again(user):
    project = load_project(ROOT / "tests/released/8316e4e/projects/followed_by_age.hayari")
    user.document.open(project)
    user.window.show_face("scenarios")
    user.document.edit_project("", title="Ours")
    user.finish_jobs()
    assert user.document.project.scenarios == project.scenarios
    user.click(user.window.notices.fix_button)
    user.finish_jobs()
    assert all(each.season and each.history.wave_ends for each in user.document.project.scenarios)
    assert follows(user)


def test_the_sentinels_count_gives_way_to_their_rate(user):
    rate = replace(seasons(years=2), name="インフルエンザ 定当", unit="per-sentinel")
    rate = replace(rate, values=tuple(value / 80 for value in rate.values))
    user.open(isshiki(), data=(replace(seasons(years=2), name="インフルエンザ 報告"), rate))
    user.window.show_face("situation")
    user.window.commands["what_if"].trigger()
    user.dialog.population.setText("2 million")
    user.dialog.accept()
    user.finish_jobs()
    assert user.document.scenario.history.series == rate.name


def test_the_legend_and_the_form_hold_only_what_is_drawn(acting):
    legend = acting.window.centre.legend
    assert not legend.buttons
    acting.click(legend.switch)
    acting.settle()
    assert [*legend.buttons] == [*acting.document.model.compartment_names]
    assert "people" in [panel.key for panel in acting.plots.picture.panels]
    acting.click(acting.window.form.basis)
    assert "weekly error" in acting.dialog.text()


def test_a_briefing_gives_one_peak_and_one_count_of_deaths(acting):
    solution = acting.workspace.solver.solution
    said, (headings, *_baseline, own) = (
        " ".join(main_findings(solution, None, None)),
        comparison_cells(compare(solution)),
    )
    assert said.count("peak") == 1
    deaths = own[headings.index("Deaths (illustrative)")].split("\n")[0]
    assert f"would be about {deaths} deaths" in said


def test_ages_come_from_the_country_of_the_data(user):
    project = load_example("made_up_prefecture")
    user.document.open(replace(project, data=(replace(project.data[0], holidays="DE"),)))
    user.window.commands["what_if"].trigger()
    user.dialog.population.setText("1.4 million")
    user.dialog.measure.setCurrentIndex(1)
    user.dialog.accept()
    user.finish_jobs()
    assert user.document.scenario.ages.country == "DE"
