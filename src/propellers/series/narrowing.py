"""Narrowing the bins of a dense and precise series, whose averages would smooth a walk."""

from dataclasses import replace

import numpy as np

from propellers.series.binning import bin_labels, bin_means
from propellers.series.model import Series

_WIDTHS = (1 / 3, 1 / 9, 1 / 27, 0)  # the shares of a bin's width that are tried in turn
_PRECISE = 3.0  # bins that are this much rougher than their rows show more walk than errors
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
    return kept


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
    before_s, after_s = np.diff(time_s[:-1]) + 1e-9, np.diff(time_s[1:]) + 1e-9
    weights = np.array([after_s, -before_s - after_s, before_s])
    values, errors = (np.array([each[:-2], each[1:-1], each[2:]]) for each in (value, error))
    return float(np.median(np.sum(weights * values, 0) ** 2 / np.sum((weights * errors) ** 2, 0)))
