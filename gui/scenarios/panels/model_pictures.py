"""A model's flow diagram and equations, both drawn from its declaration."""

from itertools import count

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from gui.plots.items import make_pen
from gui.style.theme import Look, faded
from gui.widgets.typeset import Box, typeset
from models.base.i18n import _
from models.base.numbers import rounded
from models.declaring.declaration import Flow, Model
from models.declaring.equations import equations, symbols

_BOX_WIDTH, _BOX_HEIGHT, _GAP = 128, 32, 42


class FlowDiagram(QWidget):
    """Compartments from top to bottom. With `counts`, boxes fill up and rates are left out."""

    def __init__(self, look: Look) -> None:
        super().__init__()
        self._look = look
        self.model: Model | None = None
        self.counts: dict[str, float] = {}
        self.setAccessibleName(_("Flow diagram"))

    def show_model(self, model: Model, counts: dict[str, float] | None = None) -> None:
        self.model, self.counts = model, counts or {}
        height = len(model.compartments) * (self._box_height + self._gap) - self._gap
        self.setFixedHeight(height + self._look.px(12))
        self.setAccessibleDescription(
            ", ".join(f"{f.source or '+'} → {f.target or '−'}" for f in model.flows)
        )
        self.update()

    @property
    def _box_height(self) -> int:
        return self._look.px(_BOX_HEIGHT + 8 * bool(self.counts))

    @property
    def _gap(self) -> int:
        return self._look.px(_GAP / 2.4 if self.counts else _GAP)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.model is None:
            return
        look, model = self._look, self.model
        left, width = (self.width() - look.px(_BOX_WIDTH)) / 2, look.px(_BOX_WIDTH)
        boxes = {
            name: QRectF(
                left, look.px(6) + n * (self._box_height + self._gap), width, self._box_height
            )
            for n, name in enumerate(model.compartment_names)
        }
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            detours = count()
            for flow in model.flows:
                self._draw_flow(painter, flow, boxes, detours)
            for name, box in boxes.items():
                self._draw_box(painter, name, box)

    def _draw_box(self, painter: QPainter, name: str, box: QRectF) -> None:
        assert self.model
        colour, text = (
            self._look.theme.column_colour(self.model, name),
            f"{name}  {_(self.model.compartment(name).label)}",
        )
        if self.counts:
            share = self.counts[name] / (sum(self.counts.values()) or 1)
            painter.fillRect(box.adjusted(0, 0, (share - 1) * box.width(), 0), faded(colour, 0.35))
            text += "\n" + rounded(self.counts[name])
        painter.setPen(make_pen(colour, 1.5 * self._look.scale))
        painter.setBrush(faded(colour, 0.1))
        painter.drawRoundedRect(box, 4, 4)
        painter.setPen(QColor(self._look.theme.text))
        painter.setFont(self._look.font(12, bold=True))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _draw_flow(
        self, painter: QPainter, flow: Flow, boxes: dict[str, QRectF], detours: "count[int]"
    ) -> None:
        assert self.model
        look, reach = self._look, self._look.px(16)
        rate = typeset(flow.rate, symbols(self.model), 12.5 * look.scale)
        source, target = boxes.get(flow.source or ""), boxes.get(flow.target or "")
        side = 1  # of the arrow, on which its rate stands
        if source and target and 0 < target.top() - source.bottom() < self._gap + 1:
            points = [QPointF(source.center().x(), y) for y in (source.bottom(), target.top())]
            anchor = (points[0] + points[1]) / 2
        elif source and target:  # round the boxes between, on alternate sides
            side = 1 if next(detours) % 2 else -1
            edge = source.center().x() + side * source.width() / 2
            ys = (source.center().y(), target.center().y())
            points = [
                QPointF(edge, ys[0]),
                *(QPointF(edge + side * reach, y) for y in ys),
                QPointF(edge, ys[1]),
            ]
            anchor = (points[1] + points[2]) / 2
        else:  # arrivals come from the left, departures leave to the right
            box = source or target
            assert box
            side, y = (1 if source else -1), box.center().y()
            rim = QPointF(box.center().x() + side * box.width() / 2, y)
            anchor = rim + QPointF(side * 1.6 * reach, 0)
            points = [rim, anchor][::side]
        _draw_arrow(painter, points, look)
        if not self.counts:
            painter.setPen(QColor(look.theme.text))
            x = anchor.x() + (look.px(6) if side > 0 else -look.px(6) - rate.width)
            rate.draw(painter, QPointF(x, anchor.y() + rate.above - rate.height / 2))


def _draw_arrow(painter: QPainter, points: list[QPointF], look: Look) -> None:
    painter.setPen(make_pen(look.theme.muted, 1.3 * look.scale))
    painter.drawPolyline(points)
    barb = QLineF(points[-1], points[-2])
    barb.setLength(look.px(8))
    corners, direction = [points[-1]], barb.angle()
    for turn in (-24, 24):
        barb.setAngle(direction + turn)
        corners.append(barb.p2())
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(look.theme.muted))
    painter.drawPolygon(corners)


class Equations(QWidget):
    _SPACING = 10

    def __init__(self, look: Look) -> None:
        super().__init__()
        self._look = look
        self.boxes: list[Box] = []
        self.setAccessibleName(_("Equations"))

    def show_model(self, model: Model) -> None:
        self.boxes = [
            typeset(line, symbols(model), 15 * self._look.scale) for line in equations(model)
        ]
        self.setFixedHeight(round(sum(box.height + self._SPACING for box in self.boxes)))
        self.setAccessibleDescription("; ".join(equations(model)))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(QColor(self._look.theme.text))
            top = self._SPACING / 2
            for box in self.boxes:
                shrink = min(1.0, (self.width() - 2) / box.width)
                painter.save()
                painter.translate(0, top + box.above)
                painter.scale(shrink, shrink)
                box.draw(painter, QPointF())
                painter.restore()
                top += box.height + self._SPACING
