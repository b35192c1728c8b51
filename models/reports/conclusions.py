"""What a briefing or a workbook says about the current scenario, in order."""

from collections.abc import Iterator

from models.base.i18n import _
from models.overview.solution import Solution
from models.planning.chance import Chances
from models.planning.comparison import counted
from models.planning.exits import exit_of
from models.planning.spread import Spread
from models.reports import findings
from models.reports.chance_findings import about_chance
from models.reports.data_findings import about_latest_rt
from models.reports.history_findings import about_reports


def main_findings(
    solution: Solution, spread: Spread | None, chances: Chances | None
) -> Iterator[str]:
    scenario, result = solution.scenario, counted(solution)
    if chances:
        yield about_chance(chances)
    if result.reports is not None:
        yield about_reports(result)
    peak = findings.about_peak(result)
    yield _("On the smooth curve: {finding}").format(finding=peak) if chances else peak
    if scenario.burden:
        yield findings.about_beds(result)
    for period in solution.model.measures(scenario)[:4]:
        if exit_of(solution.result, period):  # as on the timeline
            yield findings.about_period(solution.result, period)
    if spread:
        yield f"{findings.about_spread(spread)} {findings.about_bands(spread)}".strip()
    if solution.observed and solution.observed.rt:
        yield about_latest_rt(solution.observed)
