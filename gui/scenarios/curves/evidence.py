"""What the time plots show besides the solved curves: the user's data, and uncertainty bands."""

from typing import TYPE_CHECKING

import numpy as np

from gui.plots.spec import Band, Line
from gui.style.theme import Theme
from models.base.arrays import Array
from models.base.i18n import _, cached_in_each_language
from models.declaring.declaration import Model
from models.planning.spread import Spread

if TYPE_CHECKING:
    from models.overview.observed import Observed
    from models.surveillance.cori import RtEstimate


def data_column(observed: "Observed", model: Model) -> str:
    """The column of a result beside which these data are drawn."""
    return model.infectious[0] if observed.counts.is_prevalence else "new_infections"


@cached_in_each_language
def data_lines(observed: "Observed", factor: float, theme: Theme) -> tuple[Line, ...]:
    is_averaged = observed.counts.lengths.max(initial=1) > 1
    name = _("Data, per day") if is_averaged else _("Data")
    colour, size = theme.colour("data"), 5 if len(observed.x) < 120 else 3.5
    lines = [Line(observed.x, observed.y * factor, colour, size, style="dots", name=name)]
    if len(observed.mean):
        lines.append(
            Line(observed.mean_days, observed.mean * factor, theme.text, 1.3, name=_("7-day mean"))
        )
    return tuple(lines)


@cached_in_each_language
def estimated_rt(
    rt: "RtEstimate | None", theme: Theme
) -> tuple[tuple[Line, ...], tuple[Band, ...]]:
    """Weak estimates are dashed and have no band, and their wild values do not set the axis."""
    colour = theme.colour("estimate")
    if rt is None:
        return (), ()

    def firm(values: Array) -> Array:
        return np.where(rt.is_weak, np.nan, values)

    lines = (
        Line(rt.days, rt.mean, colour, 1, (2, 2), name=_("Rt from the data"), sets_range=False),
        Line(rt.days, firm(rt.mean), colour, 1.8),
    )
    lower, upper = firm(rt.lower), firm(rt.upper)
    return lines, (Band(rt.days, lower, upper, colour, 0.25, _("95% interval"), sets_range=False),)


def spread_bands(spread: Spread, column: str, name: str, factor: float, colour: str) -> list[Band]:
    if column not in spread.bands:
        return []
    lowest, low, _median, high, highest = spread.bands[column] * factor
    return [
        Band(spread.days, lowest, highest, colour, 0.13, _("{name}, 90% band").format(name=name)),
        Band(spread.days, low, high, colour, 0.2),
    ]
