"""A fit with its 95% Wald intervals, and plain words on how far to trust it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace
from scipy.special import stdtrit

from models.adjustable.inputs import is_logarithmic, with_inputs
from models.base.arrays import Array
from models.base.errors import InputError
from models.base.i18n import _
from models.base.numbers import percent, plain
from models.base.progress import Progress, unwatched
from models.catalog import model_of
from models.fitting import losses
from models.fitting.problem import FitRequest, Problem
from models.fitting.search import best_point, jacobian
from models.project.scenario import FittedSpread, Scenario
from models.project.series import Counts
from models.solving.result import Notice
from models.solving.single import solve

_IMPLAUSIBLE_R0 = 30  # measles is about 15
_CONFOUNDED = 0.98  # the correlation from which two estimates move as one


class Estimate(NamedTuple):
    value: float
    lower: float
    upper: float


@dataclass(frozen=True, eq=False)
class Fit:
    request: FitRequest
    loss: str
    estimates: dict[str, Estimate]
    spread: FittedSpread
    counts: Counts
    expected: Array
    residuals: Array  # in standard deviations
    notices: tuple[Notice, ...]

    def applied_to(self, scenario: Scenario) -> Scenario:
        values = {key: estimate.value for key, estimate in self.estimates.items()}
        ranges = {key: span for key, span in scenario.ranges.items() if key not in values}
        return replace(with_inputs(scenario, values), fitted=self.spread, ranges=ranges)


def fit(request: FitRequest, progress: Progress = unwatched) -> Fit:
    problem = Problem(request)
    with np.errstate(all="ignore"):
        point, spread = best_point(problem, progress)
        solve(with_inputs(problem.scenario, problem.values(point)))  # if even this fails, say why
        seen, expected = problem.counts.values, problem.expected(point)
        deviation = np.sqrt(losses.variance(problem.loss, expected, spread))
        misses = (seen - expected) / deviation
        freedom = len(seen) - len(point)
        scatter = float((misses**2).sum()) / freedom
        slopes = jacobian(problem.expected, point, problem) / deviation[:, None]
        _check_visible(problem, slopes)
        covariance = _covariance(slopes, misses, scatter, problem.loss)

    reach = stdtrit(freedom, 0.975) * np.sqrt(np.diag(covariance))
    edges = (point, np.maximum(point - reach, problem.low), np.minimum(point + reach, problem.high))
    value, lower, upper = map(problem.values, edges)
    estimates = {key: Estimate(value[key], lower[key], upper[key]) for key in problem.keys}
    notices = (
        *_about_the_match(problem, expected, scatter),
        *_about_the_values(problem, point, covariance, reach),
    )
    return Fit(
        request=request,
        loss=problem.loss,
        estimates=estimates,
        spread=FittedSpread(inputs=problem.keys, covariance=tuple(map(tuple, covariance.tolist()))),
        counts=problem.counts,
        expected=expected,
        residuals=misses / (np.sqrt(scatter) or 1.0),
        notices=notices,
    )


def _check_visible(problem: Problem, slopes: Array) -> None:
    """Or the search would leave a random value in its place, such as for a measure yet to come."""
    for quantity, column in zip(problem.free, slopes.T, strict=True):
        if np.abs(column).max() <= 1e-6 * np.abs(slopes).max():
            reason = _("“{name}” has no effect on these counts, so it cannot be fitted.")
            raise InputError(reason.format(name=quantity.title))


def _covariance(slopes: Array, misses: Array, scatter: float, loss: str) -> Array:
    # The ridge gives a direction that the data cannot see a vast variance, rather than none.
    information = slopes.T @ slopes
    inverse = np.linalg.inv(information + np.diag(1e-10 * np.diag(information) + 1e-8))
    if loss == "least-squares":
        # Large counts scatter more than small ones, so use HC3 (MacKinnon and White, 1985).
        leverage = np.minimum(np.einsum("ij,jk,ik->i", slopes, inverse, slopes), 0.9)
        influence = (slopes * (misses / (1 - leverage))[:, None]) @ inverse
        unseen = np.diag(1e6 * (np.diag(inverse) * np.diag(information) > 1e8))
        return np.asarray(influence.T @ influence + unseen)
    return np.asarray((inverse + inverse.T) / 2 * (max(1.0, scatter) if loss == "poisson" else 1.0))


def _about_the_match(problem: Problem, expected: Array, scatter: float) -> Iterator[Notice]:
    seen = problem.counts.values
    missed = float(np.abs(seen - expected).sum() / seen.sum())
    # A weekly rhythm or chance cancels out over a few counts. A wrong shape does not.
    by_week = len(seen) >= 28 and problem.counts.lengths.max() == 1
    blocks = np.arange(0, len(seen), 7 if by_week else 1)
    errors, totals = np.add.reduceat(seen - expected, blocks), np.add.reduceat(seen, blocks)
    if np.abs(errors).sum() > 0.2 * seen.sum() + np.sqrt(totals).sum():
        message = _(
            "The fit is poor: it misses the counts by {share} on average. Choose fewer days, add "
            "the measures that were in force, or free more values. Reports lag infections, so "
            "a measure may need to build up over some days."
        )
        yield Notice("poor_fit", message.format(share=percent(missed, 2)))
    if problem.loss == "poisson" and scatter > 3:
        message = _(
            "The counts scatter more than Poisson allows, so the intervals were widened. "
            "Try the negative binomial."
        )
        yield Notice("overdispersed", message)


def _about_the_values(
    problem: Problem, point: Array, covariance: Array, reach: Array
) -> Iterator[Notice]:
    names = [quantity.title for quantity in problem.free]
    deviations = np.sqrt(np.diag(covariance))
    # Logarithms and shares have a scale of their own. A parameter's value is set against itself.
    scales = [
        1.0 if is_logarithmic(key) or each.unit == "%" else max(abs(value), 1e-3 * each.usual[1])
        for key, each, value in zip(problem.keys, problem.free, point, strict=True)
    ]
    reach, room = reach / scales, np.minimum(point - problem.low, problem.high - point) / scales
    is_loose = [
        r > (np.log(3) if is_logarithmic(key) else 0.5)
        for key, r in zip(problem.keys, reach, strict=True)
    ]
    for index, name in enumerate(names):
        if room[index] < 1e-3:
            message = _(
                "“{name}” ended at the edge of what is allowed, so it is not a real estimate."
            )
            yield Notice("on_bound", message.format(name=name))
        is_tied = np.abs(covariance[index]) > _CONFOUNDED * deviations[index] * deviations
        twins = [other for other in np.flatnonzero(is_tied).tolist() if other != index]
        if twins and twins[0] > index and max(reach[index], reach[twins[0]]) > 0.2:
            message = _(
                "The data cannot tell “{one}” from “{other}”. Fix one of them from what you know."
            )
            yield Notice("confounded", message.format(one=name, other=names[twins[0]]))
        elif is_loose[index] and not twins:
            yield Notice("undetermined", _("The data say little about “{name}”.").format(name=name))
    fitted = with_inputs(problem.scenario, problem.values(point))
    if (r0 := model_of(fitted).r0(fitted.numbers) or 0) > _IMPLAUSIBLE_R0:
        message = _("An R₀ of {r0} is beyond any known infection, however close the curve looks.")
        yield Notice("implausible", message.format(r0=plain(r0, 3)))
