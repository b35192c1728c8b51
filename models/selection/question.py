"""What the reader asks, where a table can be read in more than one way."""

from models.base.errors import InputError


class Question(InputError):
    """The table can be read in more than one way. `option` names what would settle it."""

    def __init__(
        self, reason: str, option: str = "", suggestion: object = None, or_else: str = ""
    ) -> None:
        super().__init__(reason)
        self.option = option
        self.or_else = or_else  # another option that would
        self.suggestion = suggestion  # only where a wrong guess would be plain to see


class AbsentError(Question):
    """The table lacks the sheet, column or row that was asked for."""


class NoFiguresError(InputError):
    """The series is there, but every cell of it is blank."""


class NoRateError(InputError):
    """Rates whose sentinels cannot be told. `counts` is the column that can still be added up."""

    def __init__(self, reason: str, counts: str) -> None:
        super().__init__(reason)
        self.counts = counts
