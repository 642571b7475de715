"""Fitting one model, and the score by which models are compared.

The score is -2 ln of the likelihood with every coefficient integrated out, plus the terms'
penalties. A coefficient's prior is a Gaussian as wide as its own estimate. So a sinusoid or a
parabola pays for its size as a walk does, and cannot replace a walk merely by being tunable.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from propellers.stats import kalman
from propellers.stats.best.data import Data, Shape, filter_steps
from propellers.stats.best.regression import Regression
from propellers.stats.search import minimise
from propellers.stats.terms import flags
from propellers.stats.terms.processes import VALUE_VARIANCE, Process
from propellers.stats.terms.regressors import Regressor

_RATIO_STEP = 2.5  # in its logarithm
_TIMESCALE_STEP = 1.5  # likewise


@dataclass(frozen=True, eq=False)
class Design:
    """A shape laid out on a series' points."""

    data: Data
    shape: Shape

    @cached_property
    def columns(self) -> np.ndarray:
        """The fixed columns, those of the regressors, and last the values."""
        own = [column for each in self.shape.regressors for column in each.columns(self.data.time)]
        return np.column_stack([*self.data.fixed_columns, *own, self.data.value])

    @cached_property
    def flags(self) -> np.ndarray:
        flagged = np.zeros(len(self.data), dtype=np.int8)
        for index, kind in [*self.shape.flags, (0, flags.JUMP)]:
            flagged[index] = kind
        return flagged

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.data) - len(self.shape.flags) - self.columns.shape[1]

    def regressor_columns(self) -> Iterator[tuple[Regressor, slice]]:
        start = len(self.data.fixed_columns)
        for each in self.shape.regressors:
            yield each, slice(start, start + each.width)
            start += each.width


@dataclass(frozen=True, eq=False)
class Likelihood:
    """That of a design and a process, against the ratio of its variance to the errors'."""

    design: Design
    process: Process

    @cached_property
    def steps(self) -> np.ndarray:
        return filter_steps(self.process, self.design.data.gaps)

    @cached_property
    def log_ratios(self) -> np.ndarray:
        """A grid from a process that the errors hide entirely, to errors that vanish beside it."""
        data = self.design.data
        least, most = self.process.steps(np.array([data.positive_gaps[0], 1]))[:, VALUE_VARIANCE]
        lowest = np.log(0.02 / np.sum(1 / data.variances) / most)
        highest = np.log(1e4 * data.variances.max() / least)
        if data.is_run_track:
            return highest + _RATIO_STEP * np.arange(3)
        return lowest + _RATIO_STEP * np.arange(int((highest - lowest) / _RATIO_STEP) + 2)

    def terms(self, log_ratios: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The variance of a typical error, and the deviance, at each ratio."""
        design, count = self.design, self.design.degrees_of_freedom
        chi_square, log_determinant = kalman.likelihood_terms(
            self.steps, design.data.variances, design.flags, design.columns, np.exp(log_ratios)
        )
        variance = (chi_square + design.data.least_chi_square) / count
        return variance, log_determinant + count * np.log(variance)

    def deviance(self, log_ratios: np.ndarray) -> np.ndarray:
        return self.terms(log_ratios)[1]

    def maximised(self, rounds: int = 3) -> "FittedModel":
        if not self.process.names:
            return self.at(0.0)
        count = self.design.degrees_of_freedom
        (best,), (least,) = minimise(
            lambda _, trials: self.deviance(trials[0])[None], 1, self.log_ratios, count, rounds
        )
        return FittedModel(self, float(best), float(least))

    def at(self, log_ratio: float) -> "FittedModel":
        return FittedModel(self, log_ratio, float(self.deviance(np.array([log_ratio]))[0]))


@dataclass(frozen=True, eq=False)
class FittedModel:
    """A likelihood at one ratio."""

    likelihood: Likelihood
    log_ratio: float
    deviance: float

    @property
    def design(self) -> Design:
        return self.likelihood.design

    @property
    def data(self) -> Data:
        return self.design.data

    @property
    def shape(self) -> Shape:
        return self.design.shape

    @property
    def process(self) -> Process:
        return self.likelihood.process

    def regression(self, columns: np.ndarray | None = None) -> Regression:
        """The fit of the design's own columns, or of others, at this ratio."""
        return Regression(
            self.likelihood.steps,
            self.data.variances,
            self.design.flags,
            self.design.columns if columns is None else columns,
            np.exp(self.log_ratio),
            self.data.least_chi_square,
        )

    def with_shape(self, shape: Shape) -> "FittedModel":
        """Another shape, at the same process and ratio."""
        return Likelihood(Design(self.data, shape), self.process).at(self.log_ratio)

    def release_arrays(self) -> None:
        """A search keeps hundreds of models. Their arrays are made again if they are needed."""
        vars(self.likelihood).pop("steps", None)
        vars(self.design).pop("columns", None)

    @cached_property
    def score(self) -> float:
        """Lower is better."""
        score = self.deviance + self.process.penalty(self.data.usual_gap)
        penalties = self.data.penalties
        if not self.shape:
            return score
        fit = self.regression()
        if not fit.is_determined:
            return np.inf
        for each, own in self.design.regressor_columns():
            sizes, errors = fit.coefficients[own], fit.coefficient_errors[own]
            score += each.width * np.log(np.mean(sizes**2 + errors**2)) + penalties[each.name]
            if each.has_position:  # the stronger the term, the more finely that has been tuned
                score += np.log1p(np.mean((sizes / errors) ** 2))
        if self.shape.flags:
            _, sizes, errors = fit.flag_sizes
            score += np.sum(np.log(sizes**2 + errors**2))
            score += sum(penalties[flags.NAMES[kind]] for _, kind in self.shape.flags)
            score += flags.RUN_PENALTY * len(self.shape.short_runs())
        return float(score)


def log_timescales(data: Data) -> np.ndarray:
    """A grid from well below the usual gap to a few spans."""
    shortest = np.log(data.usual_gap / 10)
    return np.linspace(shortest, np.log(3), 2 + int((np.log(3) - shortest) / _TIMESCALE_STEP))


def fit_model(design: Design, kind: type[Process]) -> FittedModel:
    """The best process of one kind for a design."""
    if not kind.has_timescale:
        return Likelihood(design, kind()).maximised()

    def at(log_timescale: float) -> FittedModel:
        return Likelihood(design, kind(float(np.exp(log_timescale)))).maximised()

    (best,), _ = minimise(
        lambda _, trials: np.array([[at(each).deviance for each in trials[0]]]),
        1,
        log_timescales(design.data),
        design.degrees_of_freedom,
        rounds=2,
    )
    return at(best)
