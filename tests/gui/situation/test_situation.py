import numpy as np
import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPoint
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from gui.situation.season_picture import season_picture
from gui.style.theme import current_look
from models.base.i18n import set_language
from models.outlook.outlooks import Outlooks
from models.outlook.quantiles import MEDIAN
from models.project.series import Alert, known_by
from models.surveillance.standing import Standing
from tests.helpers import csv_columns, dated, floats, isshiki, seasons, series, write_series
from tests.models.tables.test_weekly_files import write
from tests.models.tables.test_whole_tables import SETTINGS, imported


@pytest.fixture
def watching(user, tmp_path):
    dialog = user.window.tables.open_dialog([write_series(tmp_path, seasons(years=4))])
    user.wait_for(lambda: dialog.reading)
    dialog.accept()
    user.finish_jobs()
    return user


def fan_on(plot):
    return next(line for line in plot.picture.panels[0].lines if line.name == "Outlook")


def test_a_table_leads_to_the_situation_and_leaves_the_scenario_alone(watching):
    assert watching.window.face == "situation"
    assert watching.document.scenario.start_date is None
    assert "past outlooks" in watching.window.situation.view.record.text()


def test_dragging_today_shows_the_outlook_of_that_day(watching):
    plot, (data,) = watching.window.situation.view.plot, watching.document.project.data
    past = len(data.dates) - 9
    points = (QPoint(round(plot.x_map.pixel(7.0 * week)), 90) for week in (past + 5, past))
    watching.drag(*points, widget=plot.viewport())
    then = Outlooks.of(known_by(data, data.dates[past]))
    np.testing.assert_allclose(fan_on(plot).y[1:], then.quantiles[past, :, MEDIAN])
    watching.click(watching.window.situation.view.today.latest_button)
    assert fan_on(plot).x[0] == 7 * (len(data.dates) - 1)


def test_a_level_is_set_in_one_undo_step(watching):
    watching.window.commands["alert_levels"].trigger()
    form = watching.dialog
    for entry, text in zip(form.rows[0], ("<b>Ours", "900", "2000"), strict=True):
        entry.setText(text)
    form.accept()
    assert form.rows[0][2].is_bad
    form.rows[0][2].setText("300")
    form.accept()
    assert watching.document.project.data[0].alerts == (
        Alert(name="<b>Ours", starts=900, ends=300),
    )
    assert "<b>Ours" in watching.window.situation.view.findings.text()
    watching.press("Ctrl+Z")
    assert not watching.document.project.data[0].alerts


def test_two_levels_need_two_names(watching):
    watching.window.commands["alert_levels"].trigger()
    form = watching.dialog
    for cells, starts in zip(form.rows, ("40", "10"), strict=False):
        cells[1].setText(starts)
    form.accept()
    assert (form.rows[1][0].is_bad, watching.document.project.data[0].alerts) == (True, ())
    form.rows[1][0].setText("Lower")
    form.accept()
    assert len(watching.document.project.data[0].alerts) == 2


def test_the_exports(watching, tmp_path):
    exports = watching.window.situation_exports
    for name, export in (
        ("a.csv", exports.csv),
        ("a.png", exports.picture),
        ("a.pdf", exports.report_on_one),
    ):
        export()
        if name == "a.pdf":
            watching.click(watching.dialog.write_buttons[".pdf"])
        watching.choose_file(tmp_path / name)
        watching.wait_for((tmp_path / name).exists)
    table = csv_columns((tmp_path / "a.csv").read_bytes())
    np.testing.assert_allclose(
        floats(table["p50"][-4:]), fan_on(watching.window.situation.view.plot).y[1:], rtol=5e-4
    )
    assert QImage(str(tmp_path / "a.png")).width() == 1920
    assert b"/Count 1\n" in (tmp_path / "a.pdf").read_bytes()
    exports.copy_picture()
    assert QApplication.clipboard().image().width() == 1920


@pytest.mark.parametrize("values", [[4], [0] * 9, [None, 3, None], [1, 2, 3]])
@pytest.mark.parametrize("kind", ["daily", "weekly", "cumulative", "prevalence"])
def test_a_scrap_of_data_is_shown_or_explained(user, values, kind):
    user.open(user.document.scenario, data=(dated(values, kind),))
    user.window.show_face("situation")
    user.finish_jobs()
    view = user.window.situation.view
    assert not view.grab().isNull()
    assert view.plot.isVisible() or "too little" in view.empty.text()


def test_it_presents_full_screen(watching):
    watching.window.commands["present"].trigger()
    shown = watching.dialog
    assert shown.isFullScreen()
    watching.wait_for(shown.isActiveWindow)
    watching.press("Esc", on=shown)
    assert QApplication.activeModalWidget() is None


def test_the_list_says_which_series_are_rising(user):
    def weekly(name, growth):
        values = [round(500 * growth**week) for week in range(12)]
        return replace(series(values, "weekly", 7), name=name)

    data = (weekly("Going", 0.7), weekly("Coming", 1.5), weekly("Also going", 0.8))
    user.open(isshiki(), data=data)
    user.finish_jobs()
    rows = user.window.situation.list
    assert [rows.item(n).text() for n in range(rows.count())] == [
        "− Worth a look (1)",
        "Coming",
        "− Others (2)",
        "Going",
        "Also going",
    ]
    user.document.edit_project("", data=data[::2])
    user.finish_jobs()
    assert [rows.item(n).text() for n in range(rows.count())] == ["Going", "Also going"]


def test_series_that_share_a_subject_are_each_judged_on_their_own(user, tmp_path):
    user.open(isshiki(), tables=imported(write(tmp_path, "a.csv", SETTINGS)).tables)
    user.finish_jobs()
    rows, watched = user.window.situation.list, user.workspace.watched
    assert [rows.item(n).text() for n in range(rows.count())] == [
        "− Worth a look (1)",
        "Tokyo School",
        "+ No recent cases (1)",
    ]
    watched.watch_like(watched.shown[1])
    assert watched.index == 1


def test_a_weeks_step_is_seven_days_though_weekends_have_no_figure(user):
    values = [20 + day % 7 if day % 7 < 5 else None for day in range(61)]  # to a Friday
    user.open(isshiki(), data=(dated(values, "daily"),))
    user.window.show_face("situation")
    view, watched = user.window.situation.view, user.workspace.watched
    for weeks, day in ((-1, 53), (-2, 39), (1, 46)):
        view.today.step(weeks)
        assert watched.standing.index == day
    for key, day in (("Right", 49), ("Left", 46)):
        user.press(key, on=view.plot)
        assert watched.standing.index == day
    view.today.step(9)
    assert watched.today is None


def test_the_plots_lines_are_named_in_the_language_of_the_moment(qapp):
    standing, names = Standing.of(seasons(2)), []
    for code in ("ja", "en"):
        set_language(code)
        lines = season_picture(standing, current_look().theme).panels[0].lines
        names.append({line.name for line in lines if line.name})
    assert "Reported" in names[1]
    assert not names[0] & names[1]
