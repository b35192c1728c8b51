"""Brings tables into the project: from files, a drop or the clipboard."""

import re
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from gui.shell.news_strip import NewsStrip
from gui.state.workspace import Workspace
from gui.style.theme import current_look
from gui.widgets.messages import ask_files_to_open, present, warn
from models.base.errors import InputError
from models.base.i18n import _
from models.editing.table_edits import with_copies, with_update
from models.project.scenario import Project
from models.project.series import Series
from models.reports.update_findings import about_update
from models.selection.on_show import shown_series
from models.tables.opening.suffixes import TABLE_SUFFIXES

# The readers are imported where they are needed, so that they do not slow the start.
if TYPE_CHECKING:
    from models.tables.next_week import Update


class TableImport(QObject):
    def __init__(
        self,
        workspace: Workspace,
        window: QWidget,
        news: Callable[[], NewsStrip],
        show: Callable[[Series | None], object],
    ) -> None:
        super().__init__(window)
        self._workspace, self._document, self._window = workspace, workspace.document, window
        self._news, self._show = news, show
        workspace.table_requested.connect(self.choose)
        self._document.opened.connect(lambda: news().dismiss())
        self._document.history.indexChanged.connect(self._forget_news)

    def choose(self, meaning: str = "") -> None:
        patterns = " ".join(f"*{suffix}" for suffix in TABLE_SUFFIXES)
        kinds = f"{_('Tables')} ({patterns});;{_('All files')} (*)"
        then = partial(self.open_dialog, meaning=meaning) if meaning else self.open_paths
        ask_files_to_open(self._window, _("Open tables"), kinds, then)

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        if not text.strip():
            warn(self._window, _("Copy some cells in a spreadsheet first."))
            return
        # The worker process reads files. This may be a line list, so it goes with the dialog.
        folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        path = Path(folder.name, _("Pasted table"))
        path.write_bytes(text.encode("utf-8-sig", "replace"))
        self.open_dialog([path]).finished.connect(lambda: folder.cleanup())

    def open_paths(self, paths: Sequence[Path]) -> None:
        """Files that carry on the project's series are taken with no questions."""
        project = self._document.project
        if not (project.tables or any(series.read_with for series in project.data)):
            self.open_dialog(paths)
            return
        from models.tables.next_week import read_update

        self._news().tell(_("Reading…"))
        then = partial(self._update, project, paths)
        self._news().job.start(read_update, (project.data, project.tables, paths), then)

    def open_dialog(self, paths: Sequence[Path], meaning: str = "") -> QDialog:
        from gui.dialogs.import_table import ImportDialog
        from models.tables.next_week import with_imported

        def take() -> None:
            project, previewed = self._document.project, dialog.preview.series
            assert previewed
            try:
                update = with_imported(project.data, project.tables, dialog.preview.tables)
                project = with_update(project, update.data, update.tables)
                if place := dialog.preview.project.view.place:
                    project = replace(project, view=replace(project.view, place=place))
                taken = _as_imported(previewed, shown_series(project))
                if meaning and taken:  # a page asked for it, and stays in view
                    project = with_copies(project, [taken])[0]
                self._document.change_to(_("Import data"), project)
            except InputError as error:
                warn(self._window, error.reason)
            else:
                if not meaning:
                    self._show(taken)

        dialog = ImportDialog(paths, meaning, self._workspace.jobs, current_look(), self._window)
        dialog.accepted.connect(take)
        present(dialog)
        return dialog

    def _update(self, before: Project, paths: Sequence[Path], update: "Update") -> None:
        document, project = self._document, self._document.project
        if (before.data, before.tables) != (project.data, project.tables):  # edited meanwhile
            self.open_paths(paths)
        elif not update.is_news:
            self._news().dismiss()
            self.open_dialog(update.unused or paths)
            if update.changes:
                self._news().tell(_("These files have nothing new for the project's series."))
        else:
            try:
                document.change_to(
                    _("Add new data"), with_update(project, update.data, update.tables)
                )
            except InputError as error:
                self._news().job.fail(error)
                return
            self._show(None)
            self._news().tell(about_update(update.changes), partial(self._start_over, paths))
            if update.unused:
                self.open_dialog(update.unused)

    def _start_over(self, paths: Sequence[Path]) -> None:
        self._document.history.undo()
        self.open_dialog(paths)

    def _forget_news(self) -> None:
        """It is about the latest edit, which its button undoes."""
        if not self._news().job.is_running:
            self._news().dismiss()


def _as_imported(previewed: Series, shown: Sequence[Series]) -> Series | None:
    """If its name was in use it now has a number, and its figures tell it from its namesakes."""
    name = re.compile(re.escape(previewed.name) + r"( \(\d+\))*")
    figures = {*zip(previewed.dates, previewed.values, strict=True)}
    return max(
        (series for series in reversed(shown) if name.fullmatch(series.name)),
        key=lambda series: len(figures.intersection(zip(series.dates, series.values, strict=True))),
        default=None,
    )
