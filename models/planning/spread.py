"""How far a scenario's results spread, given what is uncertain in it."""

from dataclasses import dataclass

import numpy as np

from models.arrays import Array
from models.scenario import Scenario

QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95)


@dataclass(frozen=True, eq=False)
class Spread:
    scenario: Scenario
    seed: int
    runs: int
    days: Array  # every day, or every few in a long run
    bands: dict[str, Array]  # by column: one row for each quantile
    figures: dict[str, Array]  # by outcome: its quantiles
    chance_over: float | None  # of needing more beds than there are
    unfinished_share: float
    influence: dict[str, float]  # input key → share of the peak's variance, largest first

    def columns(self) -> dict[str, Array]:
        """For the CSV: I_p5, I_p25 and so on, for every day."""
        found = {}
        for name, rows in self.bands.items():
            for quantile, values in zip(QUANTILES, rows, strict=True):
                found[f"{name}_p{round(quantile * 100)}"] = daily = np.full(
                    self.scenario.days + 1, np.nan
                )
                daily[self.days.astype(int)] = values
        return found
