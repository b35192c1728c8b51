"""Widths of text, remembered: measuring costs half as much as drawing, in every frame of a drag."""

from functools import lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics


@lru_cache(maxsize=2048)
def text_width(text: str, font: QFont) -> int:
    """The same on every device, since fonts here are sized in pixels."""
    return QFontMetrics(font).horizontalAdvance(text)


def elided(text: str, font: QFont, width: int) -> str:
    if text_width(text, font) < width:
        return text
    return QFontMetrics(font).elidedText(text, Qt.TextElideMode.ElideRight, width)
