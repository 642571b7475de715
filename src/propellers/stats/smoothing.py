"""The true value and its rate at any time, past or future, with bands."""

import numpy as np
from scipy.special import stdtr, stdtrit

from propellers.stats import kalman
from propellers.stats.walk import WalkModel

BAND = 0.95
_RATIOS = 32
_NEGLIGIBLE_EXCESS = 14.0  # in deviance: a thousandth of the best likelihood
_BISECTIONS = 30


def smooth(model: WalkModel, value: np.ndarray, time_s: np.ndarray) -> np.ndarray:
    """The value and its rate per second at each time: [value, rate] × [mean, low, high] × time.

    Bands drawn at the best-fitting diffusivity alone would be too narrow, because a short series
    leaves it uncertain. So they are averaged over the diffusivity and the size of the errors.
    """
    row = model.detrend(value)
    log_ratios = model.plausible_log_ratios(row, _NEGLIGIBLE_EXCESS, _RATIOS)
    terms = model.terms(row, log_ratios[None])[:, 0]
    log_weights = _log_prior(model, log_ratios) - model.deviance(terms) / 2
    weights = np.exp(log_weights - log_weights.max())
    weights /= weights.sum()

    time = (time_s - model.time_s[0]) / model.span_s
    means, variances = smooth_at_ratios(model, row[0], np.exp(log_ratios), time)
    widths = np.sqrt(variances * terms[0] / model.freedom)
    low, high = (
        _mixture_quantile(share, weights, means, widths, model.freedom)
        for share in ((1 - BAND) / 2, (1 + BAND) / 2)
    )
    smoothed, rate = np.stack([means @ weights, low, high], axis=1)
    start, end = (value - row[0])[[0, -1]]  # the line that was taken out
    return np.array([smoothed + start + (end - start) * time, (rate + end - start) / model.span_s])


def smooth_at_ratios(
    model: WalkModel, value: np.ndarray, ratios: np.ndarray, time: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Means and variances as [value, rate] × time × ratio, in the model's units.

    They join a filter of the points before each time with one run back from the points after it.
    """
    order = np.argsort(time)
    earlier = np.searchsorted(model.time, time[order])
    edges = np.concatenate([[-np.inf], model.time, [np.inf]])
    since, until = (np.nan_to_num(abs(time[order] - edges[earlier + i]), posinf=0) for i in (0, 1))
    forward = (model.gaps, model.variances, value)
    backward = (np.roll(model.gaps[::-1], 1), model.variances[::-1].copy(), value[::-1].copy())
    later = (len(value) - earlier)[::-1].copy()
    past, future = np.empty((2, 6, len(time), len(ratios)))
    for i, ratio in enumerate(ratios):
        past[:, order, i] = kalman.predict(*forward, ratio, earlier, since)
        future[:, order[::-1], i] = kalman.predict(*backward, ratio, later, until[::-1].copy())
    future[[1, 3]] *= -1  # the rate, and its covariance with the value, in forward time
    return _join(past, future)


def _join(past: np.ndarray, future: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The product of two Gaussians in two dimensions, arranged so that nothing cancels."""
    value_step, rate_step = future[:2] - past[:2]
    (p_value, p_cross, p_rate, p_det), (f_value, f_cross, f_rate, f_det) = past[2:], future[2:]
    crossed = -p_cross * f_cross
    total = p_det + f_det + p_value * f_rate + p_rate * f_value + 2 * crossed
    shifts = [
        (p_det + p_value * f_rate + crossed) / total * value_step
        + (p_cross * f_value - p_value * f_cross) / total * rate_step,
        (p_cross * f_rate - p_rate * f_cross) / total * value_step
        + (p_det + p_rate * f_value + crossed) / total * rate_step,
    ]
    return past[:2] + shifts, f_det / total * past[[2, 4]] + p_det / total * future[[2, 4]]


def _log_prior(model: WalkModel, log_ratios: np.ndarray) -> np.ndarray:
    """Close to Jeffreys' prior: a ratio counts as far as both walk and errors leave a mark."""
    share = np.clip(model.walk_share(log_ratios) / model.freedom, 1e-12, 1 - 1e-12)
    return np.log(share * (1 - share)) / 2


def _mixture_quantile(
    share: float, weights: np.ndarray, means: np.ndarray, widths: np.ndarray, freedom: int
) -> np.ndarray:
    """A quantile of a mixture of Student's t distributions, which lie along the last axis."""
    own = means + widths * stdtrit(freedom, share)
    low, high = own.min(axis=-1), own.max(axis=-1)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        below = stdtr(freedom, (middle[..., None] - means) / widths) @ weights < share
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return (low + high) / 2
