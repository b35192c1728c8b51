"""Settles what each series of a table is. Places and ages of one subject share a verdict."""

from datetime import date
from itertools import compress
from typing import NamedTuple

import numpy as np

from models.base.arrays import Array, Mask
from models.base.i18n import _
from models.project.series import When
from models.project.table import NO_ROW
from models.project.table_options import TableOptions
from models.tables.cells import words
from models.tables.dating import spacing
from models.tables.joining.by_date import week_dates_of
from models.tables.labelling.meanings import (
    Verdict,
    Wording,
    doubt_of_meaning,
    kind_of,
    meaning_of,
    unit_of,
)
from models.tables.labelling.records import Records


class Verdicts(NamedTuple):
    """The names are those of the options that would settle each."""

    kind: Verdict
    unit: Verdict
    meaning: Verdict


class SeriesClassifier:
    def __init__(self, records: Records, options: TableOptions) -> None:
        self._dates, self._lead, self._options = records.dates, records.parts[0], options
        self.in_weeks = any(part.in_weeks for part in records.parts)
        self.week_dates = next(filter(None, map(week_dates_of, records.parts)), "")
        self._is_hinted = bool(self.week_dates or words.WEEK.search(options.date_column))
        self.is_weekly = self._are_weekly(self._dates)

    def has_weekly(self, has_row: Mask) -> bool:
        """In a table of days, some places may still report by the week."""
        if self.is_weekly or has_row.all():
            return self.is_weekly
        return self._are_weekly([*compress(self._dates, has_row)])

    def _are_weekly(self, dates: list[When]) -> bool:
        is_said = self.in_weeks or (len(dates) == 1 and bool(self.week_dates))
        return is_said or spacing.are_weeks_apart(dates, is_hinted=self._is_hinted)

    def wording(self, heading: str, labels: list[str]) -> Wording:
        lead = self._lead
        return Wording(heading, " ".join([lead.sheet, *labels]), lead.title, lead.file_name)

    def verdicts(self, wording: Wording, values: Array, per_cent_signs: float) -> Verdicts:
        """`values` has a row for each series. The largest shows its kind best."""
        options, is_known = self._options, np.isfinite(values)
        if self._lead.roles.is_line_list:  # where its dates are weeks, each row counts towards one
            kind = Verdict("weekly" if self.in_weeks else "line-list")
            return Verdicts(kind, Verdict("people"), Verdict(options.meaning or "cases"))
        has_signs = 2 * per_cent_signs > is_known.sum()
        unit = Verdict(options.unit)
        if not options.unit or (options.per and options.unit != "people"):  # it is the quotient's
            unit = unit_of(wording, values[is_known], has_per_cent_signs=has_signs)
        meaning, kind = options.meaning or meaning_of(wording), Verdict(options.kind)
        if not options.kind:
            largest = values[np.where(is_known, values, 0).sum(axis=1).argmax()]
            # Nobody publishes a running total of rates without saying so.
            is_rate = unit.value != "people" and not unit.is_guess
            known = largest[np.isfinite(largest) & (not is_rate)]
            kind = kind_of(wording, meaning, known, is_weekly=self.has_weekly(largest != NO_ROW))
            if kind.value == "daily":
                kind = self._as_days(kind, [*compress(self._dates, largest != NO_ROW)])
        if options.meaning:
            return Verdicts(kind, unit, Verdict(meaning))
        is_incidence = kind.value == "cumulative" or options.kind not in ("", "prevalence")
        meaning = "admissions" if meaning == "beds" and is_incidence else meaning
        return Verdicts(kind, unit, Verdict(meaning, doubt_of_meaning(wording)))

    def _as_days(self, kind: Verdict, dates: list[When]) -> Verdict:
        spacing.check_not_monthly(dates)
        if spacing.usual_step(dates) == 7:
            doubt = _(
                "Most dates are a week apart, but not all. The values are read as each day's."
            )
            return Verdict("daily", doubt, is_guess=True)
        if (
            kind.doubt
            or isinstance(dates[0], date)
            or words.DAY_NUMBER.match(self._options.date_column)
        ):
            return kind
        doubt = _("The table has no dates. Its rows are read as days, though they may be weeks.")
        return Verdict("daily", doubt)
