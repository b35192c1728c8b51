"""Failures that are told to the user in plain words, never as a traceback."""


class HayariError(Exception):
    """Its text is a whole, translated message."""


class InputError(HayariError):
    """A value that cannot be used. `field` is its path in the project file, if it has one."""

    def __init__(self, reason: str, field: str = "", in_a_file: str = "") -> None:
        """`reason` is for the form, which needs neither of the others."""
        super().__init__(f"{field}: {reason} {in_a_file}".strip() if field else reason)
        self.in_a_file = in_a_file
        self.reason = reason
        self.field = field


class SolveError(HayariError):
    """The run cannot be trusted, so it has no result."""
