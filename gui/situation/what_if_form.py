"""What if we act? Asks for the disease and the population, and follows the data."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QWidget

from gui.state.document import State
from gui.state.job_runner import Urgency
from gui.state.settings import usual_ages
from gui.state.workspace import Workspace
from gui.widgets.basics import ComboBox, column, label, without_mnemonics
from gui.widgets.entry import Entry
from gui.widgets.job_bar import JobBar
from gui.widgets.messages import ok_and_cancel
from models.base.errors import InputError
from models.base.i18n import _
from models.base.numbers import editable, parse_number
from models.catalog.diseases import DISEASES
from models.editing.age_edits import with_ages
from models.editing.table_edits import with_copies, without_tables
from models.following.beginning import (
    FIRST_MEASURES,
    likely_disease,
    rate_beside,
    ready_to_follow,
    with_first_measure,
)
from models.following.hospitals import can_be_matched
from models.project.scenario import Project
from models.project.series import Series
from models.reports.history_findings import about_the_rate
from models.reports.situation_findings import title_of_series
from models.selection.on_show import rates_on_show
from models.selection.parts import population_key, population_of
from models.worker_jobs import follow_again


class WhatIfForm(QDialog):
    def __init__(self, workspace: Workspace, series: Series, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, project = workspace.document, workspace.document.project
        asked_for, series = series, rate_beside(series, rates_on_show(project))
        self._series = series
        self.setWindowTitle(_("What if we act?"))
        self.disease = ComboBox(_("Disease"), {key: _(d.name) for key, d in DISEASES.items()})
        self.disease.setPlaceholderText(_("Choose the nearest"))
        self.disease.set_value(likely_disease(series))
        self.population = Entry(_("Population"), parse_number)
        self.population.setPlaceholderText(_("such as 1.4 million"))
        self._place = population_key(project, series)
        earlier = (s.population for s in project.scenarios if s.history and not series.table)
        if known := population_of(project, series) or next(earlier, None):
            self.population.show_value(editable(known))
        self.measure = ComboBox(_("For two weeks"), {k: _(v) for k, v in FIRST_MEASURES.items()})
        self._shown = workspace.watched.shown
        self.hospital = {
            other.name: QCheckBox(
                without_mnemonics(_("Match the hospitals to “{name}”").format(name=other.name))
            )
            for other in self._shown
            if series.role == "cases"
            and can_be_matched(other)
            and other.place in (series.place, "")
        }
        self.job = JobBar(workspace.jobs, Urgency.AWAITED)
        form = QFormLayout()
        form.addRow(_("Disease"), self.disease)
        form.addRow(_("Population"), column(self.population, self.population.problem, spacing=1))
        form.addRow(_("For two weeks"), self.measure)
        intro = _(
            "A model will retrace these data up to today. You can then drag measures into its "
            "future, and change every assumption."
        )
        boxes = [*self.hospital.values()][:6]
        layout = column(
            label(title_of_series(series), "heading"),
            label(intro, "muted"),
            *[label(about_the_rate(asked_for, series))] * (series is not asked_for),
            form,
            *boxes,
            self.job,
            ok_and_cancel(self),
            spacing=10,
            margins=(14, 12),
        )
        self.setLayout(layout)
        for box in boxes:
            # Admissions, beds and deaths make three. Among more, the user must choose.
            box.setChecked(len(boxes) <= 3)
        self.setFixedWidth(440)
        (self.population if self.disease.value else self.disease).setFocus()

    def accept(self) -> None:
        self.population.attempt(lambda: parse_number(self.population.text()))
        if self.population.is_bad or self.job.is_running:
            return
        checked = [name for name, box in self.hospital.items() if box.isChecked()]
        wanted = [self._series, *(series for series in self._shown if series.name in checked)]
        project, (series, *hospital) = with_copies(without_tables(self._document.project), wanted)
        try:
            if not self.disease.value:
                raise InputError(_("Choose a disease."))
            population = parse_number(self.population.text())
            ready = ready_to_follow(
                project, series, self.disease.value, population, (*(s.name for s in hospital),)
            )
            if self._place and population != population_of(self._document.project, self._series):
                ready = replace(ready, populations=ready.populations | {self._place: population})
            if self.measure.value != "contact":
                ready = with_ages(ready, 0, usual_ages(series))
        except InputError as error:
            if error.field == "population":
                self.population.mark(error.reason)
            else:
                self.job.fail(error)
        else:
            self.job.start(follow_again, (ready, 0), partial(self._take, self.measure.value))

    def _take(self, measure: str, followed: Project) -> None:
        project = replace(
            with_first_measure(followed, measure), tables=self._document.project.tables
        )
        try:
            self._document.edit(_("What if we act?"), State(project, 1, 0))
        except InputError as error:
            self.job.fail(error)
        else:
            super().accept()
