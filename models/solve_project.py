"""Solves the scenarios of a project that are on show."""

from models.analysis.overlays import overlay
from models.engines.run import Progress
from models.errors import SolveError
from models.result import Result
from models.scenario import Project
from models.solution import Solution
from models.solve import solve
from models.text.i18n import language


def solve_project(
    project: Project,
    current: int = 0,
    earlier: Solution | None = None,
    progress: Progress = lambda _share: None,
) -> Solution:
    """Scenarios that are unchanged since `earlier` are not solved again."""
    known = {r.scenario.name: r for r in earlier.results.values()} if earlier else {}
    results: dict[int, Result] = {}
    for index, scenario in enumerate(project.scenarios):
        if index != current and not scenario.visible:
            continue
        result = known.get(scenario.name)
        try:
            results[index] = (
                result if result and result.scenario == scenario else solve(scenario, progress)
            )
        except SolveError as error:
            raise SolveError(f"{scenario.name}: {error}") from error
    overlays = {name: overlay(name, results[current]) for name in project.view.overlays}
    observed = None
    if project.cases:
        from models.observed import observe  # it needs more of SciPy than the first curve does

        observed = observe(
            project.cases, project.scenarios[current].start_date, project.rt, language()
        )
    return Solution(project, current, results, overlays, observed)
