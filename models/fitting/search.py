"""Trust-region least squares (Branch, Coleman and Li, 1999), from several seeded starts."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import least_squares

from models.base.arrays import Array
from models.base.progress import Progress
from models.fitting import losses
from models.fitting.problem import Problem

_SCREENED_PER_INPUT = 12  # each costs one solve
_EXTRA_STARTS = 3  # against local minima; each costs a whole descent
_STEP = 1e-5  # for differences: well above the solver's noise


def starting_points(problem: Problem) -> list[Array]:
    """The scenario as it stands, and the best few of a seeded scatter over the usual ranges."""
    given = problem.point(np.array([quantity.read(problem.scenario) for quantity in problem.free]))
    usual = np.array([quantity.usual for quantity in problem.free], dtype=float)
    low, high = (np.clip(problem.point(edge), problem.low, problem.high) for edge in usual.T)
    shape = _SCREENED_PER_INPUT * len(low), len(low)
    scatter = np.random.default_rng(0).uniform(low, high, shape)
    target = np.log1p(problem.counts.values)
    ranked = sorted(
        scatter, key=lambda point: float(((np.log1p(problem.expected(point)) - target) ** 2).sum())
    )
    # The optimiser cannot move off a bound. The usual range sets the scale, as a limit may be vast.
    margin = 1e-3 * np.where(high > low, high - low, np.minimum(problem.high - problem.low, 1))
    return [
        np.clip(point, problem.low + margin, problem.high - margin)
        for point in (given, *ranked[:_EXTRA_STARTS])
    ]


def best_point(problem: Problem, progress: Progress) -> tuple[Array, float]:
    """Returns it with the negative binomial's spread, which is 0 for the other losses."""
    seen, is_spread = problem.counts.values, problem.loss == "negative-binomial"
    starts = starting_points(problem)

    def descend(start: Array, spread: float, done: float, tolerance: float) -> tuple[float, Array]:
        def residuals(point: Array) -> Array:
            progress(done)
            return losses.residuals(problem.loss, seen, problem.expected(point), spread)

        found = least_squares(
            residuals,
            start,
            jac=lambda point: jacobian(residuals, point, problem),
            bounds=(problem.low, problem.high),
            ftol=tolerance,
            xtol=tolerance,
            gtol=None,
            max_nfev=100,
        )
        return float(found.cost), found.x

    spread = 0.1 if is_spread else 0.0
    rough = [descend(start, spread, n / (len(starts) + 1), 1e-4) for n, start in enumerate(starts)]
    point = min(rough, key=lambda found: found[0])[1]
    for _round in range(3 if is_spread else 1):
        if is_spread:
            spread = losses.estimate_spread(seen, problem.expected(point), len(point))
        point = descend(point, spread, len(starts) / (len(starts) + 1), 1e-10)[1]
    return point, spread


def jacobian(function: Callable[[Array], Array], point: Array, problem: Problem) -> Array:
    """By central differences, or one-sided ones at a bound."""
    columns = []
    for step in np.eye(len(point)) * _STEP:
        below, above = np.maximum(point - step, problem.low), np.minimum(point + step, problem.high)
        columns.append((function(above) - function(below)) / (above - below).sum())
    return np.column_stack(columns)
