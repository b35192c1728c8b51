"""Runs a scenario on beyond its last day."""

from collections.abc import Callable

from msgspec.structs import replace

from models.base.errors import SolveError
from models.checking.limits import MOST_DAYS
from models.solving.result import Result
from models.solving.wave_ends import longest_follow_up


def run_on(result: Result, is_over: Callable[[Result], object], at_least: int = 0) -> Result:
    """For twice as long each time, so that a wave pushed past the last day is never a success."""
    from models.solving.single import solve  # the window imports this file before SciPy

    scenario, longest = result.scenario, longest_follow_up(result.scenario)
    days = min(max(scenario.days, at_least), MOST_DAYS)
    while True:
        if days > result.scenario.days:
            try:
                result = solve(replace(scenario, days=days))
            except SolveError:  # the days asked for are sound, and count as cut short
                return result
        if is_over(result) or not result.model.can_peak or days >= longest:
            return result
        days = min(2 * days - scenario.today, longest)
