"""The key figures of a run."""

import math
from dataclasses import dataclass

from models.catalog import model_of
from models.solving.cautions import is_still_rising
from models.solving.result import Result


@dataclass(frozen=True)
class Summary:
    peak: float  # of the infectious, over the daily rows
    peak_day: int
    total_infected: float
    still_rising: bool  # on the last day, so the true peak may lie beyond it
    r0: float | None
    doubling_time: float | None  # at most one of these two is set
    halving_time: float | None


def summarise(result: Result) -> Summary:
    """Where it follows data, all are counted from today."""
    scenario, growth, today = result.scenario, result.growth_rate, result.scenario.today
    infectious, cumulative = result.infectious[today:], result.cumulative_infections
    model = model_of(scenario)
    if scenario.horizon.wave_ends:  # one saved by the first release keeps that of day 0
        before, after = model.total_infected(result.compartments)[[today - 1, today]]
        growth = math.log(after / before) if before > 0 and after > 0 else 0.0
    return Summary(
        peak=float(infectious.max()),
        peak_day=today + int(infectious.argmax()),
        total_infected=float(cumulative[-1] - (cumulative[today] if today else 0)),
        still_rising=bool(is_still_rising(model, result.compartments)),
        r0=model.r0(scenario.numbers),
        doubling_time=math.log(2) / growth if growth > 1e-9 else None,
        halving_time=math.log(2) / -growth if growth < -1e-9 else None,
    )
