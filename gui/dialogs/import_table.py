"""Shows the chosen rows of a table and the curve that they give. All of it can be changed."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from msgspec.structs import replace
from PySide6.QtWidgets import QDialog, QTableWidget, QTableWidgetItem, QWidget

from gui.dialogs.table_form import TableForm, open_question
from gui.plots.chart import Chart
from gui.plots.spec import Line, Panel, Picture, XAxis
from gui.state.job_runner import JobRunner, Urgency
from gui.style.theme import Look, faded
from gui.widgets.basics import column, label, row, scrolling, show_text, tip
from gui.widgets.job_bar import JobBar
from gui.widgets.messages import fit_to_screen, ok_and_cancel
from models.base.i18n import _
from models.base.names import shortened
from models.base.numbers import people
from models.project.series import Series, counts_of, day_numbers, each_day
from models.project.table_options import UNITS, TableOptions
from models.reports.data_findings import about_series
from models.tables.question import AbsentError
from models.tables.reader import read_with_suggestions
from models.tables.reading import Reading

# Changing one of these makes the names of the columns mean something else.
_RESHAPING = ("header_row", "separator", "encoding")
_MOST_NOTES = 5


class ImportDialog(QDialog):
    def __init__(
        self, paths: Sequence[Path], meaning: str, jobs: JobRunner, look: Look, parent: QWidget
    ) -> None:
        super().__init__(parent)
        name = paths[0].name if len(paths) == 1 else _("{count} files").format(count=len(paths))
        self.setWindowTitle(_("Import {name}").format(name=name))
        self._paths, self._look, self._meaning = [*paths], look, meaning
        # Only what the user chose, so that the rest is detected afresh.
        self._asked = TableOptions(meaning=meaning)
        self._each: str | None = None
        self.reading: Reading | None = None
        self.form = TableForm(look, self._change)
        self.controls, self.filters = self.form.controls, self.form.filters
        self.table, self.chart, self.job = (
            QTableWidget(),
            Chart(look),
            JobBar(jobs, Urgency.AWAITED),
        )
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self.table.setAccessibleName(_("Table"))
        self.table.setFont(look.font(12))
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(21)
        self.chart.setFixedHeight(200)
        self.summary, self.problem, self.notes = (
            label(role=r) for r in ("heading", "error", "warning")
        )
        options = scrolling(self.form)
        options.setFixedWidth(400)
        buttons = ok_and_cancel(self, _("Import"))
        self.import_button = next(b for b in buttons.buttons() if b.text() == _("Import"))
        results = column(self.problem, self.summary, self.chart, self.table, self.notes)
        self.setLayout(
            column(row(options, results, spacing=12), row(self.job, buttons), margins=(12, 12))
        )
        fit_to_screen(self, 1100, 600)
        for each in (self.problem, self.summary, self.chart, self.notes):
            each.hide()
        self.finished.connect(self.job.cancel)
        self._read()

    def accept(self) -> None:
        if self.import_button.isEnabled():
            super().accept()

    def _change(self, option: str, value: Any) -> None:
        asked = self._asked
        if self.reading:  # keep the suggestions that are on show
            shown = self.reading.options
            asked = replace(asked, column=shown.column, where=shown.where, sheet=shown.sheet)
        if option in (*_RESHAPING, "sheet", "column"):
            asked = replace(asked, kind="", unit="", meaning=self._meaning)
        if option in _RESHAPING:
            asked = replace(asked, sheet="", column="", date_column="", where=())
        if option == "each":
            self._asked, self._each = asked, value
        else:
            self._asked = replace(asked, **{option: value})
        self._read(may_start_over=option == "sheet")

    def _read(self, *, may_start_over: bool = False) -> None:
        """Another block usually has the same columns, and another sheet often has not."""

        def show(reading: Reading) -> None:
            if may_start_over and isinstance(reading.problem, AbsentError):
                self._asked = replace(self._asked, column="", date_column="", where=())
                self._read()
            else:
                self._show(reading)

        self.import_button.setEnabled(False)
        self.job.start(read_with_suggestions, (self._paths, self._asked, self._each), show)

    def _show(self, reading: Reading) -> None:
        self.reading, series, (asking, question) = reading, reading.series, open_question(reading)
        self.form.show_reading(reading)
        self._show_table(reading)
        notes = [*(d for option, d in reading.doubts.items() if option != asking), *reading.notes]
        show_text(self.notes, "\n".join(notes[:_MOST_NOTES]) if series else "")
        self.notes.setToolTip(tip("\n".join(notes)))
        show_text(self.problem, shortened(question, 400))
        more = _("It comes with {count} more series.").format(count=len(reading.others)) * bool(
            reading.others
        )
        show_text(self.summary, f"{about_series(series)} {more}" if series else "")
        self.chart.setVisible(series is not None)
        self.import_button.setEnabled(series is not None and not question)
        if series:
            self.chart.show_picture(self._preview(series))

    def _show_table(self, reading: Reading) -> None:
        """The columns in use come first, since a report can have forty."""
        options = reading.options
        used = [
            *options.date_column.split(" + "),
            *(name for name, _value in options.where),
            options.column,
        ]
        order = sorted(
            range(len(reading.header)),
            key=lambda i: used.index(n) if (n := reading.header[i]) in used else len(used),
        )
        self.table.setRowCount(len(reading.preview))
        self.table.setColumnCount(len(order))
        self.table.setHorizontalHeaderLabels(
            [shortened(reading.shown_header[i], 40) for i in order]
        )
        for number, cells in enumerate(reading.preview):
            for place, index in enumerate(order):
                item = QTableWidgetItem(shortened(cells[index], 40))
                if reading.header[index] in used:
                    item.setBackground(faded(self._look.theme.accent, 0.14))
                self.table.setItem(number, place, item)
        self.table.resizeColumnsToContents()

    def _preview(self, series: Series) -> Picture:
        days, colour = day_numbers(series, None), self._look.theme.colour("new_infections")
        values = np.array(series.values, dtype=float)
        if series.kind == "line-list":  # with its days of no cases
            days, values = each_day(counts_of(series, None))
        lines = [
            Line(days, values, colour, 1),
            Line(days, values, colour, 4 if len(days) < 200 else 2, style="dots"),
        ]
        axis = XAxis.of_days((days[0] - 1, days[-1] + 1), series.first_date)
        title = f"{series.name} · {_(UNITS[series.unit])}"
        return Picture(axis, [Panel("preview", title, lines, describe=people)])
