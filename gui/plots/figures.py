"""A row of key figures, drawn alike in the window and in exports."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter

from gui.style.measuring_text import text_width
from gui.style.theme import Look

FIGURES_HEIGHT = 66
_SHARES = (1.4, 1.35)
_MOST_SHRINKING = 0.75  # of the small print; beyond it, its last parts are left out
_FROM_THE_LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip


class Figure(NamedTuple):
    caption: str
    value: str
    detail: str
    is_warning: bool = False


def figure_areas(area: QRectF, count: int, first_shares: Sequence[float] = _SHARES) -> list[QRectF]:
    """Widths ignore the text, so that nothing jitters."""
    shares = [*first_shares, *([1.0] * (count - len(first_shares)))]
    edges = [area.left() + area.width() * part / sum(shares) for part in (0, *accumulate(shares))]
    return [QRectF(a, area.top(), b - a, area.height()) for a, b in pairwise(edges)][:count]


def draw_figures(
    painter: QPainter,
    area: QRectF,
    figures: Sequence[Figure],
    look: Look,
    first_shares: Sequence[float] = _SHARES,
) -> None:
    for figure, place in zip(figures, figure_areas(area, len(figures), first_shares), strict=True):
        draw_figure(painter, place, figure, look)


def draw_figure(painter: QPainter, area: QRectF, figure: Figure, look: Look) -> None:
    theme, small, large = look.theme, look.font(12), look.font(21, bold=True)
    room, detail = area.width() - look.px(10), figure.detail
    while " · " in detail and _MOST_SHRINKING * text_width(detail, small) > room:
        detail = detail.rpartition(" · ")[0]
    for text, font, colour, top, height in (
        (figure.caption, small, theme.muted, 3, 17),
        (figure.value, large, theme.text, 19, 27),
        (detail, small, theme.error if figure.is_warning else theme.muted, 45, 17),
    ):
        fitted = QFont(font)
        if (needed := text_width(text, font)) > room:
            fitted.setPixelSize(max(1, int(font.pixelSize() * room / needed)))
        painter.setFont(fitted)
        painter.setPen(QColor(colour))
        box = QRectF(area.left(), area.top() + look.px(top), area.width(), look.px(height))
        painter.drawText(box, _FROM_THE_LEFT, text)
