"""Where things fall on the screen. The timeline uses the same margins, so the two line up."""

from dataclasses import dataclass
from typing import TypeVar

from PySide6.QtCore import QRectF

from gui.plots.scales import YScale
from gui.plots.spec import Panel, XAxis
from gui.style.theme import Look
from models.base.arrays import Array

LEFT_MARGIN = 78
RIGHT_MARGIN = 18
TITLE_HEIGHT = 23

Number = TypeVar("Number", float, Array)


def ticks_height(axis: XAxis, look: Look) -> int:
    return look.px(5 + 16 * axis.label_lines)


@dataclass(frozen=True)
class XMap:
    first: float
    last: float
    left: float
    right: float

    @classmethod
    def across(
        cls, width: float, x_range: tuple[float, float], look: Look, margin: float = LEFT_MARGIN
    ) -> "XMap":
        left = look.px(margin)
        return cls(*x_range, left, max(left + 1, width - look.px(RIGHT_MARGIN)))

    def pixel(self, x: Number) -> Number:
        return self.left + (x - self.first) * ((self.right - self.left) / (self.last - self.first))

    def value(self, pixel: float) -> float:
        return self.first + (pixel - self.left) * (self.last - self.first) / (
            self.right - self.left
        )

    def clamped_pixel(self, x: float) -> float:
        return self.pixel(min(max(x, self.first), self.last))


@dataclass(frozen=True, eq=False)
class Placed:
    """A panel with its place and scale."""

    panel: Panel
    area: QRectF
    scale: YScale

    def with_spare(self, look: Look) -> QRectF:
        """A little deeper, so that a curve lying along zero is not cut in half."""
        return self.area.adjusted(0, 0, 0, look.px(2))

    def pixel(self, drawn: Number) -> Number:
        per_unit = self.area.height() / (self.scale.high - self.scale.low)
        return self.area.bottom() - (drawn - self.scale.low) * per_unit

    def pixels(self, values: Array) -> Array:
        return self.pixel(self.scale.drawn(values))

    def value(self, pixel: float) -> float:
        share = (self.area.bottom() - pixel) / self.area.height()
        return self.scale.value(self.scale.low + share * (self.scale.high - self.scale.low))
