"""The model behind the calibrated test, the diffusivity and the forecast.

    value(t) = offset + drift t + integrated random walk + errors

The rate of the walk gains a variance q in each unit of time, and the errors are the error bars
times a common factor f. For any ratio q / f² the best f is known in closed form, so every fit
is a search over that one ratio. Inside, time runs from 0 to 1 and the median error bar is 1.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from propellers.errors import InputError
from propellers.series.model import remove_fitted_line
from propellers.stats import kalman
from propellers.stats.epochs import Epochs
from propellers.stats.search import minimise, plausible_range

LEAST_POINTS = 8
Progress = Callable[[int], object]  # told of each batch of bootstrap draws, by its size

_GRID_STEP = 1.5  # in the logarithm of the ratio
_BATCH_POINTS = 500_000
_BATCH_DRAWS = 125


@dataclass(frozen=True, eq=False)
class WalkModel(Epochs):
    """Its epochs must all differ. Its methods take series as the rows of an array."""

    def __post_init__(self) -> None:
        if len(self.time_s) < LEAST_POINTS:
            raise InputError(
                f"too few points: {len(self.time_s)} after binning,"
                f" and at least {LEAST_POINTS} are needed"
            )

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.time_s) - 2

    @cached_property
    def log_ratios(self) -> np.ndarray:
        """A grid from a walk that the errors hide entirely, to errors that vanish beside it."""
        lowest = np.log(0.05 / np.sum(1 / self.variances))
        highest = np.log(1e4 * self.variances.max() / self.gaps[1:].min() ** 3)
        return lowest + _GRID_STEP * np.arange(int((highest - lowest) / _GRID_STEP) + 2)

    def detrend(self, values: np.ndarray) -> np.ndarray:
        """Rows for the other methods. They ignore a line, but a steep one would cost digits."""
        rows = np.atleast_2d(remove_fitted_line(self.time_s, values))
        if np.any(np.ptp(rows, axis=1) <= 1e-13 * np.abs(values).max(axis=-1)):
            raise InputError("the series is a straight line, so there is nothing to test")
        return rows

    def terms(self, values: np.ndarray, log_ratios: np.ndarray) -> np.ndarray:
        """χ² and ln det of each series at its row of trial ratios."""
        return kalman.likelihood_table(self.gaps, self.variances, values, np.exp(log_ratios))

    def deviance(self, terms: np.ndarray) -> np.ndarray:
        """-2 ln L at the best scale, up to a constant."""
        chi_square, log_determinant = terms
        return log_determinant + self.degrees_of_freedom * np.log(chi_square)

    def fit(
        self, values: np.ndarray, grid: np.ndarray | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """The best log ratio of each series, and its deviance."""
        return minimise(
            lambda log_ratios: self.deviance(self.terms(values, log_ratios)),
            len(values),
            self.log_ratios if grid is None else grid,
            self.degrees_of_freedom,
        )

    def plausible_log_ratios(self, value: np.ndarray, excess: float, count: int) -> np.ndarray:
        """An even grid over all the ratios whose deviance is within `excess` of the least."""
        (best,), (least,) = self.fit(value)
        ends = plausible_range(
            lambda trials: self.deviance(self.terms(value, trials[None]))[0],
            self.log_ratios,
            best,
            least + excess,
        )
        return np.linspace(*ends, count)

    def whiten(self, values: np.ndarray, log_ratios: np.ndarray | float) -> np.ndarray:
        """Residuals that the model makes independent, with the typical error's variance."""
        ratios = np.exp(log_ratios) * np.ones(len(values))
        return kalman.whiten(self.gaps, self.variances, values, ratios)

    def regress(
        self, value: np.ndarray, regressors: np.ndarray, log_ratio: float
    ) -> tuple[np.ndarray, float]:
        """Generalised least squares for one series: the coefficients, and the χ² that is left."""
        whitened = self.whiten(np.vstack([value, regressors]), log_ratio)
        coefficients = np.linalg.lstsq(whitened[1:].T, whitened[0], rcond=1e-7)[0]
        return coefficients, float(np.sum((whitened[0] - coefficients @ whitened[1:]) ** 2))

    def walk_share(self, log_ratios: np.ndarray) -> np.ndarray:
        """The effective number of residuals in which the walk outweighs the errors."""
        # It is the slope of ln det, which does not depend on the series.
        below, above = (self.terms(self.time[None], log_ratios[None] + d) for d in (-0.5, 0.5))
        return (above - below)[1, 0]

    def simulate(self, log_ratios: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """One series for each ratio, exact for any gaps."""
        kicks, bends, errors = rng.standard_normal((3, len(log_ratios), len(self.gaps)))
        spread = np.sqrt(np.outer(np.exp(log_ratios), self.gaps))
        mean_rates = np.cumsum(spread * kicks, axis=1) + spread * (bends / np.sqrt(12) - kicks / 2)
        return np.cumsum(mean_rates * self.gaps, axis=1) + np.sqrt(self.variances) * errors

    def batches(self, draws: int, progress: Progress | None) -> Iterator[int]:
        """Split a bootstrap so that its memory stays small and its progress shows."""
        size = max(1, min(_BATCH_DRAWS, _BATCH_POINTS // len(self.gaps)))
        for done in range(0, draws, size):
            yield (count := min(size, draws - done))
            if progress:
                progress(count)
