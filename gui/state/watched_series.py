"""Which series the Situation face shows, as of which date, and the track records that are known."""

from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import QObject, Signal

from gui.state.document import Document
from gui.state.job_runner import Job, JobRunner
from models.base.errors import HayariError
from models.catalog.closures import country_of
from models.outlook.backtest import TrackRecord, track_records
from models.project.scenario import Project
from models.project.series import Series
from models.project.table import AGE, PLACE
from models.selection.on_show import CHOOSERS, first_to_show, shown_series
from models.selection.parts import part_names, parts_of
from models.surveillance.breakdown import Breakdown
from models.surveillance.standing import Standing

OVER_TIME = "time"  # the view that every series has


class WatchedSeries(QObject):
    changed = Signal()  # `standing`
    list_changed = Signal()  # `shown`
    record_changed = Signal()  # a track record, or `progress`

    def __init__(self, document: Document, jobs: JobRunner) -> None:
        super().__init__()
        self._document, self._jobs = document, jobs
        self._project = document.project
        self.shown = shown_series(self._project)  # the list, for the place that is chosen
        self.index = first_to_show(self.shown)
        self.today: float | None = None  # an ordinal, or None for the latest
        self._view = OVER_TIME
        self._breakdowns: dict[str, Breakdown | None] = {}
        self._views: list[str] = []
        self._standing: list[Standing | None] = []  # worked out when first asked for
        self._records: dict[tuple[object, ...], TrackRecord] = {}
        self._job: Job | None = None
        self.progress: float | None = None
        self.failure = ""
        document.changed.connect(self._follow_data)
        document.opened.connect(self._start_afresh)

    @property
    def series(self) -> Series | None:
        return self.shown[self.index] if self.shown else None

    @property
    def standing(self) -> Standing | None:
        if not self._standing:
            series = self.series
            found = series and (Standing.on(series, self.today) or Standing.of(series, 0))
            self._standing = [found or None]
        return self._standing[0]

    @property
    def views(self) -> list[str]:
        """Each is there only where the data have its axis."""
        if not self._views and (series := self.series):
            parts = (about for about in (PLACE, AGE) if part_names(self._project, series, about))
            self._views = [OVER_TIME, *parts]
        return self._views

    @property
    def view(self) -> str:
        return self._view if self._view in self.views and self.breakdown(self._view) else OVER_TIME

    def breakdown(self, about: str) -> Breakdown | None:
        if about not in self._breakdowns and about != OVER_TIME and (series := self.series):
            parts = parts_of(self._project, series, about)
            self._breakdowns[about] = Breakdown.of(series, parts) if parts else None
        return self._breakdowns.get(about)

    def show_view(self, view: str) -> None:
        self._view = view
        self.changed.emit()

    def watch(self, index: int) -> None:
        """Today stays, so that one week can be looked at in every series."""
        self.index = max(0, min(index, len(self.shown) - 1))
        self._standing, self._breakdowns, self._views = [], {}, []
        self.changed.emit()

    def watch_like(self, series: Series | None) -> None:
        """The same series or subject, wherever it now is in the list. Otherwise the row stays."""
        alike = [
            (each.name != series.name, index != self.index, index)
            for index, each in enumerate(self.shown)
            if series and (each.table, each.subject) == (series.table, series.subject)
        ]
        self.watch(min(alike)[-1] if alike else self.index)

    def set_today(self, index: int | None) -> None:
        """An index into the series' weeks."""
        standing = Standing.of(self.series, index) if self.series else None
        self.today = standing.ordinal if standing and not standing.is_latest else None
        self._standing = [standing]
        self.changed.emit()

    def move_today(self, dates: int) -> None:
        """By that many of the series' days or weeks, and on to one that has a value."""
        if standing := self.standing:
            known, wanted = np.flatnonzero(standing.weeks.is_known), standing.index + dates
            ahead = known[known >= wanted]
            self.set_today(int(ahead[0]) if dates > 0 and len(ahead) else wanted)

    def has_record(self, series: Series) -> bool:
        return _key(series) in self._records

    def record(self, series: Series) -> TrackRecord:
        return self._records.get(_key(series), TrackRecord())

    def find_records(
        self, data: Sequence[Series], then: Callable[[], object] | None = None
    ) -> None:
        """A job that nobody waits for gives way to the next."""
        wanted = [series for series in data if not self.has_record(series)]

        def done(found: list[TrackRecord]) -> None:
            self._records |= zip(map(_key, wanted), found, strict=True)
            self._report(None)
            if then:
                then()

        self._jobs.cancel(self._job)
        self._job, self.failure = None, ""
        if not wanted:
            done([])
            return
        job = self._jobs.submit(Job(track_records, (wanted,), done, self._fail, self._report))
        self._job = None if then else job
        self._report(0)

    def _start_afresh(self) -> None:
        self.today, self._view = None, OVER_TIME
        self.watch(first_to_show(self.shown))

    def _fail(self, error: HayariError) -> None:
        self.failure = str(error)
        self._report(None)

    def _report(self, share: float | None) -> None:
        self.progress = share
        self.record_changed.emit()

    def _follow_data(self) -> None:
        before, self._project = self._project, self._document.project
        if _sources(before) == _sources(self._project):
            return
        was_shown, watched, shown = self.shown, self.series, shown_series(self._project)
        if shown != was_shown:
            self.shown = shown
            if before.tables is not self._project.tables or before.data is not self._project.data:
                current = set(map(_key, shown))
                self._records = {key: r for key, r in self._records.items() if key in current}
                self.today = self.today if _ends(shown) == _ends(was_shown) else None
            self.index = max(0, min(self.index, len(shown) - 1))
            self.list_changed.emit()
        self.watch_like(watched)  # other places and ages may have changed, even if the list has not


def _sources(project: Project) -> tuple[object, ...]:
    choices = (getattr(project.view, chooser) for chooser in CHOOSERS)
    return project.data, project.tables, project.groups, *choices


def _ends(shown: Sequence[Series]) -> set[object]:
    """When these change, new data have come, and the latest week is what matters."""
    return {series.dates[-1] for series in shown}


def _key(series: Series) -> tuple[object, ...]:
    return series.kind, series.unit, series.role, country_of(series), series.dates, series.values
