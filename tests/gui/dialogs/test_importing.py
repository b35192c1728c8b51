import sys
from datetime import date

import psutil
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QComboBox, QLabel

from gui.state.job_runner import Job
from gui.style.preferences import use_language
from models.planning.chance import chances
from tests.gui.scenarios.test_data_and_plans import choose
from tests.helpers import isshiki
from tests.models.tables.test_weekly_files import WEEKS, bulletin, write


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


def test_bulletins_come_in_together_and_next_weeks_is_one_drop(user, tmp_path):
    drop(user, *(bulletin(tmp_path, week) for week in range(3)))
    dialog = user.dialog
    assert not dialog.controls["encoding"].isVisible()
    choose(user, dialog.filters.pairs[0][1], "南県")
    assert {row[1] for row in cells(dialog.table)} == {"南県"}
    user.click(dialog.import_button)
    before = user.document.project
    assert [series.place for series in before.data] == ["南県"] * 3

    drop(user, bulletin(tmp_path, 3))
    assert QApplication.activeModalWidget() is None
    assert "Added 1 week (4 Jan 2021) to 3 series" in user.window.news.text.text()
    assert [len(series.dates) for series in user.document.project.data] == [4] * 3
    user.press("Ctrl+Z")
    assert (user.document.project, user.window.news.isVisible()) == (before, False)


def test_the_dialog_asks_which_day_of_its_week_a_sunday_is(user, tmp_path):
    drop(user, write(tmp_path, "a.csv", WEEKS))
    dialog = user.dialog
    assert (dialog.import_button.isEnabled(), dialog.controls["week_dates"].isVisible()) == (
        False,
        True,
    )
    choose(user, dialog.controls["week_dates"], "end")
    choose(user, dialog.controls["unit"], "per-100k")
    choose(user, dialog.controls["meaning"], "admissions")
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
