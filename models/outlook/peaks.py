"""When a series will peak, and how high: the highest of the twenty weeks from the latest."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from models.base.arrays import Array
from models.outlook.outlooks import Outlooks
from models.outlook.paths import PATHS
from models.outlook.peak_signs import coming_peaks, in_earlier_years, peak_signs
from models.outlook.quantiles import as_quantiles, at_normal_scores, normal_scores, widened
from models.outlook.signs import Signs
from models.outlook.waves import Waves, waves_of
from models.outlook.weekly import HORIZON, PEAK_WEEKS, known_mean

PEAK_LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)
ENOUGH_YEARS = 3  # earlier ones; with fewer the range is widened, and Situation says so
PROBABLY = 0.75  # the chance from which a peak is said to have passed
# A wave is this many times its trough, and is under way while the series is well above that.
_WAVE, _RISEN = 3.0, 1.5
_FEWEST_CASES = 10  # in a week; with fewer, the highest week is mostly chance
WEEKS_SCALE = 4  # the network gives the delay in units of this many weeks
_WIDENING = 1.03  # of the networks' quantiles about their median
_FOR_EACH_MISSING_YEAR = 0.07  # more widening, for each earlier year short of ENOUGH_YEARS
_RANKS = (np.arange(PATHS) + 0.5) / PATHS
_SCORES = normal_scores(_RANKS)


class Peak(NamedTuple):
    heights: Array  # at each of PEAK_LEVELS
    delays: Array  # in whole weeks from the latest, likewise
    chance_passed: float  # that no coming week tops the season's highest so far
    highest_so_far: int  # the index of that date
    earlier_years: int

    @property
    def height(self) -> float:
        return float(self.heights[PEAK_LEVELS.index(0.5)])

    @property
    def delay(self) -> int:
        return int(self.delays[PEAK_LEVELS.index(0.5)])


@dataclass(frozen=True, eq=False)
class Peaks:
    outlooks: Outlooks

    @cached_property
    def waves(self) -> Waves:
        return waves_of(self.outlooks.curve, self.outlooks.trend)

    @cached_property
    def signs(self) -> Signs:
        return peak_signs(self.outlooks.curve, self.waves, self.outlooks.signs)

    def at(self, index: int) -> Peak:
        """For a date that has an outlook. It is made to agree with that outlook's four weeks."""
        outlooks, (logs, delays) = self.outlooks, self._learnt[index]
        latest, top = outlooks.weeks.values[index], int(self.waves.highest[index])
        in_four_weeks = np.sort(outlooks.paths(index).max(axis=0))
        coming = np.maximum(
            outlooks.as_values(at_normal_scores(_SCORES, logs), index), in_four_weeks
        )
        if outlooks.has_no_cases[index]:  # no wave to go by, so each four weeks are like the first
            coming = _at_ranks(in_four_weeks, _RANKS ** (HORIZON / (PEAK_WEEKS - 1)))
        # If the peak is likely within the four weeks, it cannot be likely to top them.
        delay_if_higher = np.clip(at_normal_scores(_SCORES, delays).round(), 1, PEAK_WEEKS - 1)
        later = int((coming > latest).mean() * (delay_if_higher > HORIZON).sum())
        coming[: PATHS - later] = np.minimum(coming[: PATHS - later], in_four_weeks[later:])
        is_now = float((coming <= latest).mean())
        if_higher = np.subtract(PEAK_LEVELS, is_now) / max(1 - is_now, 1e-9)
        heights = np.maximum(_at_ranks(coming, np.array(PEAK_LEVELS)), latest)
        return Peak(
            heights,
            np.where(heights > latest, _at_ranks(delay_if_higher, if_higher), 0),
            float((coming <= outlooks.weeks.values[top]).mean()),
            top,
            int(self.earlier_years[index]),
        )

    def of_wave_under_way(self, index: int) -> Peak | None:
        """None between waves, for a level series, and for a handful of cases."""
        weeks, levels = self.outlooks.weeks, np.exp(self.outlooks.trend.level)
        now, trough = levels[index], levels[self.waves.start[index]]
        if now < max(_FEWEST_CASES * weeks.one_case[index], self.out_of_season(index)):
            return None
        peak = self.at(index)
        highest = weeks.values[peak.highest_so_far]
        if peak.chance_passed >= PROBABLY:
            is_wave = highest >= _WAVE * trough and now >= max(highest / 5, _RISEN * trough)
        else:
            is_wave = max(highest, peak.height) >= _WAVE * trough and now >= _RISEN * trough
        return peak if is_wave else None

    def out_of_season(self, index: int) -> float:
        """The level under which this series is in no wave."""
        return float(self._usual_peaks[index] / 20)

    @cached_property
    def _usual_peaks(self) -> Array:
        """The geometric mean of earlier years' highest weeks. Zero if there are none."""
        weeks, logs = self.outlooks.weeks, self.outlooks.curve.logs
        highest = in_earlier_years(weeks, weeks.highest_of(logs, 52))
        return np.nan_to_num(np.exp(known_mean(highest)))

    @cached_property
    def earlier_years(self) -> Array:
        """How many have these twenty weeks on record. Those of daily data are not used."""
        weeks = self.outlooks.weeks
        heights = in_earlier_years(weeks, coming_peaks(weeks, weeks.values)[0])
        return np.asarray(np.isfinite(heights).sum(axis=0) * (weeks.daily is None))

    @cached_property
    def _learnt(self) -> Array:
        """By date: quantiles of the highest coming logarithm, and of its delay if it is a rise."""
        quantiles = as_quantiles(self.outlooks.committees.peak.outputs(self.signs))
        missing = np.maximum(ENOUGH_YEARS - self.earlier_years, 0)[:, None, None]
        quantiles = widened(quantiles, _WIDENING + _FOR_EACH_MISSING_YEAR * missing)
        quantiles[:, 0] += self.outlooks.curve.logs[:, None]
        quantiles[:, 1] *= WEEKS_SCALE
        return quantiles


def _at_ranks(ordered: Array, ranks: Array) -> Array:
    return np.asarray(ordered[np.clip((ranks * len(ordered)).astype(int), 0, len(ordered) - 1)])
