"""Starts Qt, and opens the window."""

import os
import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

from gui.theme import apply_theme, current_look
from models import VERSION
from models.edits import opening_project


def start_qt(*, headless: bool = False) -> QApplication:
    existing = QApplication.instance()
    if isinstance(existing, QApplication):
        return existing
    # Elsewhere the native platform needs no display, and is the only one that finds the fonts.
    if headless and sys.platform == "linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QApplication(["hayari"])
    application.setApplicationName("Hayari")
    application.setApplicationVersion(VERSION)
    application.setStyle("Fusion")
    apply_theme(application, current_look().theme)
    return application


def run_window(path: Path | None) -> int:
    application = start_qt()
    from gui.main_window import MainWindow
    from gui.workspace import Workspace

    window = MainWindow(Workspace(opening_project()))
    window.show()
    if path:
        window.files.open_path(path)
    return application.exec()
