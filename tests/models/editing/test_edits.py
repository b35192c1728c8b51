from datetime import date

import pytest
from msgspec.structs import replace

from models.catalog import MODELS
from models.catalog.countries import ages_of
from models.catalog.own_models import new_model
from models.editing import arrows
from models.editing.age_edits import with_ages
from models.editing.model_change import with_model
from models.editing.own_model_edits import with_compartment, with_edited_model
from models.editing.own_models_kept import with_copy_of_model
from models.editing.scenario_edits import with_start_date
from models.project.scenario import Project
from models.project.starting import usual_burden
from models.solving.single import solve
from tests.helpers import cut, isshiki, reference


def test_moving_the_start_date_leaves_periods_on_their_dates():
    dated = with_start_date(isshiki(cut(20, 60, 0.8)), date(2020, 3, 18))
    assert dated.interventions == (cut(20, 60, 0.8),)
    assert with_start_date(dated, date(2020, 4, 17)).interventions == (cut(-10, 30, 0.8),)


@pytest.mark.parametrize("source", MODELS)
def test_any_model_switches_to_any_other_and_keeps_its_periods(source):
    before = with_model(isshiki(cut(2, 5, 0.5), days=10, initial={"I": 600}), MODELS[source])
    for model in MODELS.values():
        assert solve(with_model(before, model)).scenario.interventions == before.interventions


def test_switching_keeps_the_parameters_that_apply():
    switched = with_model(reference("seirs"), MODELS["sirs"])
    assert switched.parameters == reference("sirs").parameters | {"beta": 0.5, "gamma": 0.2}
    assert switched.initial == {"I": 10}
    assert with_model(isshiki(), MODELS["royama"]).parameters == pytest.approx(
        {"contacts": 0.2, "p_infect": 1, "p_recover": 0.04}
    )


@pytest.mark.parametrize("ends", [(None, "S"), (None, "I"), ("S", "I"), ("I", "S"), ("I", None)])
def test_an_arrow_reads_back_in_the_wording_that_was_chosen(ends):
    own = arrows.with_arrow(new_model(), *ends)
    last = len(own.flows) - 1
    for kind in arrows.wordings_for(own, last).keys() - {arrows.FORMULA}:
        assert arrows.wording_of(arrows.with_wording(own, last, kind), last).kind == kind


def test_switching_keeps_the_immune_and_leaves_someone_infected():
    assert with_model(isshiki(initial={"I": 100, "R": 600}), MODELS["hidden"]).initial["R"] == 600
    latent = replace(reference("seirs"), initial={"E": 100})
    assert with_model(latent, MODELS["sir"]).initial == {"I": 100}


@pytest.mark.parametrize(
    "edit",
    [
        lambda own: arrows.with_wording(own, 1, arrows.DAILY_SHARE),
        lambda own: arrows.with_capacity(own, 1, is_limited=True),
        lambda own: arrows.with_wording(own, 2, arrows.DAYS),
    ],
)
def test_a_share_of_another_arrow_stays_that_share(edit):
    project = with_copy_of_model(Project(scenarios=(isshiki(days=1000),)), 0)
    own = project.models[0]
    for index in (2, 3):
        own = with_compartment(own, "removed")
        own = arrows.with_arrow(own, "I", last := own.compartment_names[-1])
        own = arrows.with_wording(own, index, f"{arrows.SHARE_OF}1")
    edited = edit(own)
    assert arrows.wording_of(edited, 3).kind == f"{arrows.SHARE_OF}1"
    people = solve(with_edited_model(project, edited).scenarios[0]).compartments
    assert people[last][-1] / (people[last][-1] + people["R"][-1]) == pytest.approx(0.3)
    limited = arrows.with_capacity(own, 1, is_limited=True)
    assert arrows.with_capacity(limited, 1, is_limited=False).flows == own.flows


def test_a_share_whose_other_arrow_was_typed_over_is_a_formula():
    (sir,) = with_copy_of_model(Project(scenarios=(isshiki(),)), 0).models
    own = arrows.with_arrow(sir, "I", "S")
    own = arrows.with_wording(own, 2, f"{arrows.SHARE_OF}1")
    own = arrows.with_rate(own, 1, own.flows[1].rate + " / 2")
    assert arrows.wording_of(own, 2).kind == arrows.FORMULA


def test_no_share_of_a_share_is_offered():
    (own,) = with_copy_of_model(Project(scenarios=(isshiki(),)), 0).models
    own = arrows.with_arrow(arrows.with_arrow(own, "I", "S"), "I", None)
    own = arrows.with_wording(own, 2, f"{arrows.SHARE_OF}1")
    offered = [
        [k[-1] for k in arrows.wordings_for(own, n) if arrows.SHARE_OF in k] for n in (1, 2, 3)
    ]
    assert offered == [[], ["1", "3"], ["1"]]


def test_joining_the_ages_keeps_the_deaths():
    burden = replace(usual_burden(1e6), symptomatic=(0.2, 0.5, 0.8), fatality=(1e-4, 0.005, 0.08))
    fields = {"population": 1e6, "days": 600, "parameters": {"beta": 0.4, "gamma": 0.2}}
    split = Project(scenarios=(isshiki(ages=ages_of("JP"), burden=burden, **fields),))
    before, after = (solve(each.scenarios[0]) for each in (split, with_ages(split, 0, None)))
    assert after.burden["new_deaths"].sum() == pytest.approx(
        before.burden["new_deaths"].sum(), 0.01
    )
