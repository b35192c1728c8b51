"""The planner's heat map. A click, or the arrow keys, choose a cell."""

from collections.abc import Callable
from datetime import date
from functools import partial

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent

from gui.export.small_chart import SmallChart
from gui.plots.spec import HeatMap, Line, Panel, XAxis
from gui.state.workspace import Workspace
from gui.style.theme import Look, Theme
from gui.widgets.basics import tip
from models.base.arrays import Array
from models.base.dates import span
from models.base.i18n import _
from models.base.numbers import percent, plain, rounded
from models.planning.outcomes import OUTCOMES, cut_short_flag
from models.planning.plan_map import PlanMap
from models.project.interventions import Period
from models.reports.display_names import period_effect

_MOVES = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Down: (0, -1),
    Qt.Key.Key_Up: (0, 1),
}
_BOUNDARY = "#1e9bff"  # stands out from every colour of the map


class PlanChart(SmallChart):
    def __init__(self, workspace: Workspace, look: Look, choose: Callable[[Period], None]) -> None:
        super().__init__(workspace, look, height=270)
        self._choose = choose
        self._shown: tuple[PlanMap, Period] | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_map(self, found: PlanMap, goal: str, period: Period, start: date | None) -> None:
        self._shown = (found, period)
        self.show_panel(partial(_describe, found, goal, period, start), found.table)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (
            period := self._period_at(event.position())
        ):
            self._choose(period)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        scenario, text = self._workspace.document.scenario, ""
        if period := self._period_at(event.position()):
            days = span(period.start, period.end, scenario.start_date)
            text = f"{period_effect(scenario, period)}, {days}"
        self.setToolTip(tip(text))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        move = _MOVES.get(Qt.Key(event.key()))
        if move and self._shown and not self.is_dimmed:
            found, period = self._shown
            days, strength = found.place_of(period)
            self._choose(
                found.period_at(
                    days + move[0] * found.day_step, strength + move[1] * found.strengths[1]
                )
            )
        else:
            event.ignore()

    def _period_at(self, point: QPointF) -> Period | None:
        if self._shown is None or self.is_dimmed or not self.placed[0].area.contains(point):
            return None
        return self._shown[0].period_at(
            self.x_map.value(point.x()), self.placed[0].value(point.y())
        )


def map_legend(found: PlanMap, goal: str) -> str:
    if not found.meets(goal).any():
        first = _("No cell meets the goal.")
    elif goal == "within-beds":
        first = _("Green cells keep within the beds.")
    elif goal == "no-rebound":
        first = _("Green cells have no rebound.")
    else:
        first = _("Green cells are within 5% of the best.")
    if "rt_on_release" in found.figures:
        sentences = [first, _("Click a cell to apply it. Along the blue line Rt is 1 on release.")]
    else:
        sentences = [first, _("Click a cell to apply it.")]
    if (np.isnan(_coloured_by(found, goal)[1]) & ~found.meets(goal)).any():
        sentences.append(_("In hatched cells the wave is still not over."))
    return " ".join(sentences)


def _coloured_by(found: PlanMap, goal: str) -> tuple[str, Array]:
    figure = found.judged_by(goal)
    values = found.figures[figure]
    # Beds that have run out have run out, whatever follows.
    is_open = found.figures[cut_short_flag(figure)] * (values == 0 if figure == "days_over" else 1)
    return figure, np.where(is_open, np.nan, values)


def _describe(
    found: PlanMap, goal: str, period: Period, start: date | None, theme: Theme
) -> tuple[Panel, XAxis]:
    days, strengths = found.days, found.strengths
    x = (days[0] - found.day_step / 2, days[-1] + found.day_step / 2)
    y = (-strengths[1] / 2, strengths[-1] + strengths[1] / 2)
    figure, values = _coloured_by(found, goal)
    here = [np.array([coordinate], dtype=float) for coordinate in found.place_of(period)]
    marker = [
        Line(here[0], here[1], colour, width, style="dots")
        for colour, width in (("#ffffff", 12), ("#000000", 7))
    ]

    def tick(strength: float) -> str:
        amount = float(f"{found.dial.amount(strength):.{2 if found.dial.is_geometric else 3}g}")
        return percent(amount) if found.dial.unit == "%" else plain(amount)

    panel = Panel(
        "plan",
        _(OUTCOMES[figure]),
        [*_no_rebound_boundary(found), *marker],
        heat_map=HeatMap(
            values, x, y, rounded, figure == "days_over", (found.meets(goal), theme.colour("goal"))
        ),
        describe=tick,
        y_range=y,
    )
    if found.across == "length":
        return panel, XAxis(x, _("Days"), whole=True)
    return panel, XAxis.of_days(x, start)


def _no_rebound_boundary(found: PlanMap) -> list[Line]:
    if (rt := found.figures.get("rt_on_release")) is None:
        return []
    # Segments are in cells, measured from the corner of the first. Those beside a gap are NaN.
    segments = (
        np.array(pg.functions.isocurve(np.where(np.isinf(rt), np.nan, rt), 1.0)).reshape(-1, 2, 2)
        - 0.5
    )
    points = np.pad(segments, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2)
    points[np.isnan(points).any(axis=1)] = np.nan
    return [
        Line(
            found.days[0] + points[:, 0] * found.day_step,
            points[:, 1] * found.strengths[1],
            _BOUNDARY,
            2.5,
        )
    ]
