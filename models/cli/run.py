"""hayari run."""

from argparse import Namespace
from collections.abc import Callable

from msgspec.structs import replace

from models.analysis.summary import summary_fields
from models.cli.output import check_targets, deliver, json_bytes, tell
from models.errors import InputError
from models.files.project_file import load_project
from models.files.tables import encode_table, result_table
from models.scenario import Project, Scenario
from models.solution import Solution
from models.solve_project import solve_project
from models.text.i18n import _


def run(arguments: Namespace, draw_png: Callable[[Solution], bytes]) -> None:
    targets = {
        kind: path
        for kind in ("csv", "png", "summary")
        if (path := getattr(arguments, kind)) is not None
    }
    targets = targets or {"summary": "-"}
    check_targets(targets.values(), arguments.file)
    project = load_project(arguments.file)
    solution = solve_project(
        replace(project, scenarios=(named_scenario(project, arguments.scenario),))
    )
    makers: dict[str, Callable[[], bytes]] = {
        "csv": lambda: encode_table(result_table(solution.result)),
        "png": lambda: draw_png(solution),
        "summary": lambda: json_bytes(summary_fields(solution.result)),
    }
    deliver([(path, makers[kind]()) for kind, path in targets.items()])
    for notice in solution.result.notices:
        tell(notice.message)


def named_scenario(project: Project, name: str | None) -> Scenario:
    """The first, if no name is given."""
    for scenario in project.scenarios:
        if name in (None, scenario.name):
            return scenario
    reason = _("“{name}” is unknown. Choose from: {known}.")
    raise InputError(
        reason.format(name=name, known=", ".join(s.name for s in project.scenarios)), "--scenario"
    )
