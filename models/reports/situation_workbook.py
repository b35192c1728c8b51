"""Situation as one Excel workbook."""

import numpy as np

from models.base.i18n import _
from models.base.progress import Progress, part_of, unwatched
from models.files.spreadsheet import Book, Cell, Curve
from models.outlook.backtest import TrackRecord
from models.outlook.quantiles import LEVELS
from models.project.scenario import Project
from models.project.table import PLACE
from models.reports import situation_findings as say
from models.reports.record_findings import past_error
from models.reports.week_in_review import WeekInReview
from models.reports.weekly_tables import priority
from models.reports.workbooks import write_numbers
from models.surveillance.breakdown import NO_LEVEL
from models.surveillance.standing import Standing

_MOST_CHARTS = 6


def situation_workbook(
    project: Project, today: float | None, progress: Progress = unwatched
) -> bytes:
    book, review = Book(), WeekInReview.of(project, today, None, part_of(progress, 0, 0.6))
    entries = (*review.entries, *review.stopped)
    standings, records = [e.standing for e in entries], [e.record for e in entries]
    summary = book.sheet(_("Summary"), (34, 12, 18, 12, 12, 20, 16, 12))
    summary.title(_("Weekly surveillance report"))
    summary.sentences([f"{_(say.WHAT_AN_OUTLOOK_IS)} {_(say.LEVELS_ARE_A_GUIDE)}"])
    headings = [
        _("Series"),
        _("Week"),
        _("Unit"),
        _("Week before"),
        _("Latest value"),
        _("Trend"),
        _("Level"),
    ]
    summary.table(
        [*headings, _("Outlook in four weeks"), "5%", "95%", _("Past error")],
        map(_standing_cells, standings, records),
    )
    _write_places(book, review, part_of(progress, 0.6, 0.4))
    most_pressing = sorted(standings, key=lambda each: -priority(each))[:_MOST_CHARTS]
    for standing in standings:
        weeks, name = standing.weeks, say.title_of_series(standing.series)
        past = slice(standing.index % weeks.step, standing.index + 1, weeks.step)
        values, ahead = weeks.values[past] * weeks.per_shown, standing.quantiles
        columns = {say.unit_name(standing): np.append(values, np.full(len(ahead), np.nan))}
        for level in (0.5, 0.05, 0.95):
            outlook = (np.full(len(values) - 1, np.nan), values[-1:], ahead[:, LEVELS.index(level)])
            columns[_("Outlook, {share}").format(share=f"{level:.0%}")] = np.concatenate(outlook)
        days = np.append(weeks.first_days[past], standing.outlooks.days_ahead(standing.index))
        sheet = book.sheet(name, (12, 16))
        write_numbers(sheet, days, weeks.origin, columns)
        if standing in most_pressing:
            first_row = max(1, len(days) - 56)  # a year, and the outlook's four weeks
            curves = [
                Curve(label, sheet, n, 2 if n > 1 else 5, "dash" if n > 2 else "solid", first_row)
                for n, label in enumerate(columns, 1)
            ]
            summary.chart(name, curves)
    return book.encoded()


def _standing_cells(standing: Standing, record: TrackRecord) -> list[Cell]:
    return [
        say.title_of_series(standing.series),
        standing.first_day or say.time_name(standing),
        say.unit_name(standing),
        standing.value(1),
        standing.value(),
        say.marked_verdict(standing.direction),
        " · ".join(filter(None, (say.alert_state(standing), say.doubt_in_a_word(standing)))),
        *(
            float(f"{standing.quantiles[-1, LEVELS.index(level)]:.2g}")
            for level in (0.5, 0.05, 0.95)
        ),
        past_error(record),
    ]


def _write_places(book: Book, review: WeekInReview, progress: Progress) -> None:
    """A row for each disease with recent cases in each place, so that it can be filtered."""
    rows: list[list[Cell]] = []
    for number, entry in enumerate(review.entries):
        progress(number / len(review.entries))
        if entry.attention.is_quiet or not (places := review.breakdown(entry, PLACE)):
            continue
        standing, before = entry.standing, places.mean_over(entry.standing.index, [1])
        for row in places.ranked(index := standing.index):
            name, level = places.names[row], places.levels[row, index]
            state = "" if level == NO_LEVEL else say.alert_name(places.alerts[level])
            figures = (float(before[row]), float(places.values[row, index]))
            when = standing.first_day or say.time_name(standing)
            unit, population = say.unit_name(standing), review.project.populations.get(name)
            rows.append([entry.name, name, when, unit, *figures, state, population])
    if rows:
        headings = (
            _("Series"),
            _("Place"),
            _("Week"),
            _("Unit"),
            _("Week before"),
            _("Latest value"),
            _("Level"),
            _("Population"),
        )
        book.sheet(_("Places"), (34, 16, 12, 16, 12, 12, 18, 12)).table(headings, rows)
