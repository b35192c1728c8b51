"""What every engine takes and gives."""

from collections.abc import Callable
from dataclasses import dataclass

from models.arrays import Array
from models.result import Field, Notice

# Called often with the share done. It may raise, to abandon the run.
Progress = Callable[[float], None]


@dataclass(frozen=True, eq=False)
class Run:
    """Unchecked output, one row a day."""

    people: Array  # one column a compartment
    new_infections: Array
    rt: Array | None
    growth_rate: float
    net_arrivals: Array | float = 0.0  # births less deaths so far
    field: Field | None = None
    notices: tuple[Notice, ...] = ()
