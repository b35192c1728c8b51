"""Which of many series are worth a look, and why."""

import math
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from models.base.dates import date_of
from models.base.progress import Progress, unwatched
from models.outlook.weekly import weeks_of
from models.project.series import Series
from models.surveillance.standing import Standing
from models.surveillance.unusual import Baseline, Judgement, whole_years

_QUIET_WEEKS = 4  # with no case, after which a disease is folded away
LONG_RUN = 4  # weeks, from which a flag is no longer news
# Eight weeks: fewer would drop a series that is only late, and more would show stale ones.
_STOPPED_DAYS = 56
_YEAR = 52  # weeks


class Attention(NamedTuple):
    """Of one series, as of one date."""

    is_quiet: bool = True  # no case lately, or no longer reported
    levels_reached: float = 0  # as a share of all its levels
    is_rising: bool = False
    judgement: Judgement | None = None
    high_since: int | None = None  # an index into its weeks, if it is unusual
    weeks_high: int = 0
    is_first_in_a_year: bool = False
    why_not_judged: str = ""
    cases: float = 0  # this week, where they can be told

    @property
    def is_unusual(self) -> bool:
        return self.high_since is not None

    @property
    def urgency(self) -> float:
        """Above 0 if it is worth a look. New beats old, and many cases beat few."""
        unusual = self.is_unusual * (1.5 if self.weeks_high < LONG_RUN else 1.2)
        why = 4 * self.levels_reached + unusual + self.is_rising + 1.1 * self.is_first_in_a_year
        return why and why + 0.3 * math.log10(1 + self.cases)


def attention_for(
    data: Sequence[Series],
    today: float | None,
    left_out: Sequence[int] = (),
    progress: Progress = unwatched,
) -> list[Attention]:
    """`today` is an ordinal, or None for the latest. `left_out` are years."""
    found, all_weeks = list[Attention](), [*map(weeks_of, data)]
    known = [np.flatnonzero(each.is_known[: each.index_by(today) + 1]) for each in all_weeks]
    ends = [
        date_of(int(each.first_days[own[-1]]), each.origin) if each.origin and len(own) else None
        for each, own in zip(all_weeks, known, strict=True)
    ]
    latest = max(filter(None, ends), default=None)
    for series, weeks, own, end in zip(data, all_weeks, known, ends, strict=True):
        progress(len(found) / len(data))
        past = weeks.values[own[-1] :: -weeks.step] if len(own) else np.zeros(0)
        is_quiet = has_stopped(end, latest) or not np.nansum(past[:_QUIET_WEEKS])
        if is_quiet or not (standing := Standing.on(series, today)):
            found.append(Attention())
            continue
        baseline, index = Baseline(series, weeks, whole_years(left_out)), standing.index
        judgement, year_before = baseline.judge(index), past[1 : _YEAR + 1]
        since = baseline.high_since(index) if judgement and judgement.is_unusual else None
        found.append(
            Attention(
                is_quiet=False,
                levels_reached=len(standing.in_force) / max(1, len(series.alerts)),
                is_rising=standing.direction is not None and standing.direction.verdict == 2,
                judgement=judgement,
                high_since=since,
                weeks_high=0 if since is None else (index - since) // weeks.step + 1,
                is_first_in_a_year=np.sum(year_before == 0) >= _YEAR - 2
                and not np.nansum(year_before),
                why_not_judged=baseline.why_not(index),
                cases=0 if weeks.is_mean else max(0, np.nan_to_num(baseline.counts[index])),
            )
        )
    return found


def has_stopped(last: date | None, latest: date | None) -> bool:
    """Whether its last week is so far behind the others' that it says nothing about today."""
    return bool(last and latest and (latest - last).days > _STOPPED_DAYS)


def by_urgency(found: Sequence[Attention]) -> list[int]:
    """The indices of those that are worth a look."""
    urgent = (n for n, each in enumerate(found) if each.urgency)
    return sorted(urgent, key=lambda n: -found[n].urgency)
