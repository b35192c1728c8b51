"""Sets a series' alert levels."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QDialog, QGridLayout, QWidget

from gui.state.document import Document
from gui.widgets.basics import STRETCH, column, label, row, show_text, tool_button
from gui.widgets.entry import Entry
from gui.widgets.messages import ok_and_cancel
from models.base.errors import InputError
from models.base.i18n import _
from models.base.numbers import editable, parse_number
from models.catalog.japans_levels import ADVISORY, SEASON, WARNING, japans_levels
from models.checking.series_checks import check_alert
from models.editing.table_edits import has_own_levels, with_alerts
from models.project.series import Alert, Series
from models.reports.situation_findings import LEVELS_ARE_A_GUIDE, alert_name

_FEWEST_ROWS = 4


class AlertsForm(QDialog):
    def __init__(self, document: Document, series: Series, unit: str, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._series = document, series
        self.setWindowTitle(_("Alert levels"))
        headings = (_("Name"), _("Starts at"), _("Ends under"))
        self.rows = [
            [
                Entry(heading, id, width)
                for heading, width in zip(headings, (0, 90, 90), strict=True)
            ]
            for _row in range(max(_FEWEST_ROWS, len(series.alerts) + 1))
        ]
        grid = QGridLayout()
        for place, heading in enumerate(headings):
            grid.addWidget(label(heading, "muted", wrap=False), 0, place)
            for number, cells in enumerate(self.rows, start=1):
                grid.addWidget(cells[place], number, place)
        problems = [cell.problem for cells in self.rows for cell in cells]
        self.problem = label(role="error")
        self.problem.hide()
        self.japan_button = tool_button(
            _("Use Japan's levels"), partial(self._show, japans_levels(series)), role="outlined"
        )
        self.japan_button.setEnabled(bool(japans_levels(series)))
        self.everywhere = QCheckBox(_("For every place"))
        self.everywhere.setChecked(not has_own_levels(document.project, series))
        note = _("Japan's are set for a health centre's area, and can change.")
        self.setLayout(
            column(
                label(f"{series.name} ({unit})", "heading"),
                grid,
                *problems,
                self.problem,
                self.everywhere,
                label(f"{_(LEVELS_ARE_A_GUIDE)} {note}", "muted"),
                row(self.japan_button, STRETCH, ok_and_cancel(self)),
                spacing=10,
                margins=(12, 12),
            )
        )
        self.everywhere.setVisible(bool(series.table and series.place))
        self.setMinimumWidth(460)
        self._show(series.alerts)

    def accept(self) -> None:
        project, everywhere = self._document.project, self.everywhere.isChecked()
        try:
            alerts: tuple[Alert, ...] = ()
            for name, starts, ends in self.rows:
                if any(cell.text().strip() for cell in (name, starts, ends)):
                    alerts += (_alert(name, starts, ends, alerts),)
            edited = with_alerts(project, self._series, alerts, everywhere=everywhere)
            self._document.change_to(_("Change the alert levels"), edited)
        except InputError as error:
            is_marked = any(cell.is_bad for cells in self.rows for cell in cells)
            show_text(self.problem, "" if is_marked else error.reason)
        else:
            super().accept()

    def _show(self, alerts: tuple[Alert, ...]) -> None:
        texts = [
            (alert_name(a), editable(a.starts), editable(a.ends) if a.ends else "") for a in alerts
        ]
        for number, cells in enumerate(self.rows):
            for cell, text in zip(
                cells, texts[number] if number < len(texts) else ("",) * 3, strict=True
            ):
                cell.show_value(text)


def _alert(name: Entry, starts: Entry, ends: Entry, others: tuple[Alert, ...]) -> Alert:
    """A refused value is marked in its box."""
    boxes, field = {"name": name, "starts": starts, "ends": ends}, "starts"
    stored = {_(each): each for each in (WARNING, ADVISORY, SEASON)}
    typed = name.text().strip() or _(WARNING)
    try:
        start, field = parse_number(starts.text()), "ends"
        alert = Alert(
            name=stored.get(typed, typed),
            starts=start,
            ends=parse_number(ends.text()) if ends.text().strip() else None,
        )
        check_alert(alert)
        if any(other.name == alert.name for other in others):  # Places would count them as one
            raise InputError(_("A name is given twice."), "name")
    except InputError as error:
        boxes[error.field or field].mark(error.reason)
        raise
    return alert
