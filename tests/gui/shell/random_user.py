"""Someone who meddles with whichever dialog is up, and then accepts or cancels it."""

import random

from PySide6.QtCore import QEvent, QPoint
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QDialog, QFileDialog, QMessageBox

from gui.scenarios.timeline.editor import TimelineEditor
from gui.widgets.entry import Entry
from gui.widgets.job_bar import JobBar

TEXTS = [
    "0",
    "1",
    "2.5",
    "0.3",
    "7",
    "40",
    "120",
    "１，０００",
    "-1",
    "1,5",
    "",
    "x",
    "2020-04-07",
    "=1+1",
]


class RandomUser:
    def __init__(self, user, folder, seed):
        self.user, self.folder, self.random = user, folder, random.Random(seed)

    def pick(self, parent, kind):
        usable = [w for w in parent.findChildren(kind) if w.isVisible() and w.isEnabled()]
        return self.random.choice(usable) if usable else None

    def answer_dialogs(self):
        while dialog := QApplication.activeModalWidget():
            if not isinstance(dialog, QDialog):
                self._present(dialog)
            elif isinstance(dialog, QMessageBox):
                self.random.choice(dialog.buttons()).click()
            elif self.random.random() < 0.3:
                dialog.reject()
            elif isinstance(dialog, QFileDialog):
                self._choose_file(dialog)
            else:
                self._fill_in(dialog)
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def _present(self, view):
        self.user.press(*self.random.choices(["Space", "Right", "Down", "Ctrl+Z"], k=2), on=view)
        if timeline := self.pick(view, TimelineEditor):
            points = (QPoint(self.random.randrange(1, timeline.width()), 15) for _ in range(3))
            self.user.drag(*points, widget=timeline)
        QApplication.processEvents()
        view.close()

    def _choose_file(self, dialog):
        if dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave:
            path = self.folder / f"saved.{dialog.defaultSuffix()}"
            path.unlink(missing_ok=True)
        else:
            path = self.folder / self.random.choice(["cases.csv", "weeks.csv"])
        self.user.choose_file(path)

    def _fill_in(self, dialog):
        if entry := self.pick(dialog, Entry):
            entry.selectAll()
            entry.insert(self.random.choice(TEXTS))
            entry.setModified(True)
            entry.editingFinished.emit()
        if self.random.random() < 0.3 and (box := self.pick(dialog, QCheckBox)):
            box.click()
        if self.random.random() < 0.3 and (box := self.pick(dialog, QComboBox)):
            self.user.press(self.random.choice(["Up", "Down"]), on=box)
        self._wait_for_jobs(dialog)
        dialog.accept()
        self._wait_for_jobs(dialog)

    def _wait_for_jobs(self, dialog):
        def is_done():
            is_up = QApplication.activeModalWidget() is dialog
            return not (is_up and any(bar.is_running for bar in dialog.findChildren(JobBar)))

        self.user.wait_for(is_done)
