"""The best sinusoid in each of many series, alone and on top of a walk.

The likelihood is restricted over offset and drift only, and maximised over the two amplitudes.
Restricting over the amplitudes too would favour some periods whatever the data.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from propellers.constants import DAY_S
from propellers.errors import InputError
from propellers.stats import kalman, periodogram
from propellers.stats.search import minimise, polish
from propellers.stats.walk import WalkModel

MAX_POINTS = 2000  # for the bootstrap of `comparison`
MAX_FREQUENCIES = 2000
_TRIALS_PER_CYCLE = 6  # per cycle over the span, which is the width of a peak
_LONGEST_PERIOD_IN_SPANS = 2.0
_SHORTEST_PERIOD_IN_GAPS = 2.5  # mean gaps: just short of the Nyquist limit of even epochs
_PEAKS_POLISHED = 3  # clustered epochs raise aliases almost as high as the true peak
_RATIO_ROUNDING = 0.25  # in its logarithm, so that many series share the whitened waves
_TRIALS_AT_ONCE = 500  # periodograms, to bound their memory
_FAINT_WALK_RESIDUALS = 4.0
_FREQUENCY_ROUNDS = 7  # a clean sinusoid needs its frequency to many digits


@dataclass(frozen=True)
class Fits:
    """One model's best fit to each series."""

    deviance: np.ndarray
    log_ratio: np.ndarray
    frequency: np.ndarray  # cycles over the span

    def or_better(self, other: "Fits") -> "Fits":
        better = other.deviance < self.deviance
        pairs = zip(vars(other).values(), vars(self).values(), strict=True)
        return Fits(*(np.where(better, new, old) for new, old in pairs))


def frequency_grid(
    model: WalkModel, min_period_s: float | None = None, max_period_s: float | None = None
) -> np.ndarray:
    """Trial frequencies in cycles over the span."""
    lowest = model.span_s / max_period_s if max_period_s else 1 / _LONGEST_PERIOD_IN_SPANS
    # Beyond MAX_POINTS, fewer frequencies keep the search's time and memory as they are there.
    count = max(4, min(MAX_FREQUENCIES, MAX_FREQUENCIES * MAX_POINTS // len(model.time)))
    reach = lowest + (count - 3) / _TRIALS_PER_CYCLE
    usual = min(reach, (len(model.time) - 1) / _SHORTEST_PERIOD_IN_GAPS)
    highest = model.span_s / min_period_s if min_period_s else usual
    if not 0 < lowest < highest:
        raise InputError("the shortest period must be positive and below the longest")
    if len(model.time) > MAX_POINTS:
        highest = min(highest, reach)
    if highest > reach:
        raise InputError(
            f"the period search is limited to {MAX_FREQUENCIES} frequencies, which reach down to"
            f" {model.span_s / reach / DAY_S:.4g} days; narrow the range of periods"
        )
    return np.linspace(lowest, highest, 3 + int((highest - lowest) * _TRIALS_PER_CYCLE + 1e-6))


@dataclass(frozen=True)
class PeriodSearch:
    model: WalkModel
    frequencies: np.ndarray
    _wave_products: dict[float, np.ndarray] = field(default_factory=dict)  # by log ratio

    def fit(self, values: np.ndarray, scan: bool = True) -> tuple[Fits, Fits, Fits]:
        """Each series as a walk, as a sinusoid, and as both.

        The last starts from periodograms at the ratio of the series' walk, and with `scan` at every
        ratio of the grid.
        """
        count = len(values)
        log_ratio, deviance = self.model.fit(values)
        walk = Fits(deviance, log_ratio, np.full(count, self.frequencies[0]))
        sinusoid = self._sinusoid_alone(values)
        both = sinusoid.or_better(walk)
        own = _RATIO_ROUNDING * np.round(log_ratio / _RATIO_ROUNDING)
        grid = np.tile(self.model.log_ratios if scan else [], (count, 1))
        on_grid = self._best_on_grid(values, np.column_stack([own, grid]))
        for start in (
            sinusoid,
            self._polish_frequency(values, on_grid.log_ratio, on_grid.frequency),
        ):
            log_ratio = self._best_ratio(values, start.frequency)
            both = both.or_better(self._polish_frequency(values, log_ratio, start.frequency))
        return walk, sinusoid, both

    def deviance_with_faint_walk(self, values: np.ndarray, frequency: np.ndarray) -> np.ndarray:
        """That of these sinusoids on a walk just strong enough to show in a few residuals."""
        return self._deviance(values, np.array(self._faint_walk), frequency[:, None])[:, 0]

    @cached_property
    def _faint_walk(self) -> float:
        grid = self.model.log_ratios
        return float(np.interp(_FAINT_WALK_RESIDUALS, self.model.walk_share(grid), grid))

    def waves(self, frequency: np.ndarray | float) -> np.ndarray:
        """The sine and the cosine of one frequency, as rows."""
        return periodogram.waves(self.model.time, np.atleast_1d(frequency))[..., 0].T

    @cached_property
    def _grid_waves(self) -> np.ndarray:
        return periodogram.waves(self.model.time, self.frequencies)

    def _sinusoid_alone(self, values: np.ndarray) -> Fits:
        no_walk = self.model.log_ratios[0]
        left = self._deviance_on_grid(values, np.full(len(values), no_walk))
        padded = np.pad(left, ((0, 0), (1, 1)), constant_values=np.inf)
        is_peak = (left <= padded[:, :-2]) & (left <= padded[:, 2:])
        peaks = np.argsort(np.where(is_peak, left, np.inf), axis=1)[:, :_PEAKS_POLISHED]
        best, *others = (
            self._polish_frequency(values, np.full(len(values), no_walk), self.frequencies[peak])
            for peak in peaks.T
        )
        for other in others:
            best = best.or_better(other)
        return best

    def _best_on_grid(self, values: np.ndarray, log_ratios: np.ndarray) -> Fits:
        """The best trial frequency of each series, over its row of log ratios."""
        count, found = len(values), []
        for part in np.array_split(
            log_ratios.T, 1 + (log_ratios.size - 1) // max(count, _TRIALS_AT_ONCE)
        ):
            deviance = self._deviance_on_grid(np.tile(values, (len(part), 1)), part.ravel())
            found.append([deviance.min(1), part.ravel(), self.frequencies[deviance.argmin(1)]])
        fits = np.hstack(found).reshape(3, -1, count)
        return Fits(*fits[:, fits[0].argmin(axis=0), np.arange(count)])

    def _deviance_on_grid(self, values: np.ndarray, log_ratios: np.ndarray) -> np.ndarray:
        """Series × frequency. The series that share a ratio share the filter's gains."""
        model, products = self.model, np.empty((3, len(values), len(self.frequencies)))
        weighted = np.empty(values.shape[::-1])
        for log_ratio in np.unique(log_ratios):
            own = log_ratios == log_ratio
            table = kalman.gains(model.steps, model.variances, model.flags, np.exp(log_ratio))
            innovations = kalman.innovations(model.steps, table, values[own].T.copy())
            weighted[:, own] = kalman.disturbances(model.steps, table, innovations)[0][0]
            if log_ratio not in self._wave_products:
                found = periodogram.wave_products(model.steps, table, self._grid_waves)
                self._wave_products[log_ratio] = found
            products[:, own] = self._wave_products[log_ratio][:, None]
        overlap = periodogram.overlaps(weighted, self._grid_waves)
        gain = periodogram.explained(products, overlap, 1e-14 * (products[0] + products[2]))
        total, log_determinant = model.terms(values, log_ratios[:, None])
        return model.deviance((np.maximum(total - gain, 1e-12 * total), log_determinant))

    def _deviance(
        self, values: np.ndarray, log_ratios: np.ndarray, frequencies: np.ndarray
    ) -> np.ndarray:
        return self.model.deviance(self.model.terms(values, log_ratios, frequencies))

    def _best_ratio(self, values: np.ndarray, frequency: np.ndarray) -> np.ndarray:
        def deviance(rows: np.ndarray, log_ratios: np.ndarray) -> np.ndarray:
            return self._deviance(values[rows], log_ratios, frequency[rows, None])

        return minimise(
            deviance, len(values), self.model.log_ratios, self.model.degrees_of_freedom
        )[0]

    def _polish_frequency(
        self, values: np.ndarray, log_ratio: np.ndarray, start: np.ndarray
    ) -> Fits:
        def deviance(rows: np.ndarray, trials: np.ndarray) -> np.ndarray:
            return self._deviance(values[rows], log_ratio[rows, None], trials)

        frequency, least = polish(
            deviance, start, self.frequencies, self.model.degrees_of_freedom, _FREQUENCY_ROUNDS
        )
        return Fits(least, log_ratio, frequency)
