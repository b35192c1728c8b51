"""What a followed scenario has to match: the series' recent weeks, its outlook and its peak."""

import math
from dataclasses import dataclass

import numpy as np

from models.base.arrays import Array
from models.outlook.outlooks import Outlooks
from models.outlook.quantiles import LEVELS, MEDIAN
from models.outlook.weekly import HORIZON, Weeks
from models.project.history import LEAD_IN
from models.solving.reporting import WEEKDAY_BLOCK
from models.surveillance.standing import peaks_for

_FEWEST_WEEKS, _SEASON_WEEKS, _MOST_WEEKS = 16, 52, 172  # retraced; each is one more unknown
_SCATTER = 0.04  # of a week's logarithm, besides that of counting
_DIP_SD = 0.2  # the share of a holiday's dip by which it may be wrong
_RISE = 1.5  # over the latest week, from which a coming peak is that of a wave
_ZERO_COUNT = 0.3  # a week with none is taken for this share of one
_UP_THE_BAND = 0.6  # the most that the run is lifted, as a share of the way to the upper quartile
_INTO_THE_BAND = 0.12  # how closely the outlook's median is kept to, as a share of its 50% band


@dataclass(frozen=True, eq=False)
class Targets:
    """Totals over the seven days that end on each of `days`. The last four are the outlook's.

    They are of the curve under the reports, so a holiday is not taken for a fall in transmission.
    """

    days: Array
    totals: Array
    floors: Array  # what stands for a total of nothing
    sds: Array  # of their logarithms
    today: int
    first_day: int  # the scenario's day for the series' first
    outlook_sds: tuple[float, ...]
    weekdays: tuple[tuple[float, ...], ...]
    reported: Array  # the past's totals as they stand
    peak_total: float
    peak_delay: int  # in weeks; 0 if it has passed, or there is no wave
    is_in_a_wave: bool  # one that is under way, or is to come
    crest_day: int  # of this wave, whether it is to come or has passed

    @property
    def peak_day(self) -> int:
        """The last of the coming peak's week. Today, if none is to come."""
        return self.today + (7 * self.peak_delay - 1) * (self.peak_delay > 0)

    @property
    def logs(self) -> Array:
        return np.log(np.maximum(self.totals, self.floors))


def targets_of(outlooks: Outlooks, *, is_level: bool, is_one_wave: bool) -> Targets:
    curve, weeks, last = outlooks.curve, outlooks.weeks, outlooks.latest()
    first = _first_index(weeks, last, is_one_wave=is_one_wave)
    rows = first + np.flatnonzero(weeks.is_known[first : last + 1])
    ends = weeks.first_days + 6
    today = 7 * math.ceil((ends[last] + 1 - weeks.first_days[rows[0]] + LEAD_IN) / 7)
    first_day = today - int(ends[last]) - 1

    one_case = weeks.one_case[last]
    ahead = outlooks.quantiles[last] * np.exp(curve.dips_ahead[last, :, None])
    # Each day of daily data is in seven of its weeks. High weeks matter most for beds.
    scatter = _SCATTER**2 + (_DIP_SD * curve.dip()[rows]) ** 2
    sds = np.sqrt(weeks.step * (scatter + one_case / (weeks.values[rows] + one_case)))
    heights = weeks.values[rows] / (weeks.values[rows].mean() + one_case)
    heights[rows > last - weeks.step] = np.inf  # the future starts from it, even in a trough
    sds /= np.sqrt(0.6 + np.minimum(heights, 6))
    low, lower, middle, upper, high = (
        np.log(np.maximum(ahead[:, LEVELS.index(level)], _ZERO_COUNT * one_case))
        for level in (0.05, 0.25, 0.5, 0.75, 0.95)
    )
    scale = 7 if weeks.is_mean and (is_level or weeks.step == 7) else 1
    height, delay, crest, is_in_a_wave = _peak_to_aim_at(outlooks, ahead[:, MEDIAN])
    # The median of the highest week is above the highest median. To reach a peak among these four
    # weeks, the run keeps to the upper half of their 50% band.
    short = math.log(max(height, _ZERO_COUNT * one_case)) - middle.max()
    lift = short * np.minimum(np.arange(1, HORIZON + 1) / max(delay, 1), 1)
    lift = np.clip(lift, 0, _UP_THE_BAND * (upper - middle)) * (0 < delay <= HORIZON)
    closeness = 2 * _INTO_THE_BAND * np.minimum(upper - middle, middle - lower)
    return Targets(
        days=np.append(ends[rows] + first_day, today + np.arange(6, 28, 7)),
        totals=scale * np.append(curve.values[rows], ahead[:, MEDIAN] * np.exp(lift)),
        floors=np.full(len(rows) + 4, scale * _ZERO_COUNT * one_case),
        sds=np.append(sds, np.maximum(0.01, closeness)),
        today=today,
        first_day=first_day,
        outlook_sds=tuple(((high - low) / (2 * 1.645)).round(3).tolist()),
        weekdays=() if is_level else _weekday_effects(weeks, first, last),
        reported=scale * weeks.values[rows],
        peak_total=scale * max(height, curve.values[last], _ZERO_COUNT * one_case),
        peak_delay=delay,
        is_in_a_wave=is_in_a_wave,
        crest_day=first_day + crest,
    )


def _peak_to_aim_at(outlooks: Outlooks, medians: Array) -> tuple[float, int, int, bool]:
    """Its height, its delay in weeks, its day in the series, and whether it is that of a wave."""
    weeks, last, peaks = outlooks.weeks, outlooks.latest(), peaks_for(outlooks)
    ends, peak, now = weeks.first_days + 6, peaks.at(last), outlooks.curve.values[last]
    rises = peak.height > max(_RISE * (now + weeks.one_case[last]), peaks.out_of_season(last))
    is_in_a_wave = bool(rises or peaks.of_wave_under_way(last))
    delay = peak.delay * is_in_a_wave  # outside a wave, the highest week to come is only scatter
    if weeks.daily is not None and 0 < delay <= HORIZON:
        # With no earlier years, the peak outlook also allows for a next wave. Reaching for it in
        # this one put Italy's cases a quarter too high, so the four weeks decide.
        coming = np.append(now, medians)
        delay = int(coming.argmax())
        return float(coming[delay]), delay, int(ends[last]) + 7 * delay, True
    crest = ends[last] + 7 * peak.delay if peak.delay else ends[peak.highest_so_far]
    return peak.height, delay, int(crest), is_in_a_wave


def _first_index(weeks: Weeks, last: int, *, is_one_wave: bool) -> int:
    """The season's low point, or else the first cases. Earlier seasons say little of immunity."""
    reach = _SEASON_WEEKS if is_one_wave else _MOST_WEEKS
    earliest, latest = (max(0, last - n * weeks.step) for n in (reach, _FEWEST_WEEKS))
    values = weeks.values[earliest : latest + 1]
    if not np.isfinite(values).any():
        return latest
    if is_one_wave:
        return latest - int(np.nanargmin(values[::-1]))
    return earliest + int(np.append(values[:-1] > 0, True).argmax())


def _weekday_effects(weeks: Weeks, first: int, last: int) -> tuple[tuple[float, ...], ...]:
    """Each day against the mean of the week around it. In each seven, the latest day is last."""
    if weeks.daily is None:
        return ()
    around = np.convolve(weeks.daily, np.ones(7) / 7, "same")
    days, effects = np.arange(len(around)), []
    is_usable = np.isfinite(around) & (days >= 3) & (days <= last - 3)
    for end in range(last, first - 7, -WEEKDAY_BLOCK):
        block = days[is_usable & (end - WEEKDAY_BLOCK < days) & (days <= end)]
        seen, expected = (
            np.bincount(6 - (last - block) % 7, values[block], 7) + 5 * weeks.one_case[last]
            for values in (weeks.daily, around)
        )
        effects.append(tuple((seen / expected / np.mean(seen / expected)).round(3).tolist()))
    return tuple(effects)
