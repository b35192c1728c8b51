"""What is to be fitted, and what the model expects for any values of it."""

import math
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from models.adjustable.inputs import inputs, is_logarithmic, strength_key, with_inputs
from models.adjustable.quantities import Quantity
from models.base.arrays import Array
from models.base.errors import HayariError, InputError
from models.base.i18n import N_, _
from models.catalog import model_of
from models.checking.limits import MOST_DAYS
from models.project.scenario import Scenario
from models.project.series import Counts, Series, counts_of
from models.solving.result import Result
from models.solving.single import solve

LOSSES = {
    "negative-binomial": N_("Negative binomial"),
    "poisson": N_("Poisson"),
    "least-squares": N_("Least squares"),
}
_BEYOND_USUAL = 100  # how many times past a slider's range a fit may go


@dataclass(frozen=True)
class FitRequest:
    scenario: Scenario
    series: Series
    free: tuple[str, ...]  # keys of `inputs`
    loss: str = ""  # chosen to suit the data, unless given
    first_day: float = 0
    last_day: float = math.inf


def default_loss(counts: Counts) -> str:
    """Reports scatter more than Poisson counts do. Rates and bed counts are neither."""
    are_counts = not counts.is_prevalence and bool((counts.values % 1 == 0).all())
    return "negative-binomial" if are_counts else "least-squares"


def fittable(scenario: Scenario, days: tuple[int, int], *, restarts: bool) -> dict[str, str]:
    """Key → label, of what is worth offering for a fit to these days."""
    model, known = model_of(scenario), inputs(scenario)
    first = days[0] if restarts else 0
    unseen = {
        strength_key(index)
        for index, period in enumerate(scenario.interventions)
        if model.why_inactive(period)
        or period.start > days[1]
        or (period.end is not None and period.end <= first)
    }
    # In mid-outbreak, some are already exposed.
    exposed = {f"initial.{name}" for name in model.named("latent") if first}
    return {
        key: q.title
        for key, q in known.items()
        if (q.basic and key not in unseen) or key in exposed
    }


def expected_counts(result: Result, counts: Counts) -> Array:
    days = counts.days.astype(int)
    if counts.is_prevalence:
        expected = result.infectious[days]
    else:
        edges = np.column_stack((days, days + counts.lengths.astype(int))).ravel()
        expected = np.add.reduceat(np.append(result.new_infections, 0.0), edges)[::2]
    return np.asarray(expected * result.scenario.reported)


class Problem:
    """A point has one coordinate for each free input."""

    def __init__(self, request: FitRequest) -> None:
        scenario, self.keys = request.scenario, request.free
        if scenario.history:
            raise InputError(
                _("This scenario already follows its data, so there is nothing to fit.")
            )
        self.inputs = inputs(scenario)
        self.free = [self.inputs[key] for key in self.keys]
        _check_distinct(self.free)
        first, last = max(0, request.first_day), min(request.last_day, MOST_DAYS)
        self.counts = counts_of(request.series, scenario.start_date).between(first, last)
        if len(self.counts.days) <= len(self.keys) or not self.counts.values.any():
            reason = _(
                "Too few data to fit: {count} usable counts lie in the chosen days, from day 0 on."
            )
            raise InputError(reason.format(count=np.count_nonzero(self.counts.values)))
        self.loss = request.loss or default_loss(self.counts)
        self.scenario = replace(
            scenario,
            days=max(1, int((self.counts.days + self.counts.lengths).max()) - 1),
            burden=None,
        )
        self._logarithmic = np.array([is_logarithmic(key) for key in self.keys])
        self.low, self.high = (
            self.point(np.array(edge)) for edge in zip(*map(self._bounds, self.free), strict=True)
        )

    def point(self, values: Array) -> Array:
        return np.where(self._logarithmic, np.log(np.maximum(values, 1e-300)), values)

    def values(self, point: Array) -> dict[str, float]:
        values = np.exp(point, out=point.astype(float), where=self._logarithmic).tolist()
        return {
            q.key: min(max(v, q.limits[0]), q.limits[1])
            for q, v in zip(self.free, values, strict=True)
        }

    def expected(self, point: Array) -> Array:
        try:
            result = solve(with_inputs(self.scenario, self.values(point), self.inputs))
        except HayariError:  # outside what the model allows: as bad a fit as there can be
            return np.full(len(self.counts.days), 1e30)
        return np.minimum(expected_counts(result, self.counts), 1e30)

    def _bounds(self, quantity: Quantity) -> tuple[float, float]:
        low, high = quantity.limits
        if is_logarithmic(quantity.key):
            low = max(low, (quantity.usual[0] or 0.01) / _BEYOND_USUAL)
            high = min(high, quantity.usual[1] * _BEYOND_USUAL)
        if quantity.key.startswith("initial"):  # some must be left to be susceptible
            high = min(high, 0.99 * self.scenario.population)
        return low, high


def _check_distinct(free: list[Quantity]) -> None:
    if not free:
        raise InputError(_("Choose at least one value to fit."))
    by_field: dict[str, Quantity] = {}
    for quantity in free:
        if quantity.field in by_field:
            reason = _("“{one}” and “{other}” are the same number. Fit only one of them.")
            raise InputError(
                reason.format(one=by_field[quantity.field].title, other=quantity.title)
            )
        by_field[quantity.field] = quantity
