"""Minimising a deviance for many series at once, as a bootstrap needs."""

from collections.abc import Callable

import numpy as np

# From trial points, one row for each series, to the deviance at each.
Deviance = Callable[[np.ndarray], np.ndarray]

_SHRINK = 6.0


def polish(
    deviance: Deviance,
    start: np.ndarray,
    grid: np.ndarray,
    degrees_of_freedom: int,
    rounds: int = 3,
) -> tuple[np.ndarray, np.ndarray]:
    """The minimum near each start, and its deviance, by parabolas through ever closer points.

    The search stays within the evenly spaced `grid`, and begins with its spacing.
    """
    best, step = start, np.full(len(start), grid[1] - grid[0])
    for _ in range(rounds):
        centre = np.clip(best, grid[0] + step, grid[-1] - step)
        trials = deviance(centre[:, None] + np.outer(step, [-1, 0, 1]))
        # A sum of squares is a parabola near a sharp minimum, where its logarithm is not.
        left, middle, right = np.expm1((trials - trials[:, [1]]) / degrees_of_freedom).T
        curvature = left - 2 * middle + right
        shift = (left - right) / np.maximum(2 * curvature, 1e-200)
        best = centre + step * np.clip(shift, -1, 1)
        # Close in only on a minimum that is bracketed, or that lies at an end of the grid.
        at_end = np.minimum(best - grid[0], grid[-1] - best) < 1e-3 * step
        step = np.where((np.abs(shift) < 1) | at_end, step / _SHRINK, step)
    return best, deviance(best[:, None])[:, 0]


def minimise(
    deviance: Deviance, count: int, grid: np.ndarray, degrees_of_freedom: int, rounds: int = 3
) -> tuple[np.ndarray, np.ndarray]:
    """The global minimum for each of `count` series: the best point of the grid, polished."""
    scanned = deviance(np.tile(grid, (count, 1)))
    return polish(deviance, grid[scanned.argmin(axis=1)], grid, degrees_of_freedom, rounds)


def plausible_range(
    deviance: Callable[[np.ndarray], np.ndarray],
    grid: np.ndarray,
    best: float,
    limit: float,
    halvings: int = 9,
) -> tuple[float, float]:
    """Two points, within the evenly spaced `grid`, that bracket every deviance below `limit`."""
    # A long series pins its best point far more tightly than the grid can show.
    near = best + np.outer([-1, 1], (grid[1] - grid[0]) * 0.5 ** np.arange(1, 1 + halvings))
    trials = np.unique(np.clip([best, *near.ravel(), *grid], grid[0], grid[-1]))
    found = deviance(trials)
    inside = np.flatnonzero(found <= max(limit, found.min()))
    return trials[max(inside[0] - 1, 0)], trials[min(inside[-1] + 1, len(trials) - 1)]
