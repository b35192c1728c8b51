"""Under the menus: the reading of next week's file, and then what it changed."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame

from gui.state.job_runner import JobRunner, Urgency
from gui.style.icons import icon
from gui.style.theme import Look
from gui.widgets.basics import icon_button, label, row, tool_button
from gui.widgets.job_bar import JobBar
from models.base.i18n import _


class NewsStrip(QFrame):
    def __init__(self, jobs: JobRunner, look: Look) -> None:
        super().__init__()
        self._otherwise: Callable[[], object] = self.hide
        self.text, self.job = label(), JobBar(jobs, Urgency.AWAITED)
        self.job.progress.cancel_button.clicked.connect(self.hide)
        self.other_button = tool_button(
            _("Import differently…"), lambda: self._otherwise(), role="outlined"
        )
        close = icon_button(_("Close"), self.dismiss, icon("close", look.theme.muted))
        layout = row(self.text, self.job, self.other_button, close, margins=(12, 4))
        layout.setStretchFactor(self.text, 1)
        self.setLayout(layout)
        self.setStyleSheet(f"NewsStrip {{ background: {look.theme.tint}; }}")
        self.hide()

    def tell(self, news: str, otherwise: Callable[[], object] | None = None) -> None:
        self._otherwise = otherwise or self.hide
        self.text.setText(news)
        self.other_button.setVisible(otherwise is not None)
        self.show()

    def dismiss(self) -> None:
        self.job.cancel()
        self.hide()
