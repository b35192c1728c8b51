"""The command line's grammar. It is public: add to it, but never take away."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import NoReturn

from models import VERSION
from models.errors import HayariError
from models.text.i18n import _


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise HayariError(f"{message} (see {self.prog} --help)")


def parse_arguments(words: list[str]) -> Namespace:
    """`command` is "window" when the first word is not a command."""
    parser = _Parser(
        prog="hayari",
        usage="hayari [FILE]\n       hayari COMMAND ...",
        description=_("Explore epidemics. With no command, opens the window."),
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"Hayari {VERSION}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", prog="hayari")

    def command(name: str, summary: str) -> ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    run = command("run", _("Solve a scenario. A PATH of - is standard output."))
    _add_project(run)
    run.add_argument("--csv", metavar="PATH", help=_("the daily numbers"))
    run.add_argument("--png", metavar="PATH", help=_("a picture for a slide"))
    run.add_argument("--summary", metavar="PATH", help=_("the key figures as JSON (the default)"))

    command("self-test", _("Check that this installation works."))

    if not words or (
        len(words) == 1 and words[0] not in commands.choices and not words[0].startswith("-")
    ):
        return Namespace(command="window", file=Path(words[0]) if words else None)
    return parser.parse_args(words)


def _add_project(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help=_("a .hayari project"))
    parser.add_argument("--scenario", metavar="NAME", help=_("the first, unless given"))
