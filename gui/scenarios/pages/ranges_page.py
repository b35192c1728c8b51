"""How sure are you? Ranges for the inputs, and what they do to the results."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from gui.export.saving import export_file
from gui.scenarios.pages.page import Page
from gui.state.workspace import Workspace
from gui.style.theme import Look
from gui.widgets.basics import STRETCH, column, holding, label, row, show_text
from gui.widgets.entry import Entry
from gui.widgets.forms import Facts, button, page_column
from gui.widgets.job_bar import ProgressRow
from models.adjustable.inputs import inputs, parse_value, shown_value
from models.base.i18n import _
from models.base.numbers import percent, roughly, whole
from models.files.csv_output import encode_table
from models.overview.solution import Solution
from models.planning.outcomes import OUTCOMES
from models.planning.spread import Spread
from models.reports.display_names import input_titles
from models.reports.findings import about_spread, marked


class RangesPage(Page):
    def __init__(self, workspace: Workspace, look: Look) -> None:
        super().__init__(workspace, look)
        self.entries: dict[str, tuple[Entry, Entry]] = {}
        self._labels: dict[str, str] = {}
        self._rows, self._holder = QWidget(), column()
        self._holder.addWidget(self._rows)
        self.answer, self.problem = label(role="answer"), label(role="error")
        self.figures, self.influence = Facts(), Facts()
        self.progress = ProgressRow(workspace.spreads.cancel)
        self._fitted = holding(
            row(
                label(_("The last fit's uncertainty is included."), "muted"),
                button(_("Leave it out"), self._forget_fit),
            )
        )
        self._found = holding(
            column(
                self.answer,
                self.figures,
                label(_("What moves the peak most"), "heading"),
                self.influence,
                row(button(_("Save CSV…"), self._save), STRETCH),
            )
        )
        intro = label(
            _(
                "Give a low and a high end to whatever you are unsure of. The plots then show "
                "bands that hold 50% and 90% of the runs."
            ),
            "muted",
        )
        self.setLayout(
            page_column(intro, self._holder, self._fitted, self.problem, self._found, self.progress)
        )
        workspace.spreads.changed.connect(self.refresh)
        workspace.spreads.advanced.connect(self.progress.show_share)

    def show_solution(self, solution: Solution) -> None:
        scenario, live = self.document.scenario, self.workspace.spreads
        known = {
            key: q
            for key, q in inputs(scenario).items()
            if (q.basic and key != "reported") or key in scenario.ranges
        }
        labels = {key: title for key, title in input_titles(scenario).items() if key in known}
        if self._labels != labels:
            self._labels = labels
            self._build_rows()
        for key, entries in self.entries.items():
            for end, entry in enumerate(entries):
                entry.follow(
                    shown_value(known[key], scenario.ranges[key][end], 6)
                    if key in scenario.ranges
                    else ""
                )
                entry.setPlaceholderText(shown_value(known[key], known[key].read(scenario)))
        self._fitted.setVisible(scenario.is_fitted)
        self.progress.setVisible(live.job is not None)
        show_text(self.problem, live.failure)
        self._found.setVisible(live.spread is not None)
        if live.spread:
            self._found.setEnabled(live.spread.scenario == scenario)
            self._show_spread(live.spread)

    def _build_rows(self) -> None:
        self.entries = {
            key: (
                Entry(_("{name}, low end").format(name=name), partial(self._set, key, 0), 70),
                Entry(_("{name}, high end").format(name=name), partial(self._set, key, 1), 70),
            )
            for key, name in self._labels.items()
        }
        rows = (
            column(row(label(self._labels[key]), low, high), low.problem, high.problem, spacing=0)
            for key, (low, high) in self.entries.items()
        )
        old, self._rows = self._rows, holding(column(*rows, spacing=4))
        self._holder.replaceWidget(old, self._rows)
        old.hide()
        old.deleteLater()

    def _set(self, key: str, end: int, text: str) -> None:
        """Until the other end is given, it is the present value. An empty box removes the range."""
        scenario = self.document.scenario
        quantity, ranges = inputs(scenario)[key], dict(scenario.ranges)
        other = ranges.pop(key, (quantity.read(scenario),) * 2)[1 - end]
        if text.strip():
            value = parse_value(quantity, text)
            ranges[key] = (min(value, other), value) if end else (value, max(value, other))
        self.document.edit_scenario(_("Change a range"), replace(scenario, ranges=ranges))

    def _forget_fit(self) -> None:
        self.document.edit_scenario(
            _("Change a range"), replace(self.document.scenario, fitted=None)
        )

    def _show_spread(self, spread: Spread) -> None:
        self.answer.setText(about_spread(spread))
        figures = [
            (
                marked(_(OUTCOMES[name]), name, spread.scenario),
                *map(whole if "day" in name else roughly, values[::2]),
            )
            for name, values in spread.figures.items()
            # Where data are followed the peak is that of the reports, and two would confuse.
            if not (name in ("peak", "peak_day") and "peak_reports" in spread.figures)
        ]
        self.figures.show_rows([("", "5%", _("Median"), "95%"), *figures])
        titles = input_titles(spread.scenario)
        self.influence.show_rows(
            [(titles[key], percent(round(share, 2))) for key, share in spread.influence.items()]
        )

    def _save(self) -> None:
        if spread := self.workspace.spreads.spread:
            export_file(
                self, self.workspace, _("Ranges") + ".csv", lambda: encode_table(spread.table())
            )
