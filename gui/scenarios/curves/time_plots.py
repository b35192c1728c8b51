"""The live plots: they follow the solver, and take the mouse and keys for zoom and read-out."""

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QPushButton

from gui.plots.chart import Chart
from gui.plots.geometry import Placed
from gui.plots.items import draw_vertical_line
from gui.plots.readout import draw_readout, read_out
from gui.scenarios.curves.time_picture import time_picture
from gui.state.workspace import Workspace
from gui.style.icons import icon
from gui.style.theme import Look, faded
from models.base.i18n import _
from models.editing.project_edits import with_burden

_SHORTEST_DRAG = 8  # pixels; anything less is a click


class TimePlots(Chart):
    def __init__(self, workspace: Workspace, look: Look) -> None:
        super().__init__(look)
        self.workspace, self.axis = workspace, workspace.axis
        self.is_playing = False  # then the days after the cursor are veiled
        self._to_zoom: tuple[float, float] | None = None  # pixels dragged over, to zoom to
        self._capacity_drag: Placed | None = None  # the beds panel as it was when grabbed
        self.show_all_button = QPushButton(_("Show all days"), self)
        self.show_all_button.setFont(look.font(12))
        self.show_all_button.setFixedHeight(look.px(22))
        self.show_all_button.clicked.connect(self.axis.show_all)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(_("Plots"))
        self.setMinimumHeight(look.px(200))

        workspace.solver.solved.connect(self.refresh)
        workspace.status_changed.connect(self._refresh_dimming)
        workspace.document.gesture_ended.connect(self.refresh)
        workspace.spreads.changed.connect(self.refresh)
        workspace.chances.changed.connect(self.refresh)
        self.axis.changed.connect(self.refresh)
        self.axis.cursor_moved.connect(self._cursor_moved)
        self.refresh()
        self._refresh_dimming()

    def refresh(self) -> None:
        if solution := self.workspace.solver.solution:
            spread, chances = self.workspace.spreads.spread, self.workspace.chances.found
            picture = time_picture(solution, self.axis.visible, self.look.theme, spread, chances)
            self.show_picture(picture, hold_axes=self.workspace.document.in_gesture)
        self.show_all_button.setVisible(self.axis.is_zoomed)

    def draw_over(self, painter: QPainter) -> None:
        theme, day = self.look.theme, self.axis.cursor
        x = None
        if day is not None and self.x_map.first <= day <= self.x_map.last:
            x = self.x_map.pixel(float(day))
        if self.is_playing and x is not None:
            for placed in self.placed:
                future = placed.area.adjusted(x + 1 - placed.area.left(), 0, 0, self.look.px(2))
                painter.fillRect(future, faded(theme.paper, 0.85))
        super().draw_over(painter)
        if not self.placed:
            return
        for placed in self.placed if len(self.placed) > 1 else ():
            is_large = placed.panel.key == self.workspace.document.project.view.enlarged
            mark = icon("shrink" if is_large else "enlarge", theme.muted)
            mark.paint(painter, self._enlarge_icon(placed).toRect())
        area = self.placed[0].area.united(self.placed[-1].area)
        if self._to_zoom:
            left, right = sorted(self._to_zoom)
            painter.fillRect(
                QRectF(left, area.top(), right - left, area.height()), faded(theme.accent, 0.18)
            )
        elif day is not None and x is not None:
            painter.setPen(QColor(theme.muted))
            draw_vertical_line(painter, area, round(x))
            if not self.is_playing:
                draw_readout(painter, self.picture, day, x, area, self.look)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event is not None:
            button = self.show_all_button
            button.adjustSize()
            button.move(round(self.x_map.right) - button.width(), 0)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if key := self._enlarge_icon_at(event.position()):
            self.toggle_enlarged(key)
            return
        self._capacity_drag = self._capacity_at(event.position().y())
        if self._capacity_drag:
            self.axis.set_cursor(None)
            self.workspace.document.begin_gesture()
        else:
            self._to_zoom = (event.position().x(), event.position().x())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x, y = event.position().x(), event.position().y()
        if self._capacity_drag:
            self._drag_capacity(self._capacity_drag.value(y))
        elif self._to_zoom:
            self._to_zoom = (self._to_zoom[0], min(max(x, self.x_map.left), self.x_map.right))
            self.viewport().update()
        elif not self.is_playing:
            shapes, enlarges = Qt.CursorShape, bool(self._enlarge_icon_at(event.position()))
            other = shapes.PointingHandCursor if enlarges else shapes.ArrowCursor
            self.viewport().setCursor(shapes.SizeVerCursor if self._capacity_at(y) else other)
            self.setToolTip(_("Enlarge or shrink this plot") if enlarges else "")
            inside = self.x_map.left - 4 <= x <= self.x_map.right + 4
            self.axis.set_cursor(round(self.x_map.value(x)) if inside else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._finish_capacity_drag()
        marked, self._to_zoom = self._to_zoom, None
        if marked and abs(marked[1] - marked[0]) >= _SHORTEST_DRAG:
            self.axis.zoom_to(*map(self.x_map.value, sorted(marked)))
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._finish_capacity_drag()  # another window has taken the mouse, so no release will come
        self._to_zoom = None
        super().focusOutEvent(event)

    def _finish_capacity_drag(self) -> None:
        if self._capacity_drag:
            self._capacity_drag = None
            self.workspace.document.end_gesture()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.axis.show_all()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        sideways = turn.y() if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 0
        if sideways or abs(turn.x()) > abs(turn.y()):
            self.axis.pan_by((sideways or turn.x()) / -1200 * (self.x_map.last - self.x_map.first))
        else:
            self.axis.zoom_by(1.25 ** (turn.y() / 120), self.x_map.value(event.position().x()))

    def leaveEvent(self, event: QEvent) -> None:
        if not self.is_playing:
            self.axis.set_cursor(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key()))
        if step is None:
            if event.key() == Qt.Key.Key_Escape:
                self.axis.set_cursor(None)
            event.ignore()
            return
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            step *= 7
        first, last = self.axis.visible
        day = round(first) if self.axis.cursor is None else self.axis.cursor + step
        self.axis.set_cursor(day)
        if not first <= day <= last:
            self.axis.pan_by(step)
        rows = read_out(self.picture, day).items()
        self.setAccessibleDescription(
            "; ".join(f"{n} {', '.join(r.cells.values())}" for n, r in rows)
        )

    def toggle_enlarged(self, key: str) -> None:
        document = self.workspace.document
        enlarged = "" if document.project.view.enlarged == key else key
        document.edit_view(_("Enlarge or shrink this plot"), enlarged=enlarged)

    def _enlarge_icon(self, placed: Placed) -> QRectF:
        size = self.look.px(13)
        return QRectF(self.look.px(8), placed.area.top() - size - self.look.px(3), size, size)

    def _enlarge_icon_at(self, point: QPointF) -> str:
        near = (
            p for p in self.placed if self._enlarge_icon(p).adjusted(-5, -5, 5, 5).contains(point)
        )
        return next((placed.panel.key for placed in near), "") if len(self.placed) > 1 else ""

    def _capacity_at(self, y: float) -> Placed | None:
        for placed in self.placed:
            guides = placed.panel.guides
            if placed.panel.key == "beds" and guides and not guides[0].vertical:
                line = placed.pixels(np.array([guides[0].value]))[0]
                if abs(min(line, placed.area.bottom()) - y) <= self.look.px(5):
                    return placed
        return None

    def _drag_capacity(self, beds: float) -> None:
        document = self.workspace.document
        if burden := document.scenario.burden:
            round_number = round(float(f"{min(max(beds, 0), 1e10):.2g}"))
            project = with_burden(
                document.project, document.state.current, replace(burden, beds=round_number)
            )
            document.change_to(_("Change the capacity"), project)

    def _cursor_moved(self) -> None:
        self.viewport().update()

    def _refresh_dimming(self) -> None:
        self.set_dimmed(self.workspace.is_out_of_date)
