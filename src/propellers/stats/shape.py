"""How Gaussian a sample looks, and p-values from simulated samples."""

from functools import lru_cache

import numpy as np
from scipy.special import ndtri

SIGNIFICANCE = 0.05
# Royston's (1992) polynomials in 1/sqrt(n), for the two outermost Shapiro-Wilk weights.
_OUTER_CORRECTIONS = (
    (-3.582633, 5.682633, -1.752461, -0.293762, 0.042981, 0.0),
    (-2.706056, 4.434685, -2.071190, -0.147981, 0.221157, 0.0),
)


def shapiro_wilk(samples: np.ndarray) -> np.ndarray:
    """The W of each sample along the last axis. SciPy's is too slow to sit inside a bootstrap."""
    ordered = np.sort(samples - samples.mean(axis=-1, keepdims=True), axis=-1)
    return (ordered @ _weights(samples.shape[-1])) ** 2 / np.sum(ordered**2, axis=-1)


def tail_probability(observed: np.ndarray | float, simulated: np.ndarray) -> np.ndarray:
    """The chance of a statistic at least this large, from its simulations along the last axis."""
    exceeding = np.sum(simulated >= np.asarray(observed)[..., None], axis=-1)
    return (1 + exceeding) / (1 + simulated.shape[-1])


def verdict(p_value: float) -> str:
    return "rejected" if p_value <= SIGNIFICANCE else "consistent"


@lru_cache(maxsize=8)
def _weights(size: int) -> np.ndarray:
    scores = ndtri((np.arange(1, size + 1) - 0.375) / (size + 0.25))
    ends = 2 if size > 5 else 1
    corrections = [np.polyval(each, size**-0.5) for each in _OUTER_CORRECTIONS[-ends:]]
    outer = scores[-ends:] / np.linalg.norm(scores) + corrections
    inner = scores[ends:-ends]
    inner = inner * np.sqrt((1 - 2 * outer @ outer) / (inner @ inner))
    return np.concatenate([-outer[::-1], inner, outer])
