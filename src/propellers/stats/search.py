"""Minimising a deviance for many series at once, as a bootstrap needs."""

from collections.abc import Callable

import numpy as np

# From the indices of some series, and a row of trial points for each, to the deviance at each.
Deviance = Callable[[np.ndarray, np.ndarray], np.ndarray]

_SHRINK = 6.0
_HALVINGS = 7
_SETTLED = 1e-4  # in deviance: a search ends with the step that gains less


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
    best, step = start.copy(), np.full(len(start), grid[1] - grid[0])
    rows = everything = np.arange(len(start))
    for done in range(rounds):
        centre = np.clip(best[rows], grid[0] + step, grid[-1] - step)
        trials = deviance(rows, centre[:, None] + np.outer(step, [-1, 0, 1]))
        # A sum of squares is a parabola near a sharp minimum, where its logarithm is not.
        left, middle, right = np.expm1((trials - trials[:, [1]]) / degrees_of_freedom).T
        curvature = left - 2 * middle + right
        shift = np.clip((left - right) / np.maximum(2 * curvature, 1e-200), -1, 1)
        best[rows] = centre + step * shift
        # Close in only on a minimum that is bracketed, or that lies at an end of the grid.
        at_end = np.minimum(best[rows] - grid[0], grid[-1] - best[rows]) < 1e-3 * step
        is_bracketed = np.abs(shift) < 1
        gain = degrees_of_freedom * curvature * shift**2 / 2
        goes_on = ~is_bracketed | (gain > _SETTLED) | (done == 0)
        rows, step = rows[goes_on], np.where(is_bracketed | at_end, step / _SHRINK, step)[goes_on]
        if not len(rows):
            break
    return best, deviance(everything, best[:, None])[:, 0]


def minimise(
    deviance: Deviance, count: int, grid: np.ndarray, degrees_of_freedom: int, rounds: int = 3
) -> tuple[np.ndarray, np.ndarray]:
    """The global minimum for each of `count` series: the best point of the grid, polished."""
    scanned = deviance(np.arange(count), np.tile(grid, (count, 1)))
    return polish(deviance, grid[scanned.argmin(axis=1)], grid, degrees_of_freedom, rounds)


def plausible_range(
    deviance: Callable[[np.ndarray], np.ndarray], grid: np.ndarray, best: float, limit: float
) -> tuple[float, float]:
    """Two points, within the evenly spaced `grid`, that bracket every deviance below `limit`."""
    # A long series pins its best point far more tightly than the grid can show.
    near = best + np.outer([-1, 1], (grid[1] - grid[0]) * 0.5 ** np.arange(1, 1 + _HALVINGS))
    trials = np.unique(np.clip([best, *near.ravel(), *grid], grid[0], grid[-1]))
    found = deviance(trials)
    inside = np.flatnonzero(found <= max(limit, found.min()))
    return trials[max(inside[0] - 1, 0)], trials[min(inside[-1] + 1, len(trials) - 1)]
