"""Moves "today": by hand, or by playing through the weeks."""

from functools import partial

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSlider, QWidget

from gui.state.watched_series import WatchedSeries
from gui.style.icons import icon
from gui.style.theme import Look
from gui.widgets.basics import label, row, tool_button
from models.base.i18n import _
from models.surveillance.standing import Standing

_MILLISECONDS_A_WEEK = 350
_REPLAYED_WEEKS = 26  # where playing starts from the latest


class TodayBar(QWidget):
    def __init__(self, watched: WatchedSeries, look: Look) -> None:
        super().__init__()
        self._watched, self._look = watched, look
        self._timer = QTimer(self, interval=_MILLISECONDS_A_WEEK)
        self._timer.timeout.connect(self._advance)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName(_("Today"))
        self.slider.valueChanged.connect(watched.set_today)
        self.play_button = tool_button(
            _("Play"), self.toggle_play, icon("play", look.theme.text), "outlined"
        )
        self.back_button, forward = (
            tool_button(arrow, partial(self.step, weeks)) for arrow, weeks in (("◀", -1), ("▶", 1))
        )
        for button, name in ((self.back_button, _("A week earlier")), (forward, _("A week later"))):
            button.setAccessibleName(name)
            button.setToolTip(name)
        self.latest_button = tool_button(
            _("Latest"), lambda: watched.set_today(None), role="outlined"
        )
        hint = label(_("Today"), "muted", wrap=False)
        for widget in (hint, self.play_button, self.latest_button, self.back_button, forward):
            widget.setFont(look.font(12))
        self.slider.setToolTip(_("Drag “today” back to see past outlooks"))
        parts = (self.play_button, hint, self.slider, self.back_button, forward, self.latest_button)
        self.setLayout(row(*parts, spacing=6, margins=(look.px(16), 0)))

    def show_standing(self, standing: Standing) -> None:
        known = np.flatnonzero(standing.weeks.is_known)
        with QSignalBlocker(self.slider):
            self.slider.setRange(int(known[0]), int(known[-1]))
            self.slider.setValue(standing.index)
        self.latest_button.setEnabled(self._watched.today is not None)

    def step(self, weeks: int) -> None:
        if standing := self._watched.standing:
            self._watched.move_today(weeks * standing.weeks.step)

    def toggle_play(self) -> None:
        self._play(not self._timer.isActive())
        if self._timer.isActive() and self._watched.today is None:
            self.step(-_REPLAYED_WEEKS)

    def hideEvent(self, event: QHideEvent) -> None:
        self._play(False)

    def _advance(self) -> None:
        self.step(1)
        if not (standing := self._watched.standing) or standing.is_latest:
            self._play(False)

    def _play(self, is_playing: bool) -> None:
        if is_playing:
            self._timer.start()
        else:
            self._timer.stop()
        self.play_button.setText(_("Pause") if is_playing else _("Play"))
        self.play_button.setIcon(icon("pause" if is_playing else "play", self._look.theme.text))
