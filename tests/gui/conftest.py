import os
import threading
from logging import ERROR
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QApplication

from gui.shell.app import start_qt
from gui.shell.main_window import MainWindow
from gui.state.workspace import Workspace
from gui.style.preferences import use_language
from models.project.scenario import Project
from tests.gui.user import User
from tests.helpers import cut, isshiki


@pytest.fixture(scope="session")
def qapp():
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    application = start_qt()
    if folder := os.environ.get("QT_QPA_FONTDIR"):  # Qt skips its .ttc files: the Japanese fonts
        for path in Path(folder).glob("*.ttc"):
            QFontDatabase.addApplicationFont(str(path))
    return application


@pytest.fixture(scope="module")
def idle_workers():
    """A worker takes seconds to start, so one that is idle serves the module's next window."""
    workers = []
    yield workers
    for process, _pipe in workers:
        process.kill()
        process.join()


@pytest.fixture
def user(qtbot, caplog, idle_workers):
    """A real window on Isshiki's example, with an 80% cut from day 20 to 40."""
    use_language("en")
    threads = set(threading.enumerate())
    window = MainWindow(Workspace(Project(scenarios=(isshiki(cut(20, 40, 0.8)),))))
    jobs = window.workspace.jobs
    if idle_workers:
        jobs.process, jobs._pipe = idle_workers.pop()
    window.resize(1366, 740)
    window.show()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    person = User(window, qtbot)
    person.settle()
    yield person
    while dialog := QApplication.activeModalWidget():
        dialog.close()
    if jobs.process and not jobs.is_busy:
        idle_workers.append((jobs.process, jobs._pipe))
        jobs.process = jobs._pipe = None
    window.close_without_asking()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert set(threading.enumerate()) <= threads
    # The solver's and the worker's own faults are caught, so the log alone shows them.
    assert not [each.getMessage() for each in caplog.get_records("call") if each.levelno >= ERROR]
