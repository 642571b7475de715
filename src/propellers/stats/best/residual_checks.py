"""Whether a fitted model leaves residuals that are independent, Gaussian and equally scattered.

The best of several models may still be wrong. Each check must be both significant and large: a
very long series rejects any model for a flaw too slight to change its diffusivity.
"""

import numpy as np
from scipy.special import chdtrc

_LEVEL = 0.001
_LAGS = 10
_PARTS = 4
_CORRELATION = 0.15
_EXCESS_KURTOSIS = 2.0
_SCATTER_RATIO = 2.0


def failed_checks(residuals: np.ndarray, has_process: bool) -> tuple[str, ...]:
    """Those of "correlated", "heavy_tails" and "uneven_scatter" that whitened residuals fail."""
    if not residuals.any():
        return ()
    residuals = residuals / np.sqrt(np.mean(residuals**2))
    checks = {
        "correlated": _are_correlated(residuals, has_process),
        "heavy_tails": _have_heavy_tails(residuals),
        "uneven_scatter": _scatter_unevenly(residuals),
    }
    return tuple(name for name, fails in checks.items() if fails)


def _are_correlated(residuals: np.ndarray, has_process: bool) -> bool:
    """Ljung and Box's test.

    A missing process or sinusoid correlates plain noise positively at some lag. A negative
    correlation alone, as an earlier fit leaves, only makes the upper limit on a walk too cautious.
    """
    count = len(residuals)
    lags = np.arange(1, 1 + np.clip(count // 8, 1, _LAGS))
    correlations = np.array([residuals[lag:] @ residuals[:-lag] for lag in lags]) / count
    statistic = count * (count + 2) * np.sum(correlations**2 / (count - lags))
    largest = max(abs(correlations) if has_process else correlations)
    return bool(chdtrc(len(lags), statistic) < _LEVEL and largest > _CORRELATION)


def _have_heavy_tails(residuals: np.ndarray) -> bool:
    """The kurtosis of a small Gaussian sample has a long tail, hence seven standard errors."""
    return bool(np.mean(residuals**4) - 3 > max(_EXCESS_KURTOSIS, 7 * np.sqrt(24 / len(residuals))))


def _scatter_unevenly(residuals: np.ndarray) -> bool:
    """Bartlett's test, between the quarters of the series."""
    parts = np.array_split(residuals, _PARTS)
    counts = np.array([len(each) for each in parts])
    variances = np.array([np.mean(each**2) for each in parts]) + 1e-300
    correction = 1 + (np.sum(1 / counts) - 1 / len(residuals)) / (3 * (_PARTS - 1))
    statistic = -counts @ np.log(variances) / correction
    is_large = variances.max() > _SCATTER_RATIO**2 * variances.min()
    return bool(chdtrc(_PARTS - 1, statistic) < _LEVEL and is_large)
