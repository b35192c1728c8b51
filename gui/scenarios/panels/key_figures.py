"""The figures above the plots."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from gui.plots.figures import FIGURES_HEIGHT, Figure, draw_figure, figure_areas
from gui.scenarios.panels.followed_figures import followed_figures
from gui.state.workspace import Workspace
from gui.style.theme import Look
from models.base import numbers
from models.base.arrays import Array
from models.base.dates import day_count, day_name
from models.base.i18n import _
from models.overview.solution import Solution
from models.planning.chance import SIZES_TO_PASS, Chances
from models.planning.comparison import counted, current_row
from models.planning.few_cases import chance_decides
from models.planning.outcomes import outcomes_of
from models.planning.spread import Spread
from models.reports.chance_findings import share_of_runs, usual_large_sizes
from models.reports.column_names import column_label, infectious_label
from models.reports.findings import is_still_short, marked
from models.solving.result import Result
from models.solving.summary import Summary


def key_figures(
    solution: Solution, chances: Chances | None = None, spread: Spread | None = None
) -> list[Figure]:
    """`chances` lead, where chance decides."""
    scenario, summary = solution.scenario, solution.summary
    spread = spread if spread and spread.scenario.name == scenario.name else None
    figures = spread.figures if spread and spread.scenario == scenario else {}
    beds = [_beds(counted(solution), figures.get("peak_beds"))] if scenario.burden else []
    if scenario.horizon.has_past:
        return [*followed_figures(current_row(solution, spread), figures), *beds]
    if chance_decides(scenario):
        ending, *passing = _by_chance(chances)
        return [ending, _size(chances), *passing]
    is_open = summary.still_rising or any(n.code == "held_back" for n in solution.result.notices)
    total = Figure(
        _("Total infections") if solution.model.can_persist else _("Total infected"),
        "≥ " * is_open + numbers.rounded(summary.total_infected),
        _("{share} of the population").format(
            share=numbers.percent(summary.total_infected / scenario.population)
        ),
    )
    return [_peak(solution, is_open), total, *_r0(solution), _growth(summary), *beds]


def _r0(solution: Solution) -> list[Figure]:
    if (r0 := solution.summary.r0) is None:
        return []
    return [Figure(solution.model.r0_name, numbers.ratio(r0), _("without measures"))]


def _size(found: Chances | None) -> Figure:
    if found and (sizes := usual_large_sizes(found)):
        return Figure(_("Cases if it takes off"), "–".join(sizes), _("in 90% of such runs"))
    most = numbers.rounded_up(float(np.quantile(found.sizes, 0.95)), 2) if found else "…"
    return Figure(_("Cases at most"), most, _("in 95% of the runs"))


def _by_chance(found: Chances | None) -> list[Figure]:
    runs = _("of {runs} chance runs").format(runs=numbers.whole(len(found.sizes))) if found else ""
    return [
        Figure(_("Ends by itself"), share_of_runs(found.fade_out_share) if found else "…", runs),
        *(
            Figure(
                _("Passes {count} cases").format(count=size),
                share_of_runs(found.share_over(size)) if found else "…",
                "",
            )
            for size in SIZES_TO_PASS
        ),
    ]


def figures_on(solution: Solution, day: int) -> list[Figure]:
    """For playing through time."""
    result = solution.result
    day = min(max(day, 0), solution.scenario.days)
    when = day_name(day, solution.scenario.start_date)
    figures = [Figure(infectious_label(result), numbers.rounded(result.infectious[day]), when)]
    outcome = {"beds_occupied": "peak_beds"}
    figures += [
        Figure(
            marked(column_label(result, name), outcome.get(name, ""), result.scenario),
            numbers.rounded(result.columns[name][day]),
            "",
        )
        for name in ("new_infections", "cumulative_infections", "beds_occupied")
        if name in result.columns
    ]
    if result.rt is not None:
        figures.append(Figure(_("Rt"), numbers.ratio(result.rt[day]), ""))
    return figures


def _peak(solution: Solution, is_open: bool) -> Figure:
    scenario, summary = solution.scenario, solution.summary
    value, group = numbers.rounded(summary.peak), infectious_label(solution.result)
    if is_open:
        caption = _("Highest so far: {group}").format(group=group)
        why = (
            _("still rising on the last day") if summary.still_rising else _("the wave is not over")
        )
        return Figure(caption, value, why, is_warning=True)
    when = _("on {day}").format(day=day_name(summary.peak_day, scenario.start_date))
    return Figure(_("Peak: {group}").format(group=group), value, when)


def _beds(result: Result, quantiles: Array | None) -> Figure:
    found, scenario = outcomes_of(result), result.scenario
    details, days_over, is_open = [], int(found.get("days_over", 0)), bool(found["unfinished"])
    if days_over:
        text = _("still short at the end") if is_still_short(result) else _("short for {days}")
        details.append(text.format(days=day_count(days_over)))
    if is_open and not days_over:
        details.append(_("the wave is not over"))
    elif quantiles is not None:
        low, high = (numbers.rounded_up(n, 2) for n in quantiles[[0, -1]])
        details.append(_("90%: {low} to {high}").format(low=low, high=high))
    usual = _("in the central run") if scenario.is_uncertain else _("at most")
    return Figure(
        marked(_("Beds needed"), "peak_beds", scenario),
        "≥ " * is_open + numbers.rounded_up(found["peak_beds"], scenario.digits),
        " · ".join(details) or usual,
        is_warning=is_open or bool(days_over),
    )


def _growth(summary: Summary) -> Figure:
    days = summary.doubling_time or summary.halving_time
    caption = _("Doubling time") if summary.halving_time is None else _("Halving time")
    if days is None:
        return Figure(caption, "–", _("no growth on day 0"))
    return Figure(
        caption, _("{count} days").format(count=numbers.plain(days, 2)), _("at the start")
    )


class KeyFigures(QWidget):
    def __init__(self, workspace: Workspace, look: Look) -> None:
        super().__init__()
        self._workspace, self._look = workspace, look
        self._day: int | None = None
        self.figures: list[Figure] = []
        self.setFixedHeight(look.px(FIGURES_HEIGHT))
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName(_("Key figures"))
        workspace.solver.solved.connect(self._refresh)
        workspace.status_changed.connect(self._refresh)
        workspace.status_changed.connect(self.update)
        workspace.chances.changed.connect(self._refresh)
        workspace.spreads.changed.connect(self._refresh)
        self._refresh()

    def follow_day(self, day: int | None) -> None:
        self._day = day
        self._refresh()

    def _refresh(self) -> None:
        if solution := self._workspace.solver.solution:
            before = self.figures
            if self._day is None:
                chances, spread = self._workspace.current_chances, self._workspace.spreads.spread
                self.figures = key_figures(solution, chances, spread)
            else:
                self.figures = figures_on(solution, self._day)
            self.setAccessibleDescription("; ".join(" ".join(f[:3]) for f in self.figures))
            if len(before) != len(self.figures):
                self.update()
            for place, now, then in zip(self._places, self.figures, before, strict=False):
                if now != then:
                    self.update(place.toRect().adjusted(-1, 0, -1, 0))

    @property
    def _places(self) -> list[QRectF]:
        area = QRectF(self.rect()).adjusted(self._look.px(16), 0, 0, 0)
        return figure_areas(area, len(self.figures))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._look.theme.paper))
            painter.setOpacity(0.35 if self._workspace.is_out_of_date else 1.0)
            for place, figure in zip(self._places, self.figures, strict=True):
                if event.region().intersects(place.toRect().adjusted(2, 0, -2, 0)):
                    draw_figure(painter, place, figure, self._look)
