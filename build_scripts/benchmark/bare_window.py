"""The peer for painting and start-up: plain pyqtgraph. Run alone, it solves and shows one curve."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg


class BareWindow(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    def __init__(
        self, panels: Sequence[Sequence[tuple[Any, Any, str]]], *, antialias: bool
    ) -> None:
        """For each panel, its curves as x, y and colour."""
        super().__init__()
        self.setBackground("w")
        self.curves = []
        for row, lines in enumerate(panels):
            plot = self.addPlot(row=row, col=0)
            for x, y, colour in lines:
                self.curves.append(
                    plot.plot(x, y, pen=pg.mkPen(colour, width=2), antialias=antialias)
                )
            plot.autoRange()  # once: axes that hold still are the cheaper case


if __name__ == "__main__":
    from scipy.integrate import odeint

    application = pg.mkQApp()
    days = list(range(180))
    states = odeint(lambda y, _t: [-0.3 * y[0] * y[1], (0.3 * y[0] - 0.1) * y[1]], [1, 2e-4], days)
    window = BareWindow([[(days, states[:, 1], "#d55e00")]] * 3, antialias=True)
    window.resize(1366, 740)
    window.show()
    application.exec()
