"""Changes to a model that are worth fitting. Only the score decides whether one is kept."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.special import chdtri

from propellers.stats.best.data import Data, Flag, Shape
from propellers.stats.best.fitting import FittedModel
from propellers.stats.terms.flags import JUMP, NAMES, OUTLIER, most
from propellers.stats.terms.regressors import Kick, Regressor, Sinusoid

_PROMISING = 0.4  # the share of a suspect's threshold from which it is fitted
_LEAST_WAVE_GAIN = 5.0  # in deviance
_FEW_TERMS = 6  # up to this many, each in turn is exchanged for the best alternative
_REFINING_ROUNDS = 8
_LEAST_SEPARATION = 0.7  # in cycles over the span: closer sinusoids are one that changes


def single_suspects(model: FittedModel) -> Iterator[Shape]:
    """The model with its likeliest outlier, jump or kick."""
    data = model.data
    statistics, leads = _statistics(model)
    for name, row in zip(("outlier", "jump", "kick"), statistics, strict=True):
        index = int(row.argmax())
        if row[index] < _PROMISING * data.thresholds[name]:
            continue
        if name == "kick":
            yield refined(model, model.shape.plus(Kick(float(data.time[index] - leads[index]))))
        else:
            yield model.shape.plus((index, OUTLIER if name == "outlier" else JUMP))


def many_suspects(model: FittedModel) -> Iterator[Shape]:
    """The model with several outliers and jumps at once.

    Large ones inflate the fitted scatter until each hides the others, so they are judged here
    against the median of the statistics, which they leave alone.
    """
    statistics = _statistics(model)[0][:2]
    typical = np.median(statistics[0]) / chdtri(1, 0.5)
    strength = statistics.max(axis=0)
    neighbours = np.lib.stride_tricks.sliding_window_view(np.pad(strength, 1), 3).max(axis=1)
    least = model.data.thresholds["outlier"] * np.clip(typical, 1e-9, 1)
    peaks = np.flatnonzero((strength >= neighbours) & (strength > least))
    peaks = peaks[np.argsort(-strength[peaks])][: most(len(strength)) - len(model.shape.flags)]
    found = [(int(k), OUTLIER if statistics[0, k] >= statistics[1, k] else JUMP) for k in peaks]
    while len(found) > 1:
        yield model.shape.plus(*found)
        found = found[: len(found) // 4]


def one_more_sinusoid(model: FittedModel) -> Iterator[Shape]:
    """The model with the highest peak of its residuals' periodogram."""
    data = model.data
    if not len(data.frequencies) or not data.allows(model.shape.plus(Sinusoid(1))):
        return
    fit = model.regression()
    gains = fit.wave_gains(data.waves)
    for each in model.shape.regressors:
        if isinstance(each, Sinusoid):
            gains[np.abs(data.frequencies - each.frequency) < _LEAST_SEPARATION] = 0
    if gains.max() > _LEAST_WAVE_GAIN * fit.scatter**2:
        yield refined(model, model.shape.plus(Sinusoid(float(data.frequencies[gains.argmax()]))))


def removals(model: FittedModel) -> Iterator[Shape]:
    """The model without one regressor, without its weakest flag, or without all its weak flags."""
    for each in model.shape.regressors:
        yield refined(model, model.shape.minus(each))
    if model.shape.flags:
        at, sizes, errors = model.regression().flag_sizes
        found = [(int(index), int(model.design.flags[index])) for index in at]
        margins = (sizes / errors) ** 2 / [model.data.thresholds[NAMES[kind]] for _, kind in found]
        yield model.shape.minus(found[margins.argmin()])
        yield model.shape.minus(*(found[i] for i in np.flatnonzero(margins < 1)))


def doubtful_terms(shape: Shape) -> Iterator[tuple[Regressor | Flag, ...]]:
    """Terms that another may replace. Two neighbouring flags are often one of the other kind."""
    ordered = sorted(shape.flags)
    pairs = [(first, second) for first, second in pairwise(ordered) if second[0] - first[0] <= 2]
    yield from pairs[: 2 * _FEW_TERMS]
    yield from ((each,) for each in shape.regressors)
    if len(ordered) <= _FEW_TERMS:
        yield from ((each,) for each in ordered)


def jumps_as_outliers(shape: Shape) -> Iterator[Shape]:
    """A few wrong rows in a run look like a jump there and a jump back."""
    for run in shape.short_runs()[: 2 * _FEW_TERMS]:
        without = shape.minus((run.start, JUMP), (run.stop, JUMP))
        yield without.plus(*((index, OUTLIER) for index in run))


def refined(model: FittedModel, shape: Shape) -> Shape:
    """The shape with its frequencies and kick times improved by Gauss-Newton steps.

    The process is held at that of `model`.
    """
    if not model.data.allows(shape) or shape.count("parabola") == len(shape.regressors):
        return shape
    current = model.with_shape(shape)
    for _ in range(_REFINING_ROUNDS):
        fit = current.regression()
        if not fit.is_determined:
            break
        slopes = {
            each: slope
            for each, own in current.design.regressor_columns()
            if (slope := each.sensitivity(model.data.time, fit.coefficients[own])) is not None
        }
        columns = current.design.columns
        wider = current.regression(
            np.column_stack([columns[:, :-1], *slopes.values(), columns[:, -1]])
        )
        if not wider.is_determined or fit.chi_square - wider.chi_square < 0.02 * fit.scatter**2:
            break
        shifts = dict(zip(slopes, wider.coefficients[-len(slopes) :].tolist(), strict=True))
        for share in (1, 0.3):
            moved = [each.moved(share * shifts.get(each, 0)) for each in current.shape.regressors]
            inside = tuple(_within_range(each, model.data) for each in moved)
            trial = model.with_shape(Shape(inside, shape.flags))
            if _are_apart(inside) and trial.regression().chi_square < fit.chi_square:
                current = trial
                break
        else:
            break
    return current.shape


def _within_range(term: Regressor, data: Data) -> Regressor:
    if isinstance(term, Sinusoid):
        return Sinusoid(float(np.clip(term.frequency, *data.frequencies[[0, -1]])))
    if isinstance(term, Kick):
        return Kick(float(np.clip(term.time, data.time[1], data.time[-3])))
    return term


def _are_apart(terms: tuple[Regressor, ...]) -> bool:
    frequencies = sorted(each.frequency for each in terms if isinstance(each, Sinusoid))
    return bool(np.all(np.diff(frequencies) >= _LEAST_SEPARATION))


def _statistics(model: FittedModel) -> tuple[np.ndarray, np.ndarray]:
    """At either end of the series the three kinds are one, which is called an outlier.

    The filter needs its first point, so an outlier there is held as a jump at the second.
    """
    statistics, leads = model.regression().shock_statistics(model.data.gaps)
    statistics[:2, model.design.flags != 0] = 0
    statistics[1, -1] = 0
    statistics[2, [0, 1, -2, -1]] = 0
    return statistics, leads
