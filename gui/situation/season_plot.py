"""The Situation plot on screen. Dragging across it moves "today", and the fan follows."""

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter

from gui.plots.captions import draw_legend
from gui.plots.chart import Chart
from gui.plots.items import draw_vertical_line
from gui.plots.readout import draw_readout
from gui.situation.season_picture import season_legend, season_picture
from gui.state.watched_series import WatchedSeries
from gui.style.theme import Look
from models.base.i18n import _
from models.surveillance.standing import Standing


class SeasonPlot(Chart):
    def __init__(self, watched: WatchedSeries, look: Look) -> None:
        super().__init__(look, left_margin=64)
        self._watched = watched
        self._held_days: tuple[float, float] | None = None  # during a drag
        self._pointed_at: int | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(_("Plots"))
        self.setMinimumHeight(look.px(180))
        self.viewport().setCursor(Qt.CursorShape.SizeHorCursor)

    def refresh(self) -> None:
        if standing := self._watched.standing:
            held_top = self.placed[0].scale.high if self._held_days and self.placed else 0
            days = self._days_for(standing)
            picture = season_picture(standing, self.look.theme, days, least_top=held_top)
            self.show_picture(picture, hold_axes=self._held_days is not None)

    def _days_for(self, standing: Standing) -> tuple[float, float] | None:
        """The axis stays as it is for as long as today and its fan are on it."""
        if self._held_days or standing.is_latest or not self.placed:
            return self._held_days
        first, last = self.picture.x_axis.range
        is_inside = first + 7 <= standing.weeks.days[standing.index] <= last - 28
        return (first, last) if is_inside else None

    def draw_over(self, painter: QPainter) -> None:
        super().draw_over(painter)
        if not (self.placed and (standing := self._watched.standing)):
            return
        area, look = self.placed[0].area, self.look
        beside_title = area.adjusted(look.px(190), -look.px(22), 0, 0)
        draw_legend(painter, beside_title, season_legend(standing, look.theme), look)
        if (day := self._pointed_at) is not None:
            x = self.x_map.pixel(float(day))
            painter.setPen(QColor(look.theme.border))
            draw_vertical_line(painter, area, round(x))
            draw_readout(painter, self.picture, day, x, area, look)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._held_days, self._pointed_at = self.picture.x_axis.range, None
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (standing := self._watched.standing) is None:
            return
        weeks, x_map = standing.weeks, self.x_map
        day = min(max(x_map.value(event.position().x()), x_map.first), x_map.last)
        if self._held_days is None:
            self._pointed_at = int(
                weeks.days[0] + round((day - weeks.days[0]) * weeks.step / 7) * 7 / weeks.step
            )
            self.viewport().update()
        elif (index := int(np.abs(weeks.days - day).argmin())) != standing.index:
            self._watched.set_today(index)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held_days = None
        self.refresh()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._watched.set_today(None)

    def leaveEvent(self, event: QEvent) -> None:
        self._pointed_at = None
        self.viewport().update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key())):
            self._watched.move_today(step)
        else:
            event.ignore()
