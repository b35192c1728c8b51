"""The key figures of a run."""

import math
from dataclasses import dataclass

from models.analysis.cautions import is_still_rising
from models.catalog import MODELS
from models.result import Result
from models.text.dates import date_of


@dataclass(frozen=True)
class Summary:
    peak: float  # of I, over the daily rows
    peak_day: int
    total_infected: float
    still_rising: bool  # on the last day, so the true peak may lie beyond it
    r0: float | None
    doubling_time: float | None  # on day 0; at most one of these two is set
    halving_time: float | None


def summarise(result: Result) -> Summary:
    scenario, infectious, growth = result.scenario, result.compartments["I"], result.growth_rate
    model = MODELS[scenario.model]
    return Summary(
        peak=float(infectious.max()),
        peak_day=int(infectious.argmax()),
        total_infected=float(result.cumulative_infections[-1]),
        still_rising=bool(is_still_rising(model, result.compartments)),
        r0=model.r0(scenario.numbers),
        doubling_time=math.log(2) / growth if growth > 1e-9 else None,
        halving_time=math.log(2) / -growth if growth < -1e-9 else None,
    )


def summary_fields(result: Result) -> dict[str, object]:
    """The JSON of `hayari run --summary`. Its keys are public."""
    scenario, summary = result.scenario, summarise(result)
    start = scenario.start_date
    return {
        "scenario": scenario.name,
        "model": scenario.model,
        "days": scenario.days,
        "population": scenario.population,
        "R0": summary.r0,
        "peak": summary.peak,
        "peak_day": summary.peak_day,
        "peak_date": date_of(summary.peak_day, start) if start else None,
        "total_infected": summary.total_infected,
        "still_rising": summary.still_rising,
        "doubling_time": summary.doubling_time,
        "halving_time": summary.halving_time,
        "warnings": [notice._asdict() for notice in result.notices],
    }
