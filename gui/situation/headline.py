"""The key figures of a series: its level, direction, outlook, peak and next alert level."""

from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from gui.plots.figures import FIGURES_HEIGHT, Figure, draw_figures
from gui.style.theme import Look
from models.base.i18n import _, language
from models.base.numbers import plain, rough_percent
from models.outlook.weekly import HORIZON
from models.reports import situation_findings as say
from models.reports.peak_findings import peak_in_brief
from models.surveillance.reporting_faults import holiday_in
from models.surveillance.standing import Standing


@lru_cache(maxsize=2)
def _figures(standing: Standing, _language: str) -> list[Figure]:
    return headline_figures(standing)


def headline_figures(standing: Standing) -> list[Figure]:
    figures = [_latest(standing), _trend(standing)]
    if not standing.has_outlook:
        why = _("no cases to go on") if standing.has_no_cases else _("too little to go on")
        return [*figures, Figure(_("Outlook in four weeks"), "–", why)]
    middle, low, high = say.outlook_range(standing)
    band = _("90%: {low} to {high}").format(low=low, high=high)
    holiday = holiday_in(standing.outlooks.curve, standing.index, HORIZON)
    value = _("about {value}").format(value=middle) if low != high else middle
    detail = " · ".join(filter(None, (band, holiday)))
    figures.append(Figure(_("Outlook in four weeks"), value, detail))
    if standing.peak:
        figures.append(Figure(*peak_in_brief(standing, standing.peak)))
    for alert, is_leaving, chance in standing.crossings[:1]:
        caption = (
            _("Under {value} within four weeks")
            if is_leaving
            else _("{name} ({value}) within four weeks")
        )
        value = plain(alert.lifted_below if is_leaving else alert.starts)
        caption = caption.format(name=say.alert_name(alert), value=value)
        is_warning = chance >= 0.5 and not is_leaving
        figures.append(Figure(caption, rough_percent(chance), say.odds_name(chance), is_warning))
    return figures


def _latest(standing: Standing) -> Figure:
    state = say.doubt_in_a_word(standing) or say.alert_state(standing)
    detail = " · ".join(filter(None, (say.unit_name(standing), state)))
    return Figure(say.time_name(standing), say.latest_number(standing), detail, bool(state))


def _trend(standing: Standing) -> Figure:
    direction, holiday = standing.direction, holiday_in(standing.outlooks.curve, standing.index)
    caption = (
        _("Trend, without {holiday}'s dip").format(holiday=holiday)
        if holiday and direction
        else _("Trend")
    )
    return Figure(caption, say.marked_verdict(direction), say.pace_name(direction))


def draw_headline(painter: QPainter, area: QRectF, standing: Standing, look: Look) -> None:
    draw_figures(painter, area, _figures(standing, language()), look, (1.2, 1.1, 0.9, 1.1, 1.1))


class Headline(QWidget):
    def __init__(self, look: Look) -> None:
        super().__init__()
        self._look = look
        self._standing: Standing | None = None
        self.setFixedHeight(look.px(FIGURES_HEIGHT))
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName(_("Key figures"))

    def show_standing(self, standing: Standing) -> None:
        self._standing = standing
        self.setAccessibleDescription(
            "; ".join(" ".join(f[:3]) for f in _figures(standing, language()))
        )
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._look.theme.paper))
            if self._standing:
                area = QRectF(self.rect()).adjusted(self._look.px(16), 0, 0, 0)
                draw_headline(painter, area, self._standing, self._look)
