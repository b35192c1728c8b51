"""A4 pages with a footer, and text that is set to fit them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from html import escape
from itertools import zip_longest

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextDocument,
)

from gui.style.theme import LIGHT, Look
from models import VERSION
from models.base.dates import long_date

Pages = Callable[[QPainter, QRectF], Iterator[None]]  # yields before it draws each page
PRINT_LOOK = Look(LIGHT, 1.0)
_DOTS_PER_INCH = 110  # so that type sized for the screen comes out at 8 to 10 points
_FOOTER = 26


def to_pdf(title: str, footer: str, pages: Pages) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(17, 15, 17, 10))  # millimetres
    writer.setResolution(_DOTS_PER_INCH)
    writer.setTitle(title)
    writer.setCreator(f"Hayari {VERSION}")
    body = QRectF(0, 0, writer.width(), writer.height() - _FOOTER)
    with QPainter(writer) as painter:
        for number, _page in enumerate(pages(painter, body), 1):
            if number > 1:
                writer.newPage()
            _draw_footer(painter, body, footer, number)
    return bytes(buffer.data().data())


def html_text(text: str) -> str:
    return escape(text).replace("\n", "<br>")


def html_section(heading: str, content: str) -> str:
    return f"<h3>{html_text(heading)}</h3>{content}" if content else ""


def html_list(items: Iterable[str]) -> str:
    points = "".join(f'<tr><td width="14">•</td><td>{html_text(item)}</td></tr>' for item in items)
    return f'<table cellpadding="2">{points}</table>' if points else ""


def html_table(
    rows: Sequence[Sequence[str]], *, has_headings: bool = False, padding: int = 4
) -> str:
    def cell(number: int, index: int, text: str) -> str:
        if has_headings:
            tag, side = "td" if number else "th", "right" if index else "left"
            gap = "&nbsp;&nbsp;" * bool(index)  # padding on one side would cost the cell its rule
            return f'<{tag} class="value" align="{side}">{gap}{html_text(text)}</{tag}>'
        return f'<td class="{"value" if index % 2 else "name"}">{html_text(text)}</td>'

    lines = (
        "".join(cell(number, *each) for each in enumerate(cells))
        for number, cells in enumerate(rows)
    )
    return (
        f'<table width="100%" cellspacing="0" cellpadding="{padding}">'
        + "".join(f"<tr>{line}</tr>" for line in lines)
        + "</table>"
    )


def html_pairs(values: Mapping[str, str]) -> str:
    """Names and their values, in two columns with a gap between."""
    pairs = [
        f'<td class="name" width="26%">{html_text(name)}</td>'
        f'<td class="value" width="22%">{html_text(value)}</td>'
        for name, value in values.items()
    ]
    half = (len(pairs) + 1) // 2
    lines = (
        f'<tr>{left}<td width="4%"></td>{right}</tr>'
        for left, right in zip_longest(pairs[:half], pairs[half:], fillvalue="")
    )
    return f'<table width="100%" cellspacing="0" cellpadding="3">{"".join(lines)}</table>'


def fitted_text(html: str, width: float, height: float) -> QTextDocument:
    """In the largest type that fits, down to about 7 points."""
    document = QTextDocument()
    document.setDocumentMargin(0)
    for size in (14, 13, 12, 11):
        document.setDefaultFont(PRINT_LOOK.font(size))
        document.setDefaultStyleSheet(
            f"h1, h3 {{ color: {LIGHT.accent}; margin-bottom: 4px; }} h3 {{ margin-top: 14px; }}"
            "p { margin: 3px 0; }"
            f".note {{ color: {LIGHT.muted}; font-size: 11px; }}"
            f".name {{ color: {LIGHT.muted}; }} th "
            f"{{ background: {LIGHT.window}; }}"
            f".name, .value {{ border-bottom: 1px solid {LIGHT.grid}; }} table "
            f"{{ border-collapse: collapse; }}"
        )
        document.setHtml(html)
        document.setTextWidth(width)
        if document.size().height() + 6 <= height:
            break
    return document


def flow_text(painter: QPainter, document: QTextDocument, body: QRectF) -> Iterator[None]:
    document.setPageSize(QSizeF(body.size()))
    for page in range(document.pageCount()):
        yield
        draw_text(painter, document, body.translated(0, page * body.height()))


def draw_text(painter: QPainter, document: QTextDocument, part: QRectF) -> None:
    context = QAbstractTextDocumentLayout.PaintContext()
    context.clip, context.palette = part, QPalette(QColor(LIGHT.paper), QColor(LIGHT.paper))
    painter.save()
    painter.translate(0, -part.top())
    painter.setClipRect(part)
    document.documentLayout().draw(painter, context)
    painter.restore()


def _draw_footer(painter: QPainter, body: QRectF, footer: str, number: int) -> None:
    box = QRectF(0, body.bottom(), body.width(), _FOOTER)
    painter.setFont(PRINT_LOOK.font(11))
    painter.setPen(QColor(LIGHT.muted))
    painter.drawText(box, Qt.AlignmentFlag.AlignBottom, footer)
    stamp = f"Hayari {VERSION} · {long_date(date.today())} · {number}"
    painter.drawText(box, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignRight, stamp)
