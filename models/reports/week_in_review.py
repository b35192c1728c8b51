"""Everything that a weekly report or workbook says of one week, worked out once."""

from dataclasses import dataclass
from typing import NamedTuple

from models.base.errors import InputError
from models.base.progress import Progress, part_of
from models.outlook.backtest import TrackRecord, track_records
from models.outlook.outlooks import too_little
from models.project.scenario import Project
from models.reports.situation_findings import list_names
from models.reports.weekly_tables import latest_of
from models.selection.on_show import settled_view, shown_series
from models.selection.parts import parts_of
from models.surveillance.attention import Attention, attention_for, has_stopped
from models.surveillance.breakdown import Breakdown
from models.surveillance.standing import Standing
from models.surveillance.year_totals import year_total


class Reviewed(NamedTuple):
    name: str
    standing: Standing
    attention: Attention
    is_notifiable: bool  # every case is reported, and the year's total with it
    record: TrackRecord = TrackRecord()


@dataclass(frozen=True)
class WeekInReview:
    project: Project
    shared: str  # the place, or whatever else all its series have in common
    entries: list[Reviewed]
    stopped: list[Reviewed]  # those that are no longer reported

    @classmethod
    def of(
        cls, project: Project, today: float | None, only: int | None, progress: Progress
    ) -> "WeekInReview":
        """`today` is an ordinal, or None for the latest. `only` picks one series on show."""
        shown = shown_series(project)
        shown = shown if only is None else shown[only : only + 1]
        shared, names = list_names(shown)
        found = attention_for(shown, today, project.left_out_years, part_of(progress, 0, 0.3))
        every = [
            Reviewed(name, standing, attention, only is None and _is_notifiable(standing))
            for name, series, attention in zip(names, shown, found, strict=True)
            if (standing := Standing.on(series, today))
        ]
        if not every:
            raise InputError(too_little())
        latest = latest_of([each.standing for each in every]).first_day
        entries = [each for each in every if not has_stopped(each.standing.first_day, latest)]
        stopped = [each for each in every if has_stopped(each.standing.first_day, latest)]
        tested = [
            n
            for n, each in enumerate(entries)
            if each.standing.has_outlook and not each.is_notifiable
        ]
        series = [entries[n].standing.series for n in tested]
        for n, record in zip(
            tested, track_records(series, progress=part_of(progress, 0.3, 0.7)), strict=True
        ):
            entries[n] = entries[n]._replace(record=record)
        return cls(project, shared, entries, stopped)

    @property
    def latest(self) -> Standing:
        return latest_of([entry.standing for entry in self.entries])

    @property
    def worth_a_look(self) -> list[Reviewed]:
        return sorted(
            (e for e in self.entries if e.attention.urgency), key=lambda e: -e.attention.urgency
        )

    @property
    def comment(self) -> str:
        return self.project.comments.get(comment_key(self.project, self.latest), "")

    def breakdown(self, entry: Reviewed, about: str) -> Breakdown | None:
        series = entry.standing.series
        parts = parts_of(self.project, series, about)
        return Breakdown.of(series, parts) if parts else None


def comment_key(project: Project, latest: Standing) -> str:
    """A comment is on one week in one place, so that a scheduled report never repeats it."""
    return f"{latest.first_day or int(latest.ordinal)} {settled_view(project).place}".strip()


def _is_notifiable(standing: Standing) -> bool:
    return year_total(standing.series, standing.first_day) is not None
