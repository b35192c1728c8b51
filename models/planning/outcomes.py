"""The figures by which runs are judged, for one run or for a whole batch."""

from collections.abc import Mapping

import numpy as np

from models.analysis.cautions import is_still_rising
from models.arrays import Array
from models.catalog import MODELS
from models.scenario import Scenario
from models.text.i18n import N_

OUTCOMES = {
    "peak": N_("Peak"),
    "peak_day": N_("Day of the peak"),
    "infections": N_("Infections"),
    "deaths": N_("Deaths"),
    "peak_beds": N_("Most beds in use"),
    "days_over": N_("Days over capacity"),
}


def outcomes(scenario: Scenario, columns: Mapping[str, Array]) -> dict[str, Array]:
    """Also "unfinished": 1 where the run stops before its wave, and the rest fall short."""
    model, new = MODELS[scenario.model], columns["new_infections"]
    first_cases = model.total_infected({name: columns[name][:1] for name in model.infected})[0]
    found = {
        "peak": columns["I"].max(axis=0),
        "peak_day": columns["I"].argmax(axis=0),
        "infections": first_cases + new[:-1].sum(axis=0),
        "unfinished": is_still_rising(model, columns),
    }
    if scenario.burden:
        beds = columns["beds_occupied"]
        found |= {"deaths": columns["new_deaths"].sum(axis=0), "peak_beds": beds.max(axis=0)}
        if not model.can_persist:  # admissions lag, so beds may still be filling
            found["unfinished"] = found["unfinished"] | (beds[-1] > beds[-2] * (1 + 1e-6))
        if scenario.burden.beds is not None:
            found["days_over"] = (beds > scenario.burden.beds).sum(axis=0)
    return {name: np.asarray(values, dtype=float) for name, values in found.items()}


def joined(parts: list[dict[str, Array]]) -> dict[str, Array]:
    return {name: np.concatenate([part[name] for part in parts], axis=-1) for name in parts[0]}
