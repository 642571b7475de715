"""The true value and its rate at any time, past or future, with bands."""

import numpy as np
from scipy.special import stdtr, stdtrit

from propellers.stats import kalman
from propellers.stats.best.data import filter_steps
from propellers.stats.best.fitting import Design, FittedModel, Likelihood, fit_model
from propellers.stats.best.plausible import Slice, slices, widened, with_free_frequencies
from propellers.stats.best.regression import Regression
from propellers.stats.terms.flags import ORDINARY, OUTLIER
from propellers.stats.terms.regressors import SteadyAcceleration

BAND = 0.95
_MEMBERS = 32
_RATIOS = {False: _MEMBERS, True: 10}  # by whether there is a timescale to scan as well
_NEGLIGIBLE_EXCESS = 14.0  # in deviance: a thousandth of the best likelihood
_BISECTIONS = 30
_RATE_STEP = 1e-7  # in spans, over which the regressors are differentiated


class Smoother:
    """A model's curve, averaged over the strengths of its process and the sizes of its errors.

    Bands at the best fit alone would be too narrow, because a short series leaves both uncertain.
    """

    def __init__(self, model: FittedModel) -> None:
        best = widened(model)
        self._members, self._weights = _plausible_members(best)
        self._data, self._degrees_of_freedom = best.data, best.design.degrees_of_freedom

    def __call__(self, time_s: np.ndarray) -> np.ndarray:
        """The value and its rate per second: [value, rate] × [mean, low, high] × time."""
        data, time = self._data, self._data.scaled_time(time_s)
        means, widths = np.stack(
            [smooth(each, ratio, time) for each, ratio in self._members], axis=-1
        )
        low, high = (
            self._quantile(share, means, widths) for share in (0.5 - BAND / 2, 0.5 + BAND / 2)
        )
        value, rate = np.stack([means @ self._weights, low, high], axis=1)
        start, end = (data.measured - data.value)[[0, -1]]  # the line that was taken out
        return np.array([value + start + (end - start) * time, (rate + end - start) / data.span_s])

    def _quantile(self, share: float, means: np.ndarray, widths: np.ndarray) -> np.ndarray:
        """That of a mixture of Student's t distributions, which lie along the last axis."""
        count = self._degrees_of_freedom
        own = means + widths * stdtrit(count, share)
        low, high = own.min(axis=-1), own.max(axis=-1)
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            below = stdtr(count, (middle[..., None] - means) / widths) @ self._weights < share
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        return (low + high) / 2


def steady_acceleration(model: FittedModel) -> tuple[float, float]:
    """The second derivative of a parabola on top of the model, and its error, in unit/s².

    A process can stand in for a parabola, so this averages over the strengths that it may have.
    """
    shape = with_free_frequencies(model).minus(SteadyAcceleration()).plus(SteadyAcceleration())
    best = fit_model(Design(model.data, shape), type(model.process))
    members, weights = [(best.likelihood, 0.0)], np.ones(1)
    if best.process.names:
        members, weights = _plausible_members(best)
    fits = (likelihood.at(log_ratio).regression() for likelihood, log_ratio in members)
    sizes, errors = np.transpose([(e.coefficients[-1], e.coefficient_errors[-1]) for e in fits])
    size, per_s2 = weights @ sizes, model.data.span_s**-2
    return float(size * per_s2), float(
        np.sqrt(weights @ (errors**2 + (sizes - size) ** 2)) * per_s2
    )


def _plausible_members(best: FittedModel) -> tuple[list[tuple[Likelihood, float]], np.ndarray]:
    """The likeliest timescales and log ratios of a model's process, and their probabilities."""
    grids = slices(best, _NEGLIGIBLE_EXCESS, _RATIOS[best.process.has_timescale])
    members = [(each.likelihood, ratio) for each in grids for ratio in each.log_ratios]
    log_weights = np.concatenate([_log_prior(each) - each.deviances / 2 for each in grids])
    kept = np.argsort(-log_weights)[:_MEMBERS]
    weights = np.exp(log_weights[kept] - log_weights.max())
    return [members[i] for i in kept], weights / weights.sum()


def smooth(likelihood: Likelihood, log_ratio: float, time: np.ndarray) -> np.ndarray:
    """[mean, standard deviation] × [value, rate] × time, in the units of `Data`.

    The curve is that of the first instrument, and takes each jump at the first point after it.
    """
    design, data = likelihood.design, likelihood.design.data
    kept = np.flatnonzero(design.flags != OUTLIER)
    kept = kept[leading_outliers(design.flags[kept]) :]
    flags = design.flags[kept]
    found = np.empty((2, 2, len(time)))
    before = time < data.time[kept[0]]
    found[..., ~before] = _forwards(likelihood, log_ratio, kept, flags, time[~before], 1)
    if before.any():  # every process here looks the same backwards in time
        backwards = np.roll(flags, -1)[::-1]
        found[..., before] = _forwards(
            likelihood, log_ratio, kept[::-1], backwards, time[before], -1
        )
    return found


def leading_outliers(flags: np.ndarray) -> int:
    """How many points at the start are each followed by a jump, and so tell nothing."""
    return int(np.argmax(flags == ORDINARY)) - 1


def _forwards(
    likelihood: Likelihood,
    log_ratio: float,
    points: np.ndarray,
    flags: np.ndarray,
    wanted: np.ndarray,
    direction: int,
) -> np.ndarray:
    """Smooth with the wanted times put among the points as outliers, which the filter skips."""
    design, data = likelihood.design, likelihood.design.data

    def columns_at(time: np.ndarray) -> np.ndarray:
        unseen = [np.zeros(len(time))]
        own = [column for each in design.shape.regressors for column in each.columns(time)]
        return np.column_stack([time, *unseen * (len(data.fixed_columns) - 1), *own, *unseen])

    time = direction * np.concatenate([data.time[points], wanted])
    order = np.argsort(time, kind="stable")
    at = np.argsort(order)[len(points) :]
    fit = Regression(
        filter_steps(likelihood.process, np.diff(time[order], prepend=time[order[0]])),
        np.append(data.variances[points], np.ones(len(wanted)))[order],
        np.append(flags, np.full(len(wanted), OUTLIER, dtype=flags.dtype))[order],
        np.vstack([design.columns[points], columns_at(wanted)])[order],
        np.exp(log_ratio),
        data.least_chi_square,
    )
    (_, of_value, of_rate), (_, v_v, v_r, r_r, _) = (each[:, at] for each in fit.disturbances)
    value, cross, rate = fit.gains[3:, at]
    slopes = (columns_at(wanted + _RATE_STEP) - columns_at(wanted - _RATE_STEP)) / (2 * _RATE_STEP)
    rates = direction * kalman.predicted_rates(fit.steps, fit.gains, fit.innovations)[at]
    found = []
    for predicted, first, second, own in (
        (-fit.innovations[at], value, cross, value),
        (rates - slopes @ fit.basis, direction * cross, direction * rate, rate),
    ):
        # The process in each column of the basis, less that column's own value there.
        state = predicted + first[:, None] * of_value + second[:, None] * of_rate
        known = first * (first * v_v + 2 * second * v_r) + second**2 * r_r
        variance = np.maximum(own - known, 1e-15 * own) + np.sum(state[:, :-1] ** 2, axis=1)
        found.append([state[:, -1], fit.scatter * np.sqrt(variance + 1e-300)])
    return np.swapaxes(found, 0, 1)


def _log_prior(grid: Slice) -> np.ndarray:
    """Close to Jeffreys' prior: a ratio counts as far as both process and errors leave a mark."""
    likelihood, count = grid.likelihood, grid.likelihood.design.degrees_of_freedom
    below, above = (
        deviance - count * np.log(variance)  # ln det, whose slope counts the process's residuals
        for variance, deviance in map(likelihood.terms, grid.log_ratios + [[-0.5], [0.5]])
    )
    share = np.clip((above - below) / count, 1e-12, 1 - 1e-12)
    return np.log(share * (1 - share)) / 2 + np.log(np.ptp(grid.log_ratios))
