import pytest
from msgspec.structs import replace

from models.catalog.diseases import DISEASES
from models.reports.findings import about_beds
from tests.helpers import cut, isshiki


def figures_of(user, scenario):
    user.open(scenario)
    user.finish_jobs()
    peak, total, *_others, beds = user.window.centre.figures.figures
    return peak, total, beds


@pytest.mark.parametrize("beds", [None, 1])
@pytest.mark.parametrize(("periods", "days"), [((), 25), ((cut(25, 200, 0.5),), 150)])
def test_the_figures_of_a_wave_that_is_not_over_are_only_a_floor(user, periods, days, beds):
    fields = {
        "population": 10**6,
        "initial": {"I": 100},
        "parameters": {"beta": 0.35, "gamma": 0.2},
    }
    fields["burden"] = replace(DISEASES["covid-19"].burden, hospitalised=0.5, beds=beds)
    peak, *floors = figures_of(user, isshiki(*periods, days=days, **fields))
    assert peak.caption.startswith("Highest so far")
    assert [figure.value[0] for figure in floors] == ["≥", "≥"]
    assert "Up to" not in about_beds(user.workspace.solver.solution.result)

    peak, *wholes = figures_of(user, isshiki(*periods, days=900, **fields))
    assert peak.caption.startswith("Peak")
    assert all(figure.value[0].isdigit() for figure in wholes)
