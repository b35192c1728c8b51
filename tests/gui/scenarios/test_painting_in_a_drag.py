"""A drag paints only what changes. It must look as if everything had been painted."""

import numpy as np
import pytest
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.helpers import cut, isshiki

PERIODS = (cut(5, 25, 0.5), *(cut(30 + 6 * n, 38 + 6 * n, 0.2) for n in range(10)))


def pixels(pixmap):
    image = pixmap.toImage().convertToFormat(QImage.Format.Format_RGB32)
    return np.array(image.constBits()).reshape(image.height(), -1, 4)[..., :3].astype(int)


def on_screen(widget):
    corner, window = widget.mapTo(widget.window(), widget.rect().topLeft()), widget.window()
    size = widget.size().toTuple()
    return pixels(window.screen().grabWindow(window.winId(), *corner.toTuple(), *size))


@pytest.fixture
def dragging(user):
    other = isshiki(*PERIODS, name="Other", parameters={"beta": 0.3, "gamma": 0.04})
    user.open(isshiki(*PERIODS), other)
    user.drag(user.at(12), release=False)
    return user


def drag_on(user, day):
    QTest.mouseMove(user.timeline, user.at(day))
    user.settle()
    QApplication.processEvents()


def test_bars_and_figures_leave_nothing_behind(dragging):
    for day in (14, 22, 45, 47, 90, 60, 8):  # other bars change lane on the way
        drag_on(dragging, day)
        for widget in (dragging.timeline, dragging.window.centre.figures):
            np.testing.assert_array_equal(on_screen(widget), pixels(widget.grab()))


def test_still_and_moving_curves_are_where_they_belong(dragging):
    for day in (14, 15, 16, 30):
        drag_on(dragging, day)
    plots = dragging.plots
    assert {line.scenario for line in plots._parts.still.panels[0].lines} == {"Other"}
    for line in plots.picture.panels[1].lines:
        x = plots.x_map.pixel(line.x[5:-5]).round().astype(int)
        y = plots.placed[1].pixels(line.y[5:-5]).round().astype(int)
        seen = on_screen(plots)[y, x]
        is_inked = seen.max(axis=1) - seen.min(axis=1) > 60
        assert is_inked.mean() > 0.9, line.scenario
