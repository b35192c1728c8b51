"""The tables that the import dialog holds, and which of their series it shows."""

from collections.abc import Sequence
from contextlib import suppress

from msgspec.structs import replace

from models.base.errors import InputError
from models.base.i18n import _
from models.project.scenario import Project
from models.project.series import Series
from models.project.table import PLACE, Table
from models.project.table_options import OWN_SENTINELS
from models.selection.measures import SENTINELS
from models.selection.on_show import choices, first_to_show, settled_view, shown_series
from models.selection.redescribing import described_as, divided_by


class TablePreview:
    OPTIONS = (PLACE, "subject", "meaning", "unit", "kind", "per")

    def __init__(self) -> None:
        self.project = Project(scenarios=())
        self._shown: tuple[Series, ...] = ()
        self._index = 0
        self._as_read: tuple[Table, ...] = ()
        self._said: list[tuple[Series, str, str]] = []  # it holds if the files are read again

    @property
    def tables(self) -> tuple[Table, ...]:
        return self.project.tables

    @property
    def series(self) -> Series | None:
        return self._shown[min(self._index, len(self._shown) - 1)] if self._shown else None

    @property
    def settled(self) -> set[str]:
        return {option for _series, option, _value in self._said}

    def show_tables(self, tables: Sequence[Table]) -> None:
        self._as_read = tuple(tables)
        self._say_again(self._said)
        self._shown = shown_series(self.project)
        self._index = self._index or first_to_show(self._shown)

    def change(self, option: str, value: str) -> None:
        if option == "subject":
            self._index = int(value)
            return
        before, said = self.project, self._said
        if option == PLACE:
            self.project = replace(before, view=replace(before.view, place=value))
        elif self.series:
            said = [*said, (self.series, option, value)]
            if option == "per":  # a unit that was given is not that of the new quotient
                said = [each for each in said if not _is_rate_of(self.series, *each)]
                self._say_again(said)
            else:
                self._redescribe(*said[-1])
        if shown := shown_series(self.project):
            self._shown, self._said = shown, said
        else:  # such as days that are called weeks
            self.project = before

    def value(self, option: str) -> str:
        series = self.series
        if series is None:
            return ""
        values = {
            PLACE: settled_view(self.project).place,
            "subject": str(self._shown.index(series)),
            "meaning": series.role,
            "per": next(t.read_with.per for t in self.tables if t.name == series.table),
        }
        return values[option] if option in values else str(getattr(series, option))

    def options(self, option: str) -> dict[str, str]:
        if option == PLACE:
            return choices(self.project, PLACE)
        if option == "subject":
            return {str(index): series.subject for index, series in enumerate(self._shown)}
        columns = [
            n for t in self.tables if self.series and t.name == self.series.table for n in t.columns
        ]
        sentinels = [*filter(SENTINELS.search, columns)]
        own = {OWN_SENTINELS: _("Each disease's own sentinels")} if len(sentinels) > 1 else {}
        return {"": _("(nothing)")} | own | {name: name for name in (*sentinels, *columns)}

    @property
    def has_sentinels(self) -> bool:
        return any(SENTINELS.search(name) for table in self.tables for name in table.columns)

    def _say_again(self, said: Sequence[tuple[Series, str, str]]) -> None:
        self.project = replace(self.project, tables=self._as_read)
        for each in said:
            with suppress(InputError):
                self._redescribe(*each)

    def _redescribe(self, series: Series, option: str, value: str) -> None:
        def changed(table: Table) -> Table:
            if option == "per":
                return divided_by(table, value)
            return described_as(table, series, option, value)

        tables = (changed(each) if each.name == series.table else each for each in self.tables)
        self.project = replace(self.project, tables=tuple(tables))


def _is_rate_of(shown: Series, series: Series, option: str, value: str) -> bool:
    return option == "unit" and value != "people" and series.table == shown.table
