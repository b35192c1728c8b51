"""Pieces that pages are built from: a small chart, and a table of facts."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QContextMenuEvent, QPainter
from PySide6.QtWidgets import QApplication, QGridLayout, QLabel, QMenu, QWidget

from gui.export.canvas import draw_picture, to_image, to_png, to_svg
from gui.export.saving import export_file
from gui.icons import icon
from gui.plots.chart import Chart
from gui.plots.spec import Panel, Picture, XAxis
from gui.theme import LIGHT, Look, Theme
from gui.widgets.basics import STRETCH, column, icon_button, label, row
from gui.workspace import Workspace
from models.files.tables import Table, encode_table, number_cells, text_cell
from models.text.i18n import _

Describe = Callable[[Theme], tuple[Panel, XAxis]]


class SmallChart(Chart):
    """One panel, with a menu that copies or saves it."""

    def __init__(self, workspace: Workspace, look: Look, height: int = 210) -> None:
        super().__init__(look, left_margin=62)
        self._workspace = workspace
        self._describe: Describe | None = None
        self.setFixedHeight(height)
        self.menu = QMenu(self)
        self.menu.addAction(_("Copy picture"), self._copy)
        self.menu.addAction(_("Save PNG…"), partial(self._save, ".png", lambda: to_png(self._draw)))
        self.menu.addAction(_("Save SVG…"), partial(self._save, ".svg", lambda: to_svg(self._draw)))
        self.menu.addAction(
            _("Save CSV…"), partial(self._save, ".csv", lambda: encode_table(self.table()))
        )
        self._button = icon_button(_("Export"), self._open_menu, icon("export", look.theme.muted))
        self.setLayout(column(row(STRETCH, self._button), STRETCH))

    def show_panel(self, describe: Describe) -> None:
        """`describe` takes a theme, since an export is on white whatever the window is."""
        self._describe = describe
        panel, axis = describe(self.look.theme)
        self.setAccessibleName(panel.title)
        self.show_picture(Picture(axis, [panel]), hold_axes=self._workspace.document.in_gesture)

    def table(self) -> Table:
        table: Table = {"series": [], "x": [], "y": []}
        panel = self.picture.panels[0]
        for line in panel.lines:
            table["series"] += [text_cell(line.name or line.tag or panel.title)] * len(line.x)
            table["x"] += number_cells(line.x)
            table["y"] += number_cells(line.y)
        return table

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu.popup(event.globalPos())

    def _open_menu(self) -> None:
        self.menu.popup(self._button.mapToGlobal(self._button.rect().bottomLeft()))

    def _draw(self, painter: QPainter, area: QRectF, look: Look) -> None:
        assert self._describe
        panel, axis = self._describe(LIGHT)
        larger = Look(LIGHT, look.scale * 1.5)
        draw_picture(
            painter, area.adjusted(0, look.px(12), 0, -look.px(12)), Picture(axis, [panel]), larger
        )

    def _copy(self) -> None:
        QApplication.clipboard().setImage(to_image(self._draw))
        self._workspace.announced.emit(_("Copied the picture. Paste it into a slide."))

    def _save(self, suffix: str, make: Callable[[], bytes]) -> None:
        export_file(self, self._workspace, self.picture.panels[0].title + suffix, make)


class Facts(QWidget):
    """Rows of a name and its values."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: Sequence[Sequence[str]] = ()
        self._cells: dict[tuple[int, int], QLabel] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(12)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(0, 1)

    def show_rows(self, rows: Sequence[Sequence[str]]) -> None:
        self.rows = rows
        texts = {(r, c): text for r, cells in enumerate(rows) for c, text in enumerate(cells)}
        for place in texts.keys() - self._cells.keys():
            is_name = place[1] == 0
            cell = self._cells[place] = label(role="muted" if is_name else "", wrap=is_name)
            cell.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            if not is_name:
                cell.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self._grid.addWidget(cell, *place)
        for place, cell in self._cells.items():
            cell.setText(texts.get(place, ""))
            cell.setVisible(place in texts)
