"""Scenarios as one Excel workbook."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from models.base.arrays import Array
from models.base.dates import date_of
from models.base.i18n import _
from models.base.numbers import rounded
from models.base.progress import Progress, unwatched
from models.files.spreadsheet import Book, Cell, Curve, Worksheet
from models.overview.solution import Solution
from models.planning.chance import Chances
from models.planning.comparison import DELAY, Compared, compare
from models.planning.outcomes import OUTCOMES, cut_short_flag
from models.planning.spread import Spread
from models.reports.assumptions import describe_period, every_assumption, title_for
from models.reports.column_names import column_label, infectious_label
from models.reports.comparison_findings import CHANGE_NAMES, about_each_change
from models.reports.conclusions import main_findings
from models.reports.findings import marked
from models.reports.history_findings import about_following, reports_unit
from models.reports.notices import NOT_A_FORECAST, notices_of
from models.solving.reporting import as_shown
from models.solving.result import Result
from models.surveillance.standing import outlooks_for


def scenarios_workbook(
    solution: Solution,
    spread: Spread | None,
    chances: Chances | None,
    progress: Progress = unwatched,
) -> bytes:
    book, results = Book(), [*solution.results.values()]
    summary, assumed = book.sheet(_("Summary"), (30, 15)), book.sheet(_("Assumptions"), (42, 36))
    summary.title(title_for(solution))
    rows = compare(solution, spread)
    summary.sentences(about_each_change(rows) if len(rows) > 1 else [])
    summary.sentences(
        [
            _("Findings for “{name}”").format(name=solution.scenario.name),
            *main_findings(solution, spread, chances),
        ]
    )
    following = about_following(solution.result, solution.project)
    summary.sentences([*following, *(n.message for n in notices_of(solution)), _(NOT_A_FORECAST)])
    keys = [key for key in OUTCOMES if any(key in row.figures for row in rows)]
    summary.table(
        [_("Scenario"), *(marked(_(OUTCOMES[key]), key, solution.scenario) for key in keys)],
        ([row.scenario.name, *(_outcome_cell(row, key) for key in keys)] for row in rows),
    )
    if any(row.changes for row in rows):
        summary.table(
            [_("Change from the baseline"), _("Scenario"), _("Central run"), "5%", "95%"],
            (
                [
                    _(name),
                    row.scenario.name,
                    *(
                        round(v * (1 if key == DELAY else 100), 1)
                        for v in (row.changes[key], *row.ranges.get(key, ()))
                    ),
                ]
                for row in rows
                for key, name in CHANGE_NAMES.items()
                if key in row.changes
            ),
        )
    _write_assumptions(assumed, results)

    curves: dict[tuple[str, bool], list[Curve]] = {}  # days and dates cannot share an axis
    for index, result in solution.results.items():
        progress(0.5 * results.index(result) / len(results))  # the rest is for packing it
        sheet, columns = book.sheet(result.scenario.name, (12, 14)), _labelled_columns(result)
        write_numbers(
            sheet, np.arange(result.scenario.days + 1.0), result.scenario.start_date, columns
        )
        skipped = solution.usual_days[0] - solution.offset(result.scenario.start_date)
        first_row = 1 + min(max(0, skipped), result.scenario.days)
        for label in _charted(result):
            curve = Curve(
                result.scenario.name, sheet, 1 + [*columns].index(label), index, first_row=first_row
            )
            curves.setdefault((label, not result.scenario.start_date), []).append(curve)
    if (series := solution.followed) and (history := solution.scenario.history):
        weeks, sheet = outlooks_for(series).weeks, book.sheet(_("Data"), (12, 24))
        last_days, unit = weeks.first_days + 6 + history.first_day, _charted(solution.result)[0]
        write_numbers(
            sheet, last_days, solution.scenario.start_date, {unit: weeks.values * weeks.per_shown}
        )
        curves[unit, not solution.scenario.start_date].append(
            Curve(_("Data"), sheet, 1, style="dots")
        )
    for (label, _is_undated), each in curves.items():
        summary.chart(label, each)
    return book.encoded()


def _outcome_cell(row: Compared, key: str) -> Cell:
    if key == "peak_day":
        day = row.figures.get("peak_reports_day", row.figures[key])
        return None if day < row.scenario.today else _when(day, row.scenario.start_date)
    if key in row.figures and row.figures[cut_short_flag(key)]:
        return f"≥ {rounded(row.figures[key], row.scenario.digits)}"
    return row.figures.get(key)


def _write_assumptions(sheet: Worksheet, results: Sequence[Result]) -> None:
    listed = [every_assumption(result.scenario) for result in results]
    for own, result in zip(listed, results, strict=True):
        for number, period in enumerate(result.scenario.interventions, 1):
            own[f"{_('Measures')} {number}"] = describe_period(result, period)
    sheet.table(
        ["", *(result.scenario.name for result in results)],
        (
            [name, *(own.get(name) for own in listed)]
            for name in dict.fromkeys(n for own in listed for n in own)
        ),
    )


def _labelled_columns(result: Result) -> dict[str, Array]:
    columns = {column_label(result, name): values for name, values in result.columns.items()}
    columns[infectious_label(result)] = result.infectious
    if (history := result.scenario.history) and result.reports is not None:
        columns[_charted(result)[0]] = as_shown(history, result.reports)
    groups = result.scenario.ages.groups if result.scenario.ages else ()
    for name, values in result.by_group.items():
        columns |= {
            f"{column_label(result, name)} [{g}]": v for g, v in zip(groups, values.T, strict=True)
        }
    return columns


def _charted(result: Result) -> list[str]:
    history = result.scenario.history
    first = (
        _("7 days to this date ({unit})").format(unit=reports_unit(history))
        if history
        else infectious_label(result)
    )
    others = (name for name in ("new_infections", "beds_occupied", "Rt") if name in result.columns)
    return [first, *(column_label(result, name) for name in others)]


def write_numbers(
    sheet: Worksheet, days: Array, start: date | None, columns: dict[str, Array]
) -> None:
    rows = zip(days.tolist(), *(values.tolist() for values in columns.values()), strict=True)
    sheet.table(
        [_("Date") if start else _("Day"), *columns],
        ([_when(day, start), *cells] for day, *cells in rows),
    )


def _when(day: float, start: date | None) -> Cell:
    return date_of(int(day), start) if start else day
