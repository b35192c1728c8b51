"""The one door to the engines: validate, run, check, and only then hand over a result."""

import numpy as np

from models.analysis.burden import burden_columns
from models.analysis.cautions import cautions
from models.catalog import MODELS
from models.engines import daily, diffusion, ode
from models.engines.run import Progress, Run
from models.errors import SolveError
from models.result import Result
from models.scenario import Scenario
from models.text.i18n import _
from models.validation import check_scenario

_ENGINES = {"ode": ode.run, "daily": daily.run, "diffusion": diffusion.run}
_ROUNDING = 1e-8  # of the population: what a sound run may lose, or dip below zero


def solve(scenario: Scenario, progress: Progress = lambda _share: None) -> Result:
    """Raises InputError for a bad scenario, and SolveError rather than give a wrong curve."""
    check_scenario(scenario)
    model = MODELS[scenario.model]
    with np.errstate(all="ignore"):  # whatever overflows is caught by the check
        run = _ENGINES[model.engine](model, scenario, progress)
        check_run(run, scenario.population)

    compartments = dict(zip(model.compartment_names, np.maximum(run.people.T, 0.0), strict=True))
    new_infections = np.maximum(run.new_infections, 0.0)
    cumulative = np.concatenate(
        (model.total_infected(compartments)[:1], new_infections[:-1])
    ).cumsum()
    return Result(
        scenario=scenario,
        compartments=compartments,
        new_infections=new_infections,
        cumulative_infections=cumulative,
        rt=run.rt,
        growth_rate=run.growth_rate,
        burden=burden_columns(scenario.burden, new_infections) if scenario.burden else {},
        field=run.field,
        notices=(*run.notices, *cautions(model, scenario, compartments, cumulative)),
    )


def check_run(run: Run, population: float) -> None:
    """Nobody may be negative or unaccounted for."""
    total = run.people.sum(axis=1)
    if not np.isfinite(total.sum() + run.new_infections.sum()):
        raise SolveError(_("The numbers grow too large to hold. Use fewer days or smaller rates."))
    allowance = _ROUNDING * max(population, total.max())
    if min(run.people.min(), run.new_infections.min()) < -allowance:
        raise SolveError(_("The solver gave a negative number of people, so no result is shown."))
    if np.abs(total - run.net_arrivals - total[0]).max() > allowance:
        raise SolveError(_("The solver lost track of some people, so no result is shown."))
