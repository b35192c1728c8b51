import sys
from datetime import date

import psutil
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QComboBox, QLabel

from build_scripts.benchmark.bulletins import write_bulletin
from gui.shell.recovery import Recovery, load_recovered
from gui.state.job_runner import Job
from gui.style.preferences import use_language
from models.planning.chance import chances
from tests.gui.scenarios.test_data_and_plans import choose
from tests.helpers import isshiki
from tests.models.tables.test_weekly_files import WEEKS, bulletin, monday, write
from tests.models.tables.test_whole_tables import CENTRES


def drop(user, *paths):
    files = QMimeData()
    files.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    user.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, files, *keys))
    user.finish_jobs()


def cells(table):
    return [
        [table.item(r, c).text() for c in range(table.columnCount())]
        for r in range(table.rowCount())
    ]


def shown(user):
    return {series.name: series.values for series in user.workspace.watched.shown}


def import_bulletins(user, folder, weeks=3):
    drop(user, *(bulletin(folder, week) for week in range(weeks)))
    user.click(user.dialog.import_button)
    return user.window.situation


def test_bulletins_come_in_whole_and_next_weeks_is_one_drop(user, tmp_path):
    paths = [bulletin(tmp_path, week) for week in range(3)]
    drop(user, *paths)
    dialog = user.dialog
    assert "× 3 places" in dialog.summary.text()
    assert {name for name, box in dialog.form.controls.items() if box.isVisible()} == {
        "place",
        "subject",
    }
    for path in paths:  # a choice reads nothing again
        path.unlink()
    choose(user, dialog.form.controls["place"], "南県")
    choose(user, dialog.form.controls["subject"], "1")
    user.click(dialog.import_button)
    before = user.document.project
    assert user.workspace.watched.series.name == "南県 かぜ 定当"

    drop(user, bulletin(tmp_path, 3))
    assert QApplication.activeModalWidget() is None
    assert "Added 1 week (4 Jan 2021) to 18 series" in user.window.news.text.text()
    assert [*map(len, shown(user).values())] == [4] * 3
    user.press("Ctrl+Z")
    assert (user.document.project, user.window.news.isVisible()) == (before, False)


def test_another_place_keeps_the_disease_and_can_be_grouped(user, tmp_path):
    face = import_bulletins(user, tmp_path)
    user.workspace.watched.watch(1)
    choose(user, face.choosers.boxes["place"], "北県")
    choose(user, face.choosers.boxes["measure"], "rate")
    assert (user.workspace.watched.series.name, len(shown(user))) == ("北県 かぜ 定当", 3)
    user.window.commands["group_places"].trigger()
    form = user.dialog
    form.accept()
    assert "needs a name" in form.problem.text()
    form.name.setText("<b>東</b>")
    for row in range(form.places.count()):
        form.places.item(row).setCheckState(Qt.CheckState.Checked)
    form.accept()
    assert face.choosers.boxes["place"].currentText() == "<b>東</b>"
    assert shown(user)["<b>東</b> かぜ 定当"] == pytest.approx((2, 159 / 80, 158 / 80), rel=0.003)
    user.press("Ctrl+Z")
    assert face.choosers.boxes["place"].currentText() == "北県"


def test_the_dialog_offers_the_sentinels(user, tmp_path):
    drop(user, write(tmp_path, "a.csv", CENTRES))
    assert user.dialog.form.controls["per"].isVisible()
    choose(user, user.dialog.form.controls["per"], "*")
    user.click(user.dialog.import_button)
    assert shown(user) == {"北 インフルエンザ": (10, 15), "北 水痘": (1, 0.5)}


def test_a_followed_series_stays_attached_to_its_table(user, tmp_path):
    def week(number):
        flu = round(20 * 1.3**number)
        return write_bulletin(
            tmp_path,
            monday(number + 40),
            {p: {"インフルエンザ": flu + n} for n, p in enumerate(("北県", "南県"))},
        )

    drop(user, *map(week, range(10)))
    choose(user, user.dialog.form.controls["place"], "南県")
    user.click(user.dialog.import_button)
    user.window.commands["what_if"].trigger()
    user.dialog.population.setText("1000000")
    user.dialog.accept()
    user.finish_jobs()
    today = user.document.scenario.today
    assert (user.document.scenario.follows, len(user.document.project.tables)) == (
        "南県 インフルエンザ 定当",
        1,
    )
    user.document.edit_view("", place="北県")
    drop(user, week(10))
    user.finish_jobs()
    assert (user.document.scenario.today, len(user.document.project.tables)) == (today + 7, 1)
    user.press("Ctrl+Z")
    assert (user.document.scenario.today, len(user.document.project.tables[0].dates)) == (today, 10)


def test_the_recovery_copy_writes_the_tables_only_when_they_change(user, tmp_path):
    import_bulletins(user, tmp_path)
    recovery = Recovery(user.document, user.window)
    assert recovery.keep()
    written = (recovery.folder / "tables.hayari").stat().st_ino
    user.document.edit_view("", place="北県")
    assert recovery.keep()
    assert (recovery.folder / "tables.hayari").stat().st_ino == written
    assert load_recovered(recovery.folder) == user.document.project
    recovery.discard()


def test_the_dialog_asks_which_day_of_its_week_a_sunday_is(user, tmp_path):
    drop(user, write(tmp_path, "a.csv", WEEKS))
    dialog = user.dialog
    assert (dialog.import_button.isEnabled(), dialog.form.controls["week_dates"].isVisible()) == (
        False,
        True,
    )
    choose(user, dialog.form.controls["week_dates"], "end")
    user.click(dialog.form.more_button)
    choose(user, dialog.form.controls["unit"], "per-100k")
    choose(user, dialog.form.controls["meaning"], "admissions")
    user.click(dialog.import_button)
    (series,) = user.document.project.data
    assert (series.dates[0], series.unit, series.role) == (
        date(2025, 1, 6),
        "per-100k",
        "admissions",
    )


def test_the_japanese_dialog_shows_none_of_our_english_names(user, tmp_path):
    use_language("ja")
    drop(user, bulletin(tmp_path, 0))
    dialog = user.dialog
    texts = [box.itemText(n) for box in dialog.findChildren(QComboBox) for n in range(box.count())]
    texts += [each.text() for each in dialog.findChildren(QLabel)]
    texts += [
        dialog.table.horizontalHeaderItem(n).text() for n in range(dialog.table.columnCount())
    ]
    assert not [text for text in texts if "column" in text or "date" in text]


def test_an_import_does_not_wait_for_a_long_job(user, tmp_path):
    (tmp_path / "cases.csv").write_text("date,new cases\n2020-04-01,3\n2020-04-02,5\n")
    jobs, shares, answers = user.workspace.jobs, [], []
    long_run = (isshiki(population=1e6, days=3000), 10_000, 1)
    jobs.submit(Job(chances, long_run, answers.append, pytest.fail, shares.append))
    user.wait_for(lambda: shares)
    dialog = user.window.tables.open_dialog([tmp_path / "cases.csv"], "")
    user.wait_for(lambda: dialog.reading)
    assert not answers
    shares.clear()
    user.wait_for(lambda: shares)  # it has started again


def test_the_worker_runs_behind_the_window(user):
    answers, jobs = [], user.workspace.jobs
    jobs.submit(Job(chances, (isshiki(), 1, 1), answers.append, pytest.fail))
    user.wait_for(lambda: answers)
    priority = psutil.Process(jobs.process.pid).nice()
    if sys.platform == "win32":
        assert priority == psutil.BELOW_NORMAL_PRIORITY_CLASS
    else:
        assert priority >= 10


def test_a_unit_chosen_in_the_dialog_never_undoes_a_division(user, tmp_path):
    rows = "|2025-W02,50,10,1000000|2025-W03,20,10,1000000"
    drop(user, write(tmp_path, "a.csv", "week,cases,sentinels,population" + rows))
    controls, preview = user.dialog.form.controls, user.dialog.preview
    for option, value, unit, first in (
        ("unit", "per-sentinel", "per-sentinel", 50),
        ("per", "sentinels", "per-sentinel", 5),
        ("per", "population", "rate", 5e-5),
        ("unit", "per-100k", "per-100k", 5),
        ("per", "", "people", 50),
    ):
        choose(user, controls[option], value)
        assert (preview.series.unit, preview.series.values[0]) == (unit, first)


def test_the_series_that_was_previewed_is_the_one_that_is_taken(user, tmp_path):
    for name, text, values in (
        ("a.csv", "week,cases,cases_imported|2025-W02,90,2|2025-W03,70,1", (90, 70)),
        ("b.csv", "date,cases|2020-03-01,5|2020-03-02,3", (5, 3)),
        ("c.csv", "date,cases|2020-03-01,800|2020-03-02,600|2020-03-03,700", (800, 600, 700)),
    ):
        dialog = user.window.tables.open_dialog([write(tmp_path, name, text)])
        user.finish_jobs()
        user.click(dialog.import_button)
        assert user.workspace.watched.series.values == values
