"""The diagonalization test of Pan et al. (2012, section 2), computed without losing digits.

The paper whitens with the inverse square root of a covariance whose condition number is about
1e13 for 41 clustered epochs. Changes of slope carry the same information and have a tridiagonal,
well-conditioned covariance, so they are whitened instead and then rotated into the paper's basis.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.linalg import cholesky_banded, solve_banded, svd

from propellers.errors import InputError
from propellers.stats.rejection import Rejection
from propellers.stats.shape import shapiro_wilk, tail_probability, verdict

MAX_BINS = 2000  # the rotation takes K² memory and K³ time
LEAST_KEPT = 5
_NULL_SAMPLES = 9999
_NULL_BATCHES = 11


@dataclass(frozen=True)
class PaperTest:
    record_tag = "paper_test"

    time_s: np.ndarray
    residuals: np.ndarray  # in time order, divided by c_hat, the dropped ones included
    kept: np.ndarray  # false for the `drop` largest
    c_hat: float
    c_hat_untrimmed: float
    shapiro_w: float
    p_value: float
    verdict: str
    step_s: float
    drop: int
    rejection: Rejection | None = None  # what lies behind one


def paper_test(
    time_s: np.ndarray, value: np.ndarray, step_s: float, drop: int = 0, seed: int = 0
) -> PaperTest:
    """Test a binned series for a Gaussian walk that starts from rest one step before it.

    The `drop` largest residuals are left out of ĉ and of the shape. The p-value is that of the
    Shapiro-Wilk statistic among Gaussian samples that are trimmed alike.
    """
    count = len(time_s)
    if drop < 0:
        raise InputError(f"cannot drop {drop} residuals")
    if count < LEAST_KEPT + drop:
        raise InputError(
            f"{count} bins are too few: the paper's test needs at least {LEAST_KEPT + drop}"
        )
    if count > MAX_BINS:
        raise InputError(
            f"{count} bins exceed the limit of {MAX_BINS} for the paper's test;"
            " use wider bins or the calibrated test"
        )
    residuals = diagonalized_residuals(time_s, value, step_s)
    kept = np.zeros(count, dtype=bool)
    kept[np.argsort(np.abs(residuals))[: count - drop]] = True
    if not np.ptp(residuals[kept]):
        raise InputError("the residuals are all equal, so there is nothing to test")
    c_hat = float(np.sqrt(np.mean(residuals[kept] ** 2)))
    shapiro_w = float(shapiro_wilk(residuals[kept]))
    p_value = float(tail_probability(-shapiro_w, -_trimmed_null(count, drop, seed)))
    return PaperTest(
        time_s=time_s,
        residuals=residuals / c_hat,
        kept=kept,
        c_hat=c_hat,
        c_hat_untrimmed=float(np.sqrt(np.mean(residuals**2))),
        shapiro_w=shapiro_w,
        p_value=p_value,
        verdict=verdict(p_value),
        step_s=step_s,
        drop=drop,
    )


def diagonalized_residuals(time_s: np.ndarray, value: np.ndarray, step_s: float) -> np.ndarray:
    """The paper's r̃ = U Z^(-1/2) Uᵀ Δλ, with n = 1 + (t - t₁)/δt left unrounded."""
    # Starting from rest is the same as having seen zero at n = -1 and n = 0.
    gaps = np.concatenate([[1.0, 1.0], np.diff(time_s) / step_s])
    if gaps.min() < 0.5:
        raise InputError(f"the times must be in order and binned to at least {step_s:g} s apart")
    factor, rotation = _whitening(gaps.tobytes())
    return rotation @ solve_banded((1, 0), factor, _slope_changes(gaps, value))


def _slope_changes(gaps: np.ndarray, values: np.ndarray) -> np.ndarray:
    rises = np.diff(np.insert(values, [0, 0], 0.0, axis=-1))
    return np.diff(rises / gaps)


@lru_cache(maxsize=4)  # experiments test thousands of series at the same epochs
def _whitening(gap_bytes: bytes) -> tuple[np.ndarray, np.ndarray]:
    """The banded Cholesky factor of the slope changes, and the rotation into the paper's basis."""
    gaps = np.frombuffer(gap_bytes)
    before, after = gaps[:-1], gaps[1:]
    bands = [(before + after) / 3 + (1 / before + 1 / after) / 6, (after - 1 / after) / 6]
    factor = cholesky_banded(bands, lower=True)
    whitening = solve_banded((1, 0), factor, _slope_changes(gaps, np.eye(len(after))).T)
    left, _, right = svd(whitening)
    return factor, (left @ right).T


@lru_cache(maxsize=16)
def _trimmed_null(count: int, drop: int, seed: int) -> np.ndarray:
    rng = np.random.default_rng(seed)
    batches = []
    for _ in range(_NULL_BATCHES):
        samples = rng.standard_normal((_NULL_SAMPLES // _NULL_BATCHES, count))
        smallest = np.argsort(np.abs(samples))[:, : count - drop]
        batches.append(shapiro_wilk(np.take_along_axis(samples, smallest, axis=1)))
    return np.concatenate(batches)
