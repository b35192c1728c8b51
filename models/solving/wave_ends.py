"""When a wave has run out. Totals and peaks are only ever compared from then."""

import numpy as np

from models.base.arrays import Array
from models.catalog import model_of
from models.checking.limits import MOST_DAYS
from models.project.horizon import LONGEST_FOLLOW_UP, OUTLOOK_DAYS
from models.project.scenario import Scenario

AFTER_LIFTING = 30  # days in which a rebound shows
_SPENT = 0.01  # of its highest, under which a falling wave is over
_REAL_FALL = 0.75  # of its highest; a dip that stays above it does not part two waves
_CREST = 0.98  # of its highest, over which a wave has not yet turned
_LEVEL = 1e-4  # a day's change under which the infection has settled for good
_RISING = 0.01  # a day's growth; any slower is the drift of waning immunity, and no wave
_LONGEST_WAIT = 240  # days, after which what is left is a plateau
_SETTLING = 7  # days in which infections step up after a measure, whatever follows
_FALLING = 120  # days since its last rise that a wave has had by then, or is waited for
_FOLLOWED_FOR = 730  # days; a later wave has nothing to do with today's data
_BEFORE_A_HOLIDAY = 21  # days; schools that reopen lift infections, which is not yet a wave
_OUT_OF_SEASON = 0.1  # of its highest, over which a rising wave is not ended by the season


def last_lifted(scenario: Scenario) -> int:
    ends = (p.end for p in model_of(scenario).measures(scenario) if p.end is not None)
    return max(ends, default=-AFTER_LIFTING)


def longest_follow_up(scenario: Scenario) -> int:
    if scenario.horizon.ends_with_season and (end := scenario.horizon.wave_ends):
        return min(end + 365, MOST_DAYS)  # for a wave that was put off past its season
    days = _FOLLOWED_FOR if scenario.horizon.has_past else LONGEST_FOLLOW_UP
    return min(scenario.today + days, MOST_DAYS)


def wave_end(
    scenario: Scenario, new_infections: Array, lifted: Array | int | None = None, earliest: int = 0
) -> Array:
    """Where the infection comes back, the day that parts this wave from the next.

    For one run, or each of a batch. It is infinite if the run stops too soon.
    """
    horizon, today, last = scenario.horizon, scenario.today, len(new_infections) - 1
    if horizon.ends_with_season and horizon.wave_ends:
        if last < horizon.wave_ends:
            return np.full(new_infections.shape[1:], np.inf)
        new = new_infections[today : horizon.wave_ends + 1]
        is_rising = new[-1] > np.maximum(new[-2], new[-min(_BEFORE_A_HOLIDAY, len(new))])
        goes_on = is_rising & (new[-1] > _OUT_OF_SEASON * new.max(axis=0))
        return np.where(goes_on & horizon.peak_is_ahead, np.inf, horizon.wave_ends)
    lifted = last_lifted(scenario) if lifted is None else lifted
    if not horizon.has_past:
        first = np.maximum(earliest, np.add(lifted, AFTER_LIFTING))
        return _first_lull(new_infections, first, first + _LONGEST_WAIT)
    end = _end_of_followed_wave(scenario, new_infections, lifted)
    return np.where(end <= last, end, np.inf)


def _end_of_followed_wave(scenario: Scenario, new_infections: Array, lifted: Array | int) -> Array:
    """Every scenario, draw and plan stops on one day, unless its wave is put off beyond it."""
    horizon, today = scenario.horizon, scenario.today
    usual = max(horizon.wave_ends, today + _LONGEST_WAIT)
    lag = max(7, scenario.burden.death_delay if scenario.burden else 0)  # of the last to die
    first = np.maximum(max(today + OUTLOOK_DAYS, horizon.peak_day), np.add(lifted, AFTER_LIFTING))
    new, so_far = new_infections[today:], new_infections[today : usual + 1]
    wait, days = usual - lag - today, _days_of(so_far)
    # The first rise after the measures is counted whole, and so is a later one that is higher.
    is_rising = np.gradient(so_far, axis=0) > _RISING * so_far
    rebounds = is_rising & (days >= np.subtract(lifted, today) + _SETTLING)
    first = np.maximum(first - today, rebounds.argmax(axis=0))
    is_at_its_highest = so_far[-1] >= _CREST * so_far.max(axis=0)
    lull = today + _first_lull(new, np.maximum(first, wait * is_at_its_highest), wait)
    return np.asarray(np.maximum(lull + lag, usual))


def _first_lull(new: Array, earliest: Array | int, plateau_from: Array | int) -> Array:
    days, change, highest = _days_of(new), np.gradient(new, axis=0), np.maximum.accumulate(new)
    is_trough = (change > 0) & (np.roll(change, 1, axis=0) <= 0) & (new < _REAL_FALL * highest)
    is_spent = (change <= 0) & (new <= _SPENT * highest)
    is_level = np.abs(change) <= _LEVEL * new
    is_level &= np.roll(is_level, AFTER_LIFTING, axis=0)  # a crest is level too, for a day
    last_rise = np.maximum.accumulate(np.where(change > _RISING * new, days, -_FALLING))
    is_plateau = (days >= plateau_from) & (days - last_rise >= _FALLING)
    is_lull = (days >= earliest) & (is_trough | is_spent | is_level | is_plateau)
    return np.where(is_lull.any(axis=0), is_lull.argmax(axis=0), np.inf)


def _days_of(new: Array) -> Array:
    return np.arange(len(new), dtype=float).reshape(-1, *[1] * (new.ndim - 1))
