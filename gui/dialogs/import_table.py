"""Shows what some files hold, and any curve of theirs. It asks only what is in doubt."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from msgspec.structs import replace
from PySide6.QtWidgets import QDialog, QTableWidget, QTableWidgetItem, QWidget

from gui.dialogs.table_form import TableForm, open_question
from gui.dialogs.table_preview import TablePreview
from gui.plots.chart import Chart
from gui.plots.spec import Line, Panel, Picture, XAxis
from gui.state.job_runner import JobRunner, Urgency
from gui.style.theme import Look, faded
from gui.widgets.basics import STRETCH, column, holding, label, row, scrolling, show_text, tip
from gui.widgets.job_bar import JobBar
from gui.widgets.messages import fit_to_screen, ok_and_cancel
from models.base.i18n import _
from models.base.names import plain_list, shortened
from models.base.numbers import people
from models.project.series import Series, counts_of, day_numbers, each_day
from models.project.table_options import KINDS, MEANINGS, UNITS, TableOptions
from models.reports.data_findings import about_series
from models.reports.table_findings import about_tables
from models.tables.describing.remarks import remarks_on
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
        self._paths, self._look, self._name = [*paths], look, name
        # Only what the user chose, so that the rest is detected afresh.
        self._asked = TableOptions(meaning=meaning)
        self.reading: Reading | None = None
        self.preview = TablePreview()
        self.form = TableForm(look, self._change)
        self.table = QTableWidget()
        self.chart = Chart(look)
        self.job = JobBar(jobs, Urgency.AWAITED)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self.table.setAccessibleName(_("Table"))
        self.table.setFont(look.font(12))
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(21)
        self.chart.setFixedHeight(200)
        self.summary, self.details, self.problem, self.notes = (
            label(role=role) for role in ("heading", "muted", "error", "warning")
        )
        self._options = options = scrolling(self.form)
        options.setFixedWidth(400)
        buttons = ok_and_cancel(self, _("Import"))
        self.import_button = next(b for b in buttons.buttons() if b.text() == _("Import"))
        text = _(
            "Hayari is finding the dates, places and diseases, and joining the weeks. It then "
            "shows what it found, and asks about anything that is unclear."
        )
        names = label(plain_list([path.name for path in paths], 40), "muted")
        self._waiting = holding(column(label(text), names, STRETCH))
        results = column(
            self.problem,
            self.summary,
            self.job,
            self._waiting,
            self.chart,
            self.details,
            self.table,
            self.notes,
        )
        results.setStretchFactor(self._waiting, 1)
        self.setLayout(column(row(options, results, spacing=12), buttons, margins=(12, 12)))
        fit_to_screen(self, 1100, 600)
        for each in (self.problem, self.details, self.chart, self.notes, self.table, options):
            each.hide()
        self.job.progress.cancel_button.hide()  # the dialog has its own
        self.finished.connect(self.job.cancel)
        self._read()

    def accept(self) -> None:
        if self.import_button.isEnabled():
            super().accept()

    def _change(self, option: str, value: Any) -> None:
        """Only an answer about how the files are written has them read again."""
        is_of_one = sum(len(table.series) for table in self.preview.tables) < 2
        # A lone series' kind may make its rows cases, or its numbers weeks.
        is_reading = option == "kind" and (is_of_one or value == "line-list")
        if option in TablePreview.OPTIONS and self.preview.series and not is_reading:
            self.preview.change(option, value)
            if self.reading:
                self._show()
            return
        if option in _RESHAPING:
            self._asked = replace(self._asked, sheet="", date_column="", where=(), kind="")
        self._asked = replace(self._asked, **{option: value})
        self._read()

    def _read(self) -> None:
        def take(reading: Reading) -> None:
            self.reading = reading
            self._waiting.hide()
            self._options.show()
            self.table.show()
            self.preview.show_tables(reading.tables)
            self._show_table(reading)
            self._show()

        self.reading = None  # the last one no longer answers what is asked
        self.import_button.setEnabled(False)
        show_text(self.summary, _("Reading {name}…").format(name=self._name))
        self.job.start(read_with_suggestions, (self._paths, self._asked), take)

    def _show(self) -> None:
        reading, series = self.reading, self.preview.series
        assert reading
        asking, question = open_question(reading)
        doubts = {
            o: d for o, d in reading.doubts.items() if o not in (asking, *self.preview.settled)
        }
        self.form.show_reading(reading, self.preview)
        notes = [*doubts.values(), *reading.notes, *remarks_on(series)] if series else []
        show_text(self.notes, "\n".join(notes[:_MOST_NOTES]))
        self.notes.setToolTip(tip("\n".join(notes)))
        show_text(self.problem, shortened(question, 400))
        show_text(self.summary, about_tables(self.preview.tables) if self.preview.tables else "")
        show_text(self.details, about_series(series) if series else "")
        self.chart.setVisible(series is not None)
        self.import_button.setEnabled(series is not None and not question)
        if series:
            self.chart.show_picture(self._picture(series))

    def _show_table(self, reading: Reading) -> None:
        """The dates and filters come first, since a report can have forty."""
        options = reading.options
        used = [*options.date_column.split(" + "), *(name for name, _value in options.where)]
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

    def _picture(self, series: Series) -> Picture:
        days, colour = day_numbers(series, None), self._look.theme.colour("new_infections")
        values = np.array(series.values, dtype=float)
        if series.kind == "line-list":  # with its days of no cases
            days, values = each_day(counts_of(series, None))
        lines = [
            Line(days, values, colour, 1),
            Line(days, values, colour, 4 if len(days) < 200 else 2, style="dots"),
        ]
        axis = XAxis.of_days((days[0] - 1, days[-1] + 1), series.first_date)
        words = (MEANINGS[series.role], UNITS[series.unit], KINDS[series.kind])
        title = " · ".join((shortened(series.name, 40), *map(_, words)))
        return Picture(axis, [Panel("preview", title, lines, describe=people)])
