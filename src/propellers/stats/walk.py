"""A walk alone, fitted to many series at once: the model behind the bootstrap tests.

    value(t) = offset + drift t + integrated random walk + errors

The rate of the walk gains a variance q in each unit of time, and the errors are the error bars
times a common factor f. For any ratio q / f² the best f is known in closed form, so every fit
is a search over that one ratio. Inside, time runs from 0 to 1 and the median error bar is 1.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from propellers.errors import InputError
from propellers.series.model import remove_fitted_line
from propellers.stats import bootstrap_kernels, kalman, periodogram
from propellers.stats.epochs import Epochs
from propellers.stats.search import minimise
from propellers.stats.terms.flags import JUMP
from propellers.stats.terms.processes import RATE_VARIANCE, Walk

LEAST_POINTS = 8
Progress = Callable[[int], object]  # told of each batch of bootstrap draws, by its size

# In the logarithm of the ratio. A long series has one deep minimum, which a coarse grid finds.
_GRID_STEP, _LONG_GRID_STEP = 1.5, 3.0
_LONG_SERIES = 250  # bins
_DIFFUSE = 1e80  # the variance with which the rate starts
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

    @property
    def is_long(self) -> bool:
        return len(self.time_s) > _LONG_SERIES

    @cached_property
    def log_ratios(self) -> np.ndarray:
        """A grid from a walk that the errors hide entirely, to errors that vanish beside it."""
        lowest = np.log(0.05 / np.sum(1 / self.variances))
        highest = np.log(1e4 * self.variances.max() / self.gaps[1:].min() ** 3)
        step = _LONG_GRID_STEP if self.is_long else _GRID_STEP
        return lowest + step * np.arange(int((highest - lowest) / step) + 2)

    @cached_property
    def steps(self) -> np.ndarray:
        steps = Walk().steps(self.gaps)
        steps[0, RATE_VARIANCE] = _DIFFUSE
        return steps

    @cached_property
    def flags(self) -> np.ndarray:
        return JUMP * (self.gaps == 0).astype(np.int8)

    def detrend(self, values: np.ndarray) -> np.ndarray:
        """Rows for the other methods. They ignore a line, but a steep one would cost digits."""
        rows = np.atleast_2d(remove_fitted_line(self.time_s, values))
        if np.any(np.ptp(rows, axis=1) <= 1e-13 * np.abs(values).max(axis=-1)):
            raise InputError("the series is a straight line, so there is nothing to test")
        return rows

    def terms(
        self, values: np.ndarray, log_ratios: np.ndarray, frequencies: np.ndarray | None = None
    ) -> np.ndarray:
        """χ² and ln det of each series in its row of trials, with a sinusoid fitted if given."""
        cycles = np.empty(0)
        if frequencies is not None:
            log_ratios, cycles = np.broadcast_arrays(log_ratios, frequencies)
        rows = np.repeat(np.arange(len(values)), log_ratios.shape[1])
        sums = bootstrap_kernels.trial_sums(
            self.steps, self.variances, values, rows, np.exp(log_ratios).ravel(), cycles.flatten()
        )
        log_determinant, chi_square = sums[:2]
        if frequencies is not None:
            gain = periodogram.explained(sums[4:], sums[2:4], 1e-14 * (sums[4] + sums[6]))
            chi_square = np.maximum(chi_square - gain, 1e-12 * chi_square)
        return np.reshape([chi_square, log_determinant], (2, *log_ratios.shape))

    def deviance(self, terms: Iterable[np.ndarray]) -> np.ndarray:
        """-2 ln L at the best scale, up to a constant."""
        chi_square, log_determinant = terms
        return log_determinant + self.degrees_of_freedom * np.log(chi_square)

    def fit(
        self, values: np.ndarray, grid: np.ndarray | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """The best log ratio of each series, and its deviance."""
        return minimise(
            lambda rows, log_ratios: self.deviance(self.terms(values[rows], log_ratios)),
            len(values),
            self.log_ratios if grid is None else grid,
            self.degrees_of_freedom,
        )

    def whiten(self, values: np.ndarray, log_ratios: np.ndarray | float) -> np.ndarray:
        """Residuals that the model makes independent, with the typical error's variance."""
        whitened = np.empty(values.shape)
        for i, ratio in enumerate(np.exp(log_ratios) * np.ones(len(values))):
            table = kalman.gains(self.steps, self.variances, self.flags, ratio)
            innovations = kalman.innovations(self.steps, table, values[i, :, None].copy())
            whitened[i] = innovations[:, 0] * np.sqrt(table[2])
        return whitened[:, 2:]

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
