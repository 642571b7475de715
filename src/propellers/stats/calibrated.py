"""The calibrated test: is the series a Gaussian walk, given any offset, drift and errors?"""

from dataclasses import dataclass

import numpy as np

from propellers.stats.parabola import Parabola, rival_parabola
from propellers.stats.rejection import Rejection
from propellers.stats.shape import shapiro_wilk, tail_probability, verdict
from propellers.stats.walk import Progress, WalkModel

DRAWS = 999
# Values without error bars are taken as nearly exact: their scatter may reach this share of the
# walk over a mean gap. That allows for rounding and for discrete steps, but not for pure noise.
_SCATTER_WITHOUT_ERROR_BARS = 0.3


@dataclass(frozen=True)
class CalibratedTest:
    record_tag = "calibrated_test"

    time_s: np.ndarray  # of each residual: every epoch but the first two
    residuals: np.ndarray  # divided by their rms
    c_hat: float  # the paper's c for steps of step_s, in the series' unit
    step_s: float
    shapiro_w: float
    lag1: float
    p_shape: float
    p_lag1: float
    p_value: float
    verdict: str
    error_inflation: float | None  # None without error bars
    walk_share: float  # how many residuals say more of the walk than of the errors
    draws: int
    parabola: Parabola | None  # None unless it fits as well as the walk
    rejection: Rejection | None = None  # what lies behind one
    n_points_used: int | None = None  # fewer than all if the edges of the bins were left out


def calibrated_test(
    model: WalkModel,
    value: np.ndarray,
    step_s: float,
    has_errors: bool,
    rng: np.random.Generator,
    draws: int = DRAWS,
    progress: Progress | None = None,
) -> CalibratedTest:
    """Whiten at the fitted walk and errors, then judge the tails and the lag-1 correlation.

    The p-values come from series that are simulated at the fit, and then fitted and judged alike.
    """
    (log_ratio,), (residuals,) = fit_and_whiten(model, model.detrend(value), has_errors)
    simulated = [
        null_statistics(model, np.full(count, log_ratio), has_errors, rng)
        for count in model.batches(draws, progress)
    ]
    observed = statistics(residuals)
    p_shape, p_lag1, p_value = p_values(observed, np.hstack(simulated))
    scatter = float(np.sqrt(np.mean(residuals**2)))
    return CalibratedTest(
        time_s=model.time_s[2:],
        residuals=residuals / scatter,
        c_hat=scatter * float(np.sqrt(np.exp(log_ratio) * (step_s / model.span_s) ** 3)),
        step_s=step_s,
        shapiro_w=float(observed[0]),
        lag1=float(observed[1]),
        p_shape=p_shape,
        p_lag1=p_lag1,
        p_value=p_value,
        verdict=verdict(p_value),
        error_inflation=scatter / model.typical_error if has_errors else None,
        walk_share=float(model.walk_share(np.array([log_ratio]))[0]),
        draws=draws,
        parabola=rival_parabola(model, value),
    )


def fit_and_whiten(
    model: WalkModel, values: np.ndarray, has_errors: bool
) -> tuple[np.ndarray, np.ndarray]:
    grid = model.log_ratios
    if not has_errors:
        least = np.log((len(model.gaps) - 1) ** 3 / _SCATTER_WITHOUT_ERROR_BARS**2)
        grid = least + grid[: np.sum(grid > least) + 1] - grid[0]
    log_ratios, _ = model.fit(values, grid)
    return log_ratios, model.whiten(values, log_ratios)


def statistics(residuals: np.ndarray) -> np.ndarray:
    """The Shapiro-Wilk W, for heavy tails, and the lag-1 correlation, for smooth signals."""
    lagged = np.sum(residuals[..., 1:] * residuals[..., :-1], axis=-1)
    return np.array([shapiro_wilk(residuals), lagged / np.sum(residuals**2, axis=-1)])


def null_statistics(
    model: WalkModel, log_ratios: np.ndarray, has_errors: bool, rng: np.random.Generator
) -> np.ndarray:
    return statistics(fit_and_whiten(model, model.simulate(log_ratios, rng), has_errors)[1])


def p_values(observed: np.ndarray, simulated: np.ndarray) -> tuple[float, float, float]:
    """The p-value of each statistic, and that of their product (Fisher's combination)."""
    shapiro_w, lag1 = np.column_stack([observed, simulated])
    ranks = np.array(
        [
            np.searchsorted(np.sort(normality), normality, side="right")
            for normality in (shapiro_w, -np.abs(lag1 - np.median(lag1)))
        ]
    )
    product = ranks[0] * ranks[1]
    p_value = float(tail_probability(-product[0], -product[1:]))
    return float(ranks[0][0] / len(lag1)), float(ranks[1][0] / len(lag1)), p_value
