"""Will the hospitals hold?"""

from collections.abc import Callable
from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QCheckBox

from gui.export.small_chart import SmallChart, days_axis
from gui.plots.spec import Line, Panel, XAxis, day_range
from gui.scenarios.pages.page import Page
from gui.state.workspace import Workspace
from gui.style.theme import Look, Theme
from gui.widgets.basics import label, show_text
from gui.widgets.forms import Field, Fields, page_column
from gui.widgets.messages import attempt
from models.base.i18n import _
from models.base.names import plain_list
from models.base.numbers import editable, parse_number, parse_percent, parse_whole, people
from models.editing.project_edits import with_burden
from models.overview.solution import Solution
from models.planning.comparison import counted
from models.project.ages import Ages, ByGroup
from models.project.scenario import Burden
from models.project.starting import usual_burden
from models.reports.assumptions import BURDEN_FIELDS
from models.reports.column_names import column_label
from models.reports.data_findings import about_earlier_cases
from models.reports.findings import about_beds
from models.reports.history_findings import about_hospitals
from models.solving.result import Result

_PARSERS: dict[str, Callable[[str], ByGroup | None]] = {
    "beds": lambda text: parse_number(text) if text.strip() else None,
    "admission_delay": parse_whole,
    "death_delay": parse_whole,
    "stay": parse_number,
}


class BedsPage(Page):
    def __init__(self, workspace: Workspace, look: Look) -> None:
        super().__init__(workspace, look)
        self._switched_off: tuple[Burden, Ages | None] | None = None  # comes back with the tick
        self.document.opened.connect(self._forget)
        self.switch = QCheckBox(_("Count hospital beds and deaths"))
        self.switch.clicked.connect(self._switch)
        self.alone = QCheckBox(_("Change this scenario only"))
        self.answer, self.chart = label(role="answer"), SmallChart(workspace, look, 170)
        self.fields = Fields(
            {
                key: Field(_(name), _(unit), partial(self._read, key), partial(self._write, key))
                for key, (name, unit) in BURDEN_FIELDS.items()
            }
        )
        note = _(
            "You can also drag the capacity line. With no disease chosen, the starting shares with "
            "symptoms and who die are Isshiki's figures of 2020. The rest are illustrative."
        )
        self._by_age = label(role="muted")
        self.filled = QCheckBox(_("Start with beds in use"))
        self.filled.clicked.connect(lambda on: self._change("starts_filled", on))
        self.setLayout(
            page_column(
                *(self.switch, self.answer, self.fields, self._by_age, self.filled, self.alone),
                *(self.chart, label(note, "muted")),
            )
        )

    def show_solution(self, solution: Solution) -> None:
        has_burden = bool(solution.scenario.burden and self.document.scenario.burden)
        self.switch.setChecked(has_burden)
        scenario, burden = solution.scenario, self._burden
        self.chart.setVisible(has_burden)
        self.alone.setVisible(has_burden and len(solution.project.scenarios) > 1)
        self.filled.setVisible(has_burden and not scenario.horizon.has_past)
        self.filled.setChecked(burden.starts_filled)
        text = _("A share can be one number, or one for each of {groups}, with spaces between.")
        show_text(
            self._by_age,
            text.format(groups=plain_list(scenario.ages.groups, 7)) if scenario.ages else "",
        )
        for key, entry in self.fields.entries.items():
            entry.setFixedWidth(132 if scenario.ages and key not in _PARSERS else 92)
        self.fields.refresh()
        if has_burden:
            matches = about_hospitals(solution.result, solution.project)
            sentences = [about_beds(counted(solution)), *matches, about_earlier_cases(solution)]
            self.answer.setText(" ".join(sentences).strip())
            self.chart.show_panel(partial(_daily_burden, solution.result))
        else:
            self.answer.setText(
                _("Will the hospitals hold? Type how many beds you have, or tick the box.")
            )

    @property
    def _burden(self) -> Burden:
        """The one in use, or the one that would be."""
        scenario = self.document.scenario
        if self._switched_off and self._switched_off[1] == scenario.ages:
            return scenario.burden or self._switched_off[0]
        return scenario.burden or usual_burden(scenario.population)

    def _forget(self) -> None:
        self._switched_off = None
        self.refresh()

    def _switch(self, on: bool) -> None:
        self._switched_off = (self._burden, self.document.scenario.ages)
        attempt(self, lambda: self._apply(self._burden if on else None))
        self.refresh()

    def _read(self, key: str) -> str:
        value = getattr(self._burden, key)
        if isinstance(value, tuple):
            return "  ".join(editable(100 * share) for share in value)
        return "" if value is None else editable(value if key in _PARSERS else 100 * value)

    def _write(self, key: str, text: str) -> None:
        self._change(key, _PARSERS.get(key, _parse_shares)(text))

    def _change(self, key: str, value: object) -> None:
        self._apply(replace(self._burden, **{key: value}))

    def _apply(self, burden: Burden | None) -> None:
        state = self.document.state
        project = with_burden(state.project, state.current, burden, alone=self.alone.isChecked())
        self.document.change_to(_("Change beds and deaths"), project)


def _parse_shares(text: str) -> ByGroup:
    words = text.replace("%", "").split()
    return tuple(map(parse_percent, words)) if len(words) > 1 else parse_percent(text)


def _daily_burden(result: Result, theme: Theme) -> tuple[Panel, XAxis]:
    days = day_range(0, result.scenario.days + 1)
    colours = {"admissions": theme.colour("beds_occupied"), "new_deaths": theme.text}
    lines = [
        Line(days, result.burden[name], colour, tag=column_label(result, name))
        for name, colour in colours.items()
    ]
    panel = Panel("burden", _("Admissions and deaths a day"), lines, describe=people)
    return panel, days_axis(result.scenario, days)
