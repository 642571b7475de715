"""The size of a moonlet's kicks, with an error that allows for correlation."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy  # loads scipy.stats, which is slow, only when it is used

MIN_KICKS = 10
_SHAPIRO_LIMIT = 5000  # scipy's p-value is not accurate for more


@dataclass(frozen=True)
class KickDistribution:
    """Changes of semimajor axis between successive samples, against a Gaussian."""

    record_tag = "kick_distribution"

    sorted_kicks_m: np.ndarray
    gaussian_quantiles: np.ndarray
    cumulative_fraction: np.ndarray
    width_m: float  # the characteristic kick
    width_error_m: float  # one standard deviation
    mean_m: float
    rms_m: float
    lag1_correlation: float
    excess_kurtosis: float
    p_gaussian: float  # Shapiro-Wilk, on evenly thinned kicks if there are over 5000


def plotting_positions(count: int) -> np.ndarray:
    """The cumulative fraction at which each of `count` sorted values is drawn."""
    return (np.arange(count) + 0.5) / count


def _quantile_slope(kicks: np.ndarray, quantiles: np.ndarray) -> float:
    """The paper's measure: the slope of the sorted kicks against a unit Gaussian's quantiles."""
    # The quantiles sum to zero, so the line's intercept drops out.
    return float(np.sort(kicks) @ quantiles / (quantiles @ quantiles))


def bootstrap_block(count: int, lag: int = 1) -> int:
    """The block length for changes over `lag` samples. Overlapping ones need several lags."""
    return min(max(1, count // 4), max(math.ceil(count ** (1 / 3)), 4 * lag if lag > 1 else 1))


def block_bootstrap_error(
    samples: np.ndarray,
    statistic: Callable[[np.ndarray], float],
    block: int,
    rng: np.random.Generator,
    resamples: int,
) -> float:
    """The standard error of a statistic, by Politis and Romano's circular block bootstrap."""
    count = len(samples)
    wrapped = np.concatenate([samples, samples[: block - 1]])
    blocks = np.lib.stride_tricks.sliding_window_view(wrapped, block)
    starts = rng.integers(count, size=(resamples, math.ceil(count / block)))
    values = [statistic(blocks[row].ravel()[:count]) for row in starts]
    # Blocks scatter about the sample's own mean, which hides this share of their variance.
    return float(np.std(values, ddof=1) / np.sqrt(1 - block / count))


def kick_distribution(
    kicks_m: np.ndarray, rng: np.random.Generator, resamples: int = 1000
) -> KickDistribution:
    """Describe at least MIN_KICKS kicks, which are given in time order."""
    count = len(kicks_m)
    fractions = plotting_positions(count)
    quantiles = scipy.special.ndtri(fractions)
    block = bootstrap_block(count)
    return KickDistribution(
        sorted_kicks_m=np.sort(kicks_m),
        gaussian_quantiles=quantiles,
        cumulative_fraction=fractions,
        width_m=_quantile_slope(kicks_m, quantiles),
        width_error_m=block_bootstrap_error(
            kicks_m, lambda kicks: _quantile_slope(kicks, quantiles), block, rng, resamples
        ),
        mean_m=float(np.mean(kicks_m)),
        rms_m=float(np.sqrt(np.mean(kicks_m**2))),
        lag1_correlation=float(np.corrcoef(kicks_m[:-1], kicks_m[1:])[0, 1]),
        excess_kurtosis=float(scipy.stats.kurtosis(kicks_m)),
        p_gaussian=float(scipy.stats.shapiro(kicks_m[:: math.ceil(count / _SHAPIRO_LIMIT)]).pvalue),
    )
