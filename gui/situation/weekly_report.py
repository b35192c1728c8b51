"""The weekly report. Its first page stands alone; the tables, places and ages follow."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from gui.export.canvas import draw_picture
from gui.export.description import (
    Cells,
    Description,
    Drawing,
    Element,
    Heading,
    Paragraph,
    bullets,
    section,
)
from gui.export.documents import to_file
from gui.plots.captions import draw_legend
from gui.situation.breakdown_view import breakdown_of_week
from gui.situation.season_picture import season_legend, season_picture
from gui.style.headless import start_drawing
from gui.style.theme import Look
from models.base.i18n import _
from models.base.progress import Progress
from models.project.scenario import Project
from models.project.table import AGE, PLACE
from models.reports import situation_findings as say
from models.reports.attention_findings import (
    about_attention,
    about_unjudged,
    about_usual_years,
    reason_in_a_word,
)
from models.reports.peak_findings import about_coming_peak
from models.reports.place_findings import some_names
from models.reports.record_findings import about_track_record
from models.reports.week_in_review import Reviewed, WeekInReview
from models.reports.weekly_tables import (
    headline_about,
    notifiable_table,
    overview_table,
    priority,
    weeks_table,
)
from models.surveillance.reporting_faults import about_misreport
from models.surveillance.year_totals import year_total

_MOST_HEADLINES, _MOST_CHARTS, _MOST_BROKEN_DOWN = 6, 4, 2
_ROWS_ON_THE_FIRST_PAGE, _PLACES_BESIDE_A_MAP = 8, 24


def weekly_report(
    project: Project, today: float | None, only: int | None, suffix: str, progress: Progress
) -> bytes:
    """A job: it draws in the worker process."""
    return report_files(WeekInReview.of(project, today, only, progress), [suffix])[0]


def report_files(review: WeekInReview, suffixes: Iterable[str]) -> list[bytes]:
    start_drawing()
    description = describe_report(review)
    return [to_file(description, suffix) for suffix in suffixes]


def describe_report(review: WeekInReview) -> Description:
    entries, is_of_one = review.entries, len(review.entries) == 1
    subject = say.title_of_series(entries[0].standing.series) if is_of_one else review.shared
    title = " · ".join(filter(None, (_("Weekly surveillance report"), subject)))
    # Only what is worth a look gets a chart, but a report always has one.
    charted = review.worth_a_look[:_MOST_CHARTS] or [max(entries, key=_prominence)]
    first: list[Element] = [
        Heading(title, 0),
        Paragraph(
            "  ·  ".join(filter(None, (say.time_name(review.latest), review.project.office)))
        ),
        *section(_("Comment"), Paragraph(review.comment)),
    ]
    tables = _notifiable([entry for entry in entries if entry.is_notifiable])
    if is_of_one:
        first += _on_one(entries[0])
    else:
        first += [*_worth_a_look(review), _charts(charted)]
        overview = _overview([entry for entry in entries if not entry.is_notifiable])
        if len(entries) <= _ROWS_ON_THE_FIRST_PAGE:
            first += overview
        else:
            tables = [*overview, *tables]
    first.append(_notes(review))
    pages = [first, tables, *([*_breakdowns(review, e)] for e in charted[:_MOST_BROKEN_DOWN])]
    return Description(title, _(say.WHAT_AN_OUTLOOK_IS), [*filter(None, pages)])


def _prominence(entry: Reviewed) -> tuple[bool, float, float]:
    return not entry.attention.is_quiet, priority(entry.standing), entry.standing.value()


def _on_one(entry: Reviewed) -> list[Element]:
    standing = entry.standing
    now = (
        say.about_level(standing),
        say.about_direction(standing),
        about_attention(standing, entry.attention),
        *say.cautions_about(standing),
    )
    earlier = say.about_earlier_years(standing)
    peak = (each for each in about_coming_peak(standing) if each not in earlier)
    ahead = (
        say.about_next_weeks(standing),
        *map(say.about_crossing, standing.crossings),
        " ".join(peak),
    )
    return [
        *section(_("This week"), bullets((*now, earlier))),
        *section(_("The coming weeks"), bullets(ahead)),
        _charts([entry]),
        Cells(weeks_table(standing)),
        *section(_("How far to trust it"), bullets(about_track_record(entry.record, standing))),
    ]


def _worth_a_look(review: WeekInReview) -> list[Element]:
    worth = review.worth_a_look
    points = [
        headline_about(each.name, each.standing, about_attention(each.standing, each.attention))
        for each in worth[:_MOST_HEADLINES]
    ]
    others = (f"{each.name} ({_reason(each)})" for each in worth[_MOST_HEADLINES:])
    if worth[_MOST_HEADLINES:]:
        points.append(_("Also: {names}.").format(names=_(", ").join(others)))
    # A figure that looks too low is the very reason why its disease may not be among them.
    misreported: dict[str, list[str]] = {}
    for each in review.entries:
        if text := about_misreport(each.standing.outlooks.curve, each.standing.index):
            misreported.setdefault(text, []).append(each.name)
    cautions = [
        _("{names}: {caution}").format(names=_(", ").join(names), caution=text)
        for text, names in misreported.items()
    ]
    cautions += (
        text
        for each in worth[:_MOST_HEADLINES] or review.entries
        for text in say.cautions_about(each.standing)
        if text not in misreported
    )
    nothing = _("No disease is at an alert level, clearly rising or found unusual.")
    return section(_("Worth a look"), bullets([*(points or [nothing]), *cautions]))


def _reason(entry: Reviewed) -> str:
    standing = entry.standing
    return (
        say.alert_state(standing)
        or reason_in_a_word(entry.attention)
        or say.verdict_name(standing.direction)
    )


def _overview(entries: Sequence[Reviewed]) -> list[Element]:
    if not entries:
        return []
    names, standings, _attention, _is_notifiable, records = zip(*entries, strict=True)
    key = _(
        "The five-year mean is of the same week and its two neighbours. Past error is that of this "
        "series' past outlooks, as a share of the error of “next week equals this week”. From 100% "
        "up, do not rely on the outlook. A dash means unknown."
    )
    table = Cells(overview_table(names, standings, records))
    return section(_("Each disease"), table, Paragraph(key, is_note=True))


def _breakdowns(review: WeekInReview, entry: Reviewed) -> Iterator[Element]:
    headings = {PLACE: _("{name}, by place"), AGE: _("{name}, by age")}
    for about in (PLACE, AGE):
        if parts := review.breakdown(entry, about):
            has_many = len(parts.names) > _PLACES_BESIDE_A_MAP
            heights = (220, 260) if about == AGE else (680, 800) if has_many else (400, 460)
            sentences, draw = breakdown_of_week(about, parts, entry.standing, review.project)
            yield Heading(headings[about].format(name=entry.name))
            yield Paragraph(" ".join(sentences))
            yield Drawing(draw, " ".join(sentences), *heights)


def _notifiable(entries: Sequence[Reviewed]) -> list[Element]:
    def has_cases(entry: Reviewed) -> bool:
        total = year_total(entry.standing.series, entry.standing.first_day)
        return bool(total and total.total) or not entry.attention.is_quiet

    listed, content = [*filter(has_cases, entries)], list[Element]()
    if listed:
        names, standings, found, *_rest = zip(*listed, strict=True)
        content.append(Cells(notifiable_table(names, standings, [*map(reason_in_a_word, found)])))
        late = _(
            "The year's total includes late reports, so it can be more than its weeks add up to."
        )
        content.append(Paragraph(late, is_note=True))
    if none := [entry.name for entry in entries if not has_cases(entry)]:
        text = _("No case this year: {names}.").format(names=_(", ").join(none))
        content.append(Paragraph(text, is_note=True))
    return section(_("Notifiable diseases"), *content)


def _notes(review: WeekInReview) -> Paragraph:
    series = [e.standing.series for e in review.entries]
    found = [e.attention for e in review.entries]
    sources = ", ".join(dict.fromkeys(filter(None, (each.source for each in series))))
    notes = [_("Source: {files}.").format(files=sources)] * bool(sources)
    notes += [_(say.LEVELS_ARE_A_GUIDE)] * any(each.alerts for each in series)
    if any(each.judgement for each in found) and (day := review.latest.first_day):
        notes.append(_("“Unusual” is above the 99% limit from the five years before (Farrington)."))
        notes.append(about_usual_years(day.year, review.project.left_out_years))
    notes.append(about_unjudged(found))
    if review.stopped:
        names = some_names([entry.name for entry in review.stopped])
        notes.append(_("No longer reported: {names}.").format(names=names))
    return Paragraph(" ".join(filter(None, notes)), is_note=True)


def _charts(entries: Sequence[Reviewed]) -> Drawing:
    rows = (len(entries) + 1) // 2
    names = _(", ").join(entry.name for entry in entries)
    tallest = 40 + 300 * rows + 120 * (len(entries) == 1)
    return Drawing(partial(_draw_charts, entries), names, 30 + 175 * rows, tallest)


def _draw_charts(entries: Sequence[Reviewed], painter: QPainter, area: QRectF, look: Look) -> None:
    theme, columns = look.theme, min(2, len(entries))
    legend = dict.fromkeys(
        each for entry in entries for each in season_legend(entry.standing, theme)
    )
    top = area.top() + draw_legend(painter, area, legend, look)
    width, height = area.width() / columns, (area.bottom() - top) / ((len(entries) + 1) // 2)
    for number, entry in enumerate(entries):
        picture = season_picture(entry.standing, theme, is_small=len(entries) > 1)
        if len(entries) > 1:
            title = f"{entry.name} ({say.unit_name(entry.standing)})"
            picture = replace(picture, panels=[replace(picture.panels[0], title=title)])
        down, across = divmod(number, columns)
        cell = QRectF(area.left() + across * width, top + down * height, width, height)
        draw_picture(painter, cell, picture, look)
