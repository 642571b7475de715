"""From a series to the bins that the models are fitted to, and from a bin back to its rows."""

from dataclasses import dataclass

import numpy as np

from propellers.series.binning import bin_labels, bin_means
from propellers.series.model import Series
from propellers.stats.best.data import Data
from propellers.stats.walk import LEAST_POINTS

_DISCORDANT = 4.5  # standard deviations between a row and the mean of its bin
_ROWS_FOR_A_SCALE = 10


@dataclass(frozen=True)
class Bins:
    series: Series
    data: Data
    of_point: np.ndarray  # the index in `data` of each point of the series

    def lines(self, index: int) -> tuple[int, ...]:
        """The file's lines in one bin. Without a file, the points count from 1 in time order."""
        return point_lines(self.series, np.flatnonzero(self.of_point == index))


def point_lines(series: Series, points: np.ndarray) -> tuple[int, ...]:
    return tuple(sorted((points + 1 if series.line is None else series.line[points]).tolist()))


def make_bins(series: Series, step_s: float) -> Bins:
    """Weighted bins, which never mix instruments or hide a row that disagrees with its bin."""
    own = np.zeros(len(series), dtype=int) if series.instrument is None else series.instrument
    instruments, instrument = np.unique(own, return_inverse=True)
    labels = _renumbered(bin_labels(series, step_s) * len(instruments) + instrument)
    alone = len(series) + np.arange(len(series))
    labels = _renumbered(np.where(_in_discordant_bin(series, labels), alone, labels))
    time_s, value, error = bin_means(series, labels, weighted=True)
    if len(time_s) - len(instruments) + 1 < LEAST_POINTS:
        raise series.refusal(
            f"{len(time_s)} bins are too few to fit an offset for each of"
            f" {len(instruments)} instruments"
        )
    order = np.argsort(time_s, kind="stable")
    of_bin = instrument[np.unique(labels, return_index=True)[1]]
    data = Data(
        time_s=time_s[order],
        error=error[order],
        measured=value[order],
        instrument=of_bin[order],
        frequencies=np.empty(0),
        has_error_bars=series.error is not None,
        is_run_track=series.is_run_track,
    )
    return Bins(series, data, np.argsort(order)[labels])


def _renumbered(labels: np.ndarray) -> np.ndarray:
    return np.unique(labels, return_inverse=True)[1]


def _in_discordant_bin(series: Series, labels: np.ndarray) -> np.ndarray:
    time_s, mean, mean_error = bin_means(series, labels, weighted=True)
    # A row must stray from the whole series' slope and from the local one, which an outlier tilts.
    drift = (mean[-1] - mean[0]) / (time_s[-1] - time_s[0])
    slope = np.gradient(mean) / np.maximum(np.gradient(time_s), 1e-9)
    miss, lead_s = series.value - mean[labels], series.time_s - time_s[labels]
    miss = np.minimum(np.abs(miss - drift * lead_s), np.abs(miss - slope[labels] * lead_s))
    error = np.ones(len(series)) if series.error is None else series.error
    variance = error**2 - mean_error[labels] ** 2
    shared = variance > 1e-9 * error**2
    deviations = miss[shared] / np.sqrt(variance[shared])
    scale = 0.0 if series.error is None else 1.0
    if len(deviations) >= _ROWS_FOR_A_SCALE:
        scale = max(scale, 1.4826 * float(np.median(deviations)))
    return np.isin(labels, labels[shared][deviations > _DISCORDANT * (scale or np.inf)])
