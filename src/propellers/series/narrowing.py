"""Narrowing the bins of a dense and precise series, whose averages would smooth a walk."""

from dataclasses import replace

import numpy as np

from propellers.series.binning import bin_labels, bin_means
from propellers.series.model import Series

_WIDTHS = (1 / 3, 1 / 9, 1 / 27, 0)  # the shares of a bin's width that are tried in turn
_PRECISE = 3.0  # bins that are this much rougher than their rows show more walk than errors
_SPIKE = 10.0  # in median misses, so about 7σ
_DETECTABLE = 0.1  # the squared shift of a test's statistic, in its standard deviations


def without_smoothing(series: Series, step_s: float) -> Series:
    """The series, less the rows at the edges of its bins if averaging them would smooth a walk.

    Bins are narrowed only while their errors are small beside the walk, so those rows add little.
    """
    labels = bin_labels(series, step_s)
    if labels[-1] + 1 == len(series):
        return series
    if series.line is None:
        series = replace(series, line=np.arange(1, len(series) + 1))
    instrument = np.zeros(len(series)) if series.instrument is None else series.instrument
    middle_s = bin_means(series, labels, weighted=False)[0]
    distance_s = np.abs(series.time_s - middle_s[labels])
    kept = np.ones(len(series), dtype=bool)
    for each in np.unique(instrument):
        own = instrument == each
        own_labels = np.unique(labels[own], return_inverse=True)[1]
        kept[own] = _central_rows(series.select(own), own_labels, distance_s[own])
    # The rows that are left may fall into other bins.
    return series if kept.all() else without_smoothing(series.select(kept), step_s)


def _central_rows(series: Series, labels: np.ndarray, distance_s: np.ndarray) -> np.ndarray:
    kept = np.ones(len(series), dtype=bool)
    if labels[-1] < 2 or not _are_close(series, labels):
        return kept
    starts = np.unique(labels, return_index=True)[1]
    farthest_s = np.maximum.reduceat(distance_s, starts)[labels]
    nearest = np.lexsort((distance_s, labels))[starts]
    for width in _WIDTHS:
        if not _are_precise(series.select(kept), labels[kept]):
            break
        kept = distance_s < width * farthest_s
        kept |= series.time_s == series.time_s[nearest][labels]
    return kept | _are_spikes(series, labels)


def _are_spikes(series: Series, labels: np.ndarray) -> np.ndarray:
    """Rows that stray much further than rows or bins usually do. They stay, to be named."""
    time_s, mean, _ = bin_means(series, labels, weighted=True)
    of_rows, of_bins = _misses(series.time_s, series.value), _misses(time_s, mean)
    least = _SPIKE * max(np.median(of_rows), np.median(of_bins))
    miss = np.pad(of_rows, 2)  # a wrong row makes its two neighbours miss too, by less
    return miss[1:-1] > np.maximum(least, np.maximum(miss[:-2], miss[2:]))


def _are_close(series: Series, labels: np.ndarray) -> bool:
    """Averaging takes a share 3 var(t) / gap² from the variance that a walk gains in a gap."""
    time_s = bin_means(series, labels, weighted=False)[0]
    variance_s2 = np.bincount(labels, (series.time_s - time_s[labels]) ** 2) / np.bincount(labels)
    lost = 1.5 * (variance_s2[1:] + variance_s2[:-1]) / np.diff(time_s) ** 2
    return bool(lost @ lost > _DETECTABLE)


def _are_precise(series: Series, labels: np.ndarray) -> bool:
    error = np.ones(len(series)) if series.error is None else series.error
    of_rows = _roughness(series.time_s, series.value, error)
    return _roughness(*bin_means(series, labels, weighted=True)) > _PRECISE * of_rows


def _roughness(time_s: np.ndarray, value: np.ndarray, error: np.ndarray) -> float:
    """The median χ² of a point about the line through its two neighbours."""
    variance = np.sum(_neighbours(time_s, error) ** 2, axis=0)
    return float(np.median(_misses(time_s, value) ** 2 / variance))


def _misses(time_s: np.ndarray, value: np.ndarray) -> np.ndarray:
    return np.abs(_neighbours(time_s, value).sum(axis=0))


def _neighbours(time_s: np.ndarray, value: np.ndarray) -> np.ndarray:
    """Three rows that add up to each inner point less the line through its two neighbours."""
    before_s, after_s = np.diff(time_s[:-1]) + 1e-9, np.diff(time_s[1:]) + 1e-9
    share = before_s / (before_s + after_s)
    return np.array([(share - 1) * value[:-2], value[1:-1], -share * value[2:]])
