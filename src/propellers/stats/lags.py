"""How far simulated tracks wander against the lag, with intervals that hold out to long lags."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from propellers.stats.kicks import bootstrap_block

LEAST_WINDOWS = 4  # of one lag, laid end to end over all the tracks


@dataclass(frozen=True)
class LagCurve:
    """The mean square change over each lag, divided by the lag. It is flat for a random walk."""

    record_tag = "lag_curve"

    lag_per_omega: np.ndarray
    diffusivity_m2_s: np.ndarray
    low_m2_s: np.ndarray  # the 95% interval
    high_m2_s: np.ndarray
    relative_error: np.ndarray


def longest_lag(tracks: Sequence[np.ndarray]) -> int:
    lengths = [len(track) for track in tracks]
    return max(1, min(max(lengths) // 2, sum(lengths) // LEAST_WINDOWS))


def lag_curve(tracks_m: Sequence[np.ndarray], sample_s: float, lags: Sequence[int]) -> LagCurve:
    """Pool evenly sampled tracks. Each mean square is taken to be a scaled χ² variable."""
    means, variances = np.transpose([_mean_square(tracks_m, lag) for lag in lags])
    diffusivity = means / (np.array(lags) * sample_s)
    degrees_of_freedom = 2 / variances
    low, high = (
        diffusivity * degrees_of_freedom / scipy.special.chdtri(degrees_of_freedom, p)
        for p in (0.025, 0.975)
    )
    return LagCurve(np.array(lags), diffusivity, low, high, np.sqrt(variances))


def unbiased_log(
    mean_square: ArrayLike, relative_error: ArrayLike
) -> tuple[np.ndarray, np.ndarray]:
    """Its logarithm and that one's error. A noisy mean square's own logarithm is too low."""
    shape = 1 / np.square(relative_error)  # of the gamma distribution
    bias = scipy.special.digamma(shape) - np.log(shape)
    return np.log(mean_square) - bias, np.sqrt(scipy.special.polygamma(1, shape))


def _mean_square(tracks: Sequence[np.ndarray], lag: int) -> tuple[float, float]:
    """The mean square change, and its relative variance."""
    squares = np.concatenate([(track[lag:] - track[:-lag]) ** 2 for track in tracks])
    count, mean = len(squares), float(squares.mean())
    # What a Gaussian walk gives, with windows that overlap. One window alone gives 2.
    of_walk = min(2.0, 2 * (2 * lag**2 + 1) / (3 * lag * count))
    # Heavy tails or slow changes give more, which the means of long blocks reveal.
    block = bootstrap_block(count, lag)
    block_means = scipy.ndimage.uniform_filter1d(squares, block, mode="wrap")
    return mean, max(of_walk, float(block_means.var()) * block / (count - block or 1) / mean**2)
