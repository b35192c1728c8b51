"""The project's series at a glance: latest value, direction and alert state."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from weakref import WeakSet

import numpy as np
from PySide6.QtCore import (
    QModelIndex,
    QPersistentModelIndex,
    QPointF,
    QRectF,
    QSignalBlocker,
    QSize,
    Qt,
    QTimer,
)
from PySide6.QtGui import QColor, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QFrame,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from gui.plots.items import make_pen, polygon, unbroken_runs
from gui.state.workspace import Workspace
from gui.style.measuring_text import elided, text_width
from gui.style.theme import Look
from gui.widgets.basics import tip
from models.base.dates import month_and_year
from models.base.i18n import N_, _
from models.outlook.outlooks import Outlooks
from models.project.series import Series
from models.reports import situation_findings as say
from models.reports.attention_findings import reason_in_a_word
from models.surveillance.attention import Attention, by_urgency, has_stopped
from models.surveillance.standing import Direction, Standing

_Index = QModelIndex | QPersistentModelIndex
_Align = Qt.AlignmentFlag
_SPARKLINE_WEEKS = 10
_WHICH = Qt.ItemDataRole.UserRole  # an index into the series on show, or a section
_WORTH, _OTHERS, _NO_CASES = N_("Worth a look"), N_("Others"), N_("No recent cases")


class SeriesList(QListWidget):
    """In sections: what is worth a look, the others, and, folded away, those with no cases."""

    def __init__(self, workspace: Workspace, look: Look) -> None:
        super().__init__()
        self._watched, self._attention = workspace.watched, workspace.attention
        self._folded = {_NO_CASES}
        self._earlier: dict[object, Attention] = {}  # holds the rows in place meanwhile
        self._filled_for: object = None
        self.setItemDelegate(_RowPainter(self, workspace, look))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setAccessibleName(_("Series"))
        self.currentItemChanged.connect(self._choose)
        self.itemClicked.connect(self._fold)

    def refresh(self) -> None:
        watched, attention = self._watched, self._attention
        with QSignalBlocker(self):
            state = (watched.shown, attention.shown, attention.found, {*self._folded})
            if self._filled_for != state:
                self._filled_for, position = state, self.verticalScrollBar().value()
                self._fill()
                self.doItemsLayout()
                self.verticalScrollBar().setValue(position)
            row = self._row_of(watched.index)
            if row != self.currentRow() and not self._is_on_heading:
                self.setCurrentRow(row)

    def step(self, rows: int) -> None:
        order = [
            n for row in range(self.count()) if isinstance(n := self.item(row).data(_WHICH), int)
        ]
        place = order.index(self._watched.index) + rows if self._watched.index in order else 0
        if 0 <= place < len(order):
            self._watched.watch(order[place])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Space) and self._is_on_heading:
            self._fold(self.currentItem())
        else:
            super().keyPressEvent(event)

    @property
    def _is_on_heading(self) -> bool:
        item = self.currentItem()
        return self.hasFocus() and item is not None and isinstance(item.data(_WHICH), str)

    def _row_of(self, which: int | str) -> int:
        return next((n for n in range(self.count()) if self.item(n).data(_WHICH) == which), -1)

    def _fill(self) -> None:
        shown, attention = self._watched.shown, self._attention
        if attention.shown is shown:
            self._earlier = dict(zip(_row_keys(shown), attention.found, strict=True))
        found = [self._earlier.get(key, Attention(is_quiet=False)) for key in _row_keys(shown)]
        worth, names = by_urgency(found), say.list_names(shown)[1]
        sections = {
            _WORTH: worth,
            _OTHERS: [n for n, each in enumerate(found) if not (each.urgency or each.is_quiet)],
            _NO_CASES: [n for n, each in enumerate(found) if each.is_quiet],
        }
        self.clear()
        for section, indices in sections.items():
            if indices and (worth or sections[_NO_CASES]):
                arrow = "+" if section in self._folded else "−"  # Japanese fonts lack small arrows
                QListWidgetItem(f"{arrow} {_(section)} ({len(indices)})", self).setData(
                    _WHICH, section
                )
            for index in () if section in self._folded else indices:
                item = QListWidgetItem(names[index], self)
                item.setData(_WHICH, index)
                item.setToolTip(tip(shown[index].name))
                item.setData(
                    Qt.ItemDataRole.AccessibleDescriptionRole, reason_in_a_word(found[index])
                )

    def _choose(self, item: QListWidgetItem | None) -> None:
        if item and isinstance(index := item.data(_WHICH), int):
            self._watched.watch(index)

    def _fold(self, item: QListWidgetItem) -> None:
        if isinstance(section := item.data(_WHICH), str):
            self._folded ^= {section}
            self.refresh()
            self.setCurrentRow(self._row_of(section))


class _RowPainter(QStyledItemDelegate):
    """A series' trend is worked out only once its row is on view."""

    def __init__(self, owner: SeriesList, workspace: Workspace, look: Look) -> None:
        super().__init__(owner)
        self._watched, self._attention, self._look = workspace.watched, workspace.attention, look
        self._owner, self._waiting = owner, list[Standing]()
        self._tried = WeakSet[Outlooks]()  # and found to have no direction
        self._timer = QTimer(self, singleShot=True, interval=5)
        self._timer.timeout.connect(self._work_out_a_trend)

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        return QSize(self._look.px(200), self._look.px(28))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        look = self._look
        theme = self._look.theme
        row = QRectF(option.rect)
        which = index.data(_WHICH)
        is_heading, room = isinstance(which, str), row.adjusted(look.px(10), 0, 0, 0)
        painter.save()
        is_selected = option.state & QStyle.StateFlag.State_Selected
        if is_selected or is_heading:
            painter.fillRect(row, QColor(theme.tint if is_selected else theme.window))
        if not is_heading and which < len(self._watched.shown):
            room.setRight(self._draw_standing(painter, row, which))
        painter.setFont(look.font(12, bold=True) if is_heading else look.font(12.5))
        painter.setPen(QColor(theme.text))
        painter.drawText(
            room, _Align.AlignVCenter, elided(index.data(), painter.font(), int(room.width()))
        )
        painter.restore()

    def _draw_standing(self, painter: QPainter, row: QRectF, which: int) -> float:
        """Returns where the name must end."""
        look, attention, shown = self._look, self._attention, self._watched.shown
        standing, right = Standing.on(shown[which], attention.today), row.right() - look.px(104)
        if standing is None:
            return right
        if (last := standing.first_day) and has_stopped(last, _latest_day(shown, attention.today)):
            painter.setFont(look.font(12.5))
            painter.setPen(QColor(look.theme.muted))
            ended = _("to {date}").format(date=month_and_year(last))
            painter.drawText(
                row.adjusted(0, 0, -look.px(6), 0), _Align.AlignRight | _Align.AlignVCenter, ended
            )
            return right
        self._draw_figures(painter, QRectF(right, row.top(), look.px(100), row.height()), standing)
        state, colour = say.short_alert_state(standing), look.theme.colour("peak")
        if standing.in_force:
            colour = look.theme.alert_colour(standing.series.rank_of(standing.in_force[0]))
        elif attention.shown is shown:
            state = reason_in_a_word(attention.found[which])
        if not state:
            return right
        return self._draw_badge(painter, QPointF(right, row.center().y()), state, colour)

    def _draw_badge(self, painter: QPainter, end: QPointF, text: str, colour: str) -> float:
        look = self._look
        painter.setFont(look.font(10.5, bold=True))
        text = elided(text, painter.font(), look.px(80))
        width = text_width(text, painter.font()) + look.px(10)
        badge = QRectF(end.x() - width, end.y() - look.px(9), width, look.px(18))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawRoundedRect(badge, 4, 4)
        painter.setPen(QColor(look.theme.paper))
        painter.drawText(badge, _Align.AlignCenter, text)
        return badge.left() - look.px(3)

    def _direction_of(self, standing: Standing) -> Direction | None:
        """A screenful of trends takes half a second, so they come one at a time."""
        if standing.outlooks.has_trend or standing.outlooks in self._tried:
            return standing.direction
        self._waiting.append(standing)
        self._timer.start()
        return None

    def _work_out_a_trend(self) -> None:
        (standing, *_others), self._waiting = self._waiting, []
        if standing.direction is None:
            self._tried.add(standing.outlooks)
        self._owner.viewport().update()

    def _draw_figures(self, painter: QPainter, area: QRectF, standing: Standing) -> None:
        look, theme, direction = self._look, self._look.theme, self._direction_of(standing)
        painter.setFont(look.font(12.5))
        painter.setPen(QColor(theme.text))
        value = area.adjusted(-look.px(20), 0, -look.px(54), 0)
        painter.drawText(
            value, _Align.AlignRight | _Align.AlignVCenter, say.latest_number(standing)
        )
        if direction:
            colours = {1: theme.error, 0: theme.muted, -1: theme.accent}
            painter.setPen(QColor(colours[np.sign(direction.verdict)]))
            painter.drawText(
                QRectF(value.right(), area.top(), look.px(22), area.height()),
                _Align.AlignCenter,
                say.arrow_for(direction) or "?",
            )
        values = np.array([standing.value(ago) for ago in range(_SPARKLINE_WEEKS)][::-1])
        x = np.linspace(area.right() - look.px(30), area.right(), len(values))
        y = (
            area.bottom()
            - look.px(7)
            - values / (np.nanmax(values) or 1) * (area.height() - look.px(14))
        )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(make_pen(theme.muted, 1.2 * look.scale))
        for run in unbroken_runs(y):
            painter.drawPolyline(polygon(x[run], y[run]))


def _row_keys(shown: Sequence[Series]) -> Iterator[object]:
    """They outlast a change of place. Series that share a subject go by their order."""
    seen = Counter[tuple[str, str]]()
    for series in shown:
        seen[key := (series.table, series.subject)] += 1
        yield key, seen[key]


def _latest_day(shown: Sequence[Series], today: float | None) -> date | None:
    days = [day for series in shown if isinstance(day := series.dates[-1], date)]
    return min(max(days), date.fromordinal(int(today)) if today else date.max) if days else None
