"""The best sinusoid in each of many series, alone and on top of a walk.

The likelihood is restricted over offset and drift only, and maximised over the two amplitudes.
Restricting over the amplitudes too would favour some periods whatever the data.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from propellers.constants import DAY_S
from propellers.errors import InputError
from propellers.stats import kalman
from propellers.stats.search import minimise, polish
from propellers.stats.walk import WalkModel

MAX_POINTS = 2000  # for the bootstrap of `comparison`
MAX_FREQUENCIES = 2000
_TRIALS_PER_CYCLE = 6  # per cycle over the span, which is the width of a peak
_LONGEST_PERIOD_IN_SPANS = 2.0
_SHORTEST_PERIOD_IN_GAPS = 2.5  # mean gaps: just short of the Nyquist limit of even epochs
_PEAKS_POLISHED = 3  # clustered epochs raise aliases almost as high as the true peak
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

    def fit(self, values: np.ndarray, scanned: np.ndarray | None = None) -> tuple[Fits, Fits, Fits]:
        """Each series as a walk, as a sinusoid, and as both.

        The last starts from a periodogram at each log ratio in `scanned`, by default all.
        """
        count = len(values)
        log_ratio, deviance = self.model.fit(values)
        walk = Fits(deviance, log_ratio, np.full(count, self.frequencies[0]))
        sinusoid = self._sinusoid_alone(values)
        both = sinusoid.or_better(walk)
        on_grid = self._best_on_grid(values, self.model.log_ratios if scanned is None else scanned)
        for start in (
            sinusoid,
            self._polish_frequency(values, on_grid.log_ratio, on_grid.frequency),
        ):
            log_ratio = self._best_ratio(values, start.frequency)
            both = both.or_better(self._polish_frequency(values, log_ratio, start.frequency))
        return walk, sinusoid, both

    def deviance_with_faint_walk(self, values: np.ndarray, frequency: np.ndarray) -> np.ndarray:
        """That of these sinusoids on a walk just strong enough to show in a few residuals."""
        return self._deviance(values, np.full((len(values), 1), self._faint_walk), frequency)[:, 0]

    @cached_property
    def _faint_walk(self) -> float:
        grid = self.model.log_ratios
        return float(np.interp(_FAINT_WALK_RESIDUALS, self.model.walk_share(grid), grid))

    def waves(self, frequency: np.ndarray | float) -> np.ndarray:
        """The sines, then the cosines, of these frequencies at the epochs."""
        phases = self._phases(frequency)
        return np.vstack([np.sin(phases), np.cos(phases)])

    @cached_property
    def _grid_waves(self) -> np.ndarray:
        return self.waves(self.frequencies)

    def _phases(self, frequency: np.ndarray | float) -> np.ndarray:
        return 2 * np.pi * np.outer(frequency, self.model.time)

    def _sinusoid_alone(self, values: np.ndarray) -> Fits:
        no_walk = self.model.log_ratios[0]
        left = self._chi_square_on_grid(values, no_walk)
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
        model, count = self.model, len(values)
        best = Fits(np.full(count, np.inf), np.zeros(count), np.zeros(count))
        log_determinants = model.terms(values[:1], log_ratios[None])[1, 0]
        for log_ratio, log_determinant in zip(log_ratios, log_determinants, strict=True):
            left = self._chi_square_on_grid(values, log_ratio)
            deviance = log_determinant + model.degrees_of_freedom * np.log(left.min(axis=1))
            frequency = self.frequencies[left.argmin(axis=1)]
            best = best.or_better(Fits(deviance, np.full(count, log_ratio), frequency))
        return best

    def _chi_square_on_grid(self, values: np.ndarray, log_ratio: float) -> np.ndarray:
        """For every series and frequency at once, as the whitened waves are the same for all."""
        sines, cosines = np.split(self.model.whiten(self._grid_waves, log_ratio), 2)
        floor = 1e-14 * np.sum(sines**2 + cosines**2, axis=1, keepdims=True)
        sines /= np.sqrt(np.sum(sines**2, axis=1, keepdims=True) + floor)
        cosines -= sines * np.sum(sines * cosines, axis=1, keepdims=True)
        cosines /= np.sqrt(np.sum(cosines**2, axis=1, keepdims=True) + floor)
        residuals = self.model.whiten(values, log_ratio)
        total = np.sum(residuals**2, axis=1, keepdims=True)
        explained = (residuals @ sines.T) ** 2 + (residuals @ cosines.T) ** 2
        return np.maximum(total - explained, 1e-12 * total)

    def _deviance(
        self, values: np.ndarray, log_ratios: np.ndarray, frequency: np.ndarray
    ) -> np.ndarray:
        model, phases = self.model, self._phases(frequency)
        return model.deviance(
            kalman.sinusoid_table(model.gaps, model.variances, values, np.exp(log_ratios), phases)
        )

    def _best_ratio(self, values: np.ndarray, frequency: np.ndarray) -> np.ndarray:
        def deviance(log_ratios: np.ndarray) -> np.ndarray:
            return self._deviance(values, log_ratios, frequency)

        return minimise(
            deviance, len(values), self.model.log_ratios, self.model.degrees_of_freedom
        )[0]

    def _polish_frequency(
        self, values: np.ndarray, log_ratio: np.ndarray, start: np.ndarray
    ) -> Fits:
        def deviance(trials: np.ndarray) -> np.ndarray:
            return np.hstack([self._deviance(values, log_ratio[:, None], f) for f in trials.T])

        frequency, least = polish(
            deviance, start, self.frequencies, self.model.degrees_of_freedom, _FREQUENCY_ROUNDS
        )
        return Fits(least, log_ratio, frequency)
