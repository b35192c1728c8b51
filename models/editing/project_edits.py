"""Edits that reach every scenario of a project."""

from collections.abc import Collection

from msgspec.structs import replace

from models.adjustable.inputs import inputs
from models.catalog import every_model, model_of
from models.editing.model_change import with_model
from models.editing.scenario_edits import with_input_keys, with_start_date, without_holidays
from models.project.interventions import is_usual
from models.project.scenario import NO_SERIES, Burden, Project, Scenario, View
from models.project.series import Series
from models.project.starting import opening_project

_SHARED = (
    *("parameters", "initial", "population", "days", "reported"),
    *("disease", "season", "transmission", "history", "ages", "dispersion"),
)


def with_days(project: Project, index: int, days: int) -> Project:
    """Scenarios that ran equally long go on doing so, or their curves could not be compared."""
    before = project.scenarios[index].days
    scenarios = (replace(s, days=days) if s.days == before else s for s in project.scenarios)
    return replace(project, scenarios=tuple(scenarios))


def with_same_disease(project: Project, index: int) -> Project:
    """Every scenario takes this one's model, population and values, and keeps its own measures."""
    source = project.scenarios[index]
    return replace(project, scenarios=tuple(_like(source, each) for each in project.scenarios))


def _like(source: Scenario, own: Scenario) -> Scenario:
    unforced = replace(own, season=None, transmission=())
    like = with_start_date(with_model(unforced, model_of(source)), source.start_date)
    like = replace(like, **{name: getattr(source, name) for name in _SHARED})
    if own.history == source.history:
        return like
    like = without_holidays(like)
    like = with_input_keys(like, {key: key for key in inputs(like)})
    if not source.history:
        return like
    # A past comes with its holidays, its doubts, and the hospitals that were matched to it.
    periods = (*like.interventions, *filter(is_usual, source.interventions))
    return replace(like, interventions=periods, fitted=source.fitted, burden=source.burden)


def with_burden(
    project: Project, index: int, burden: Burden | None, *, alone: bool = False
) -> Project:
    """Unless `alone`, every scenario with the same population and hospitals changes too."""
    edited = project.scenarios[index]

    def is_alike(other: Scenario) -> bool:
        return not alone and (other.population, other.burden) == (edited.population, edited.burden)

    scenarios = tuple(
        replace(s, burden=burden) if s is edited or is_alike(s) else s for s in project.scenarios
    )
    return replace(project, scenarios=scenarios)


def with_data(project: Project, data: tuple[Series, ...]) -> Project:
    """Series were added. None of them is laid under a model until it is chosen."""
    return replace(
        project, data=data, chosen_series=project.chosen_series if project.cases else NO_SERIES
    )


def with_chosen_series(project: Project, index: int) -> Project:
    """Readies the scenarios for a fit. Undated ones start with the series."""
    if index == NO_SERIES:
        return replace(project, chosen_series=NO_SERIES)
    if project.scenarios == opening_project().scenarios:  # its made-up measure must not enter a fit
        project = replace(project, scenarios=(replace(project.scenarios[0], interventions=()),))
    start = project.data[index].first_date
    scenarios = tuple(replace(s, start_date=s.start_date or start) for s in project.scenarios)
    # Beside the susceptible, an outbreak the size of most data is a flat line.
    view = project.view if project.cases else infected_only(project)
    return replace(project, chosen_series=index, scenarios=scenarios, view=view)


def without_series(project: Project, indices: Collection[int]) -> Project:
    kept = [index for index in range(len(project.data)) if index not in indices]
    chosen = kept.index(project.chosen_series) if project.chosen_series in kept else None
    if project.cases not in [project.data[index] for index in kept]:
        chosen = NO_SERIES if kept else None
    return replace(project, data=tuple(project.data[i] for i in kept), chosen_series=chosen)


def infected_only(project: Project) -> View:
    """In every model, so that it holds when the model is changed."""
    view, models = project.view, every_model(project)
    others = {n for model in models for n in model.named("susceptible", "latent", "immune")}
    others -= {name for model in models for name in model.infectious}
    return replace(view, hidden_curves=tuple(sorted({*view.hidden_curves, *others})))
