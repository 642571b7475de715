"""Merging measurements that are closer in time than one step of the walk."""

from dataclasses import replace

import numpy as np

from propellers.series.model import PAPER_STEP_S, Series


def default_step_s(series: Series) -> float:
    """The paper's δt for longitudes, and the smallest positive gap for any other series."""
    gaps = np.diff(series.time_s)
    if not gaps.any():
        return PAPER_STEP_S
    least_s = float(gaps[gaps > 0].min())
    if not series.is_longitude:
        return least_s
    return min(least_s, PAPER_STEP_S) if series.is_run_track else PAPER_STEP_S


def bin_series(series: Series, step_s: float) -> Series:
    """The paper's plain average of the measurements in each of the bins of `bin_labels`."""
    labels = bin_labels(series, step_s)
    if labels[-1] + 1 == len(series):
        return series
    time_s, value, error = bin_means(series, labels, weighted=False)
    error_or_none = None if series.error is None else error
    return replace(
        series, time_s=time_s, value=value, error=error_or_none, line=None, instrument=None
    )


def bin_labels(series: Series, step_s: float) -> np.ndarray:
    """The number of each point's bin. The bins' plain mean times are at least `step_s` apart."""
    if not 0 < step_s < np.inf:
        raise series.refusal(f"the bin width must be a positive number of seconds, not {step_s}")
    # A gap of exactly one step stays, even if converting its times to seconds has rounded it.
    rounding = 4 * np.spacing(np.abs(series.time_s).max()) + 1e-9 * step_s
    starts = _bin_starts(series.time_s - series.time_s[0], max(step_s - rounding, step_s / 2))
    return np.repeat(np.arange(len(starts)), np.diff(starts, append=len(series)))


def bin_means(
    series: Series, labels: np.ndarray, weighted: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The mean time and value of each label, and the value's error.

    A point without an error bar counts as having one of 1, so that a fuller bin still weighs more.
    """
    error = np.ones(len(series)) if series.error is None else series.error
    weight = (np.median(error) / error) ** 2 if weighted else np.ones(len(series))
    total = np.bincount(labels, weight)
    # Counting from the bin's own first point keeps a time that all of its points share.
    start_s = series.time_s[np.unique(labels, return_index=True)[1]]
    return (
        start_s + np.bincount(labels, weight * (series.time_s - start_s[labels])) / total,
        np.bincount(labels, weight * series.value) / total,
        np.sqrt(np.bincount(labels, (weight * error) ** 2)) / total,
    )


def _bin_starts(elapsed_s: np.ndarray, least_gap_s: float) -> np.ndarray:
    # A bin's mean only moves later as it grows, so one pass keeps every earlier gap wide enough.
    starts, mean = [], -np.inf
    for index, time in enumerate(elapsed_s.tolist()):
        if time - mean >= least_gap_s:
            starts.append(index)
            mean = time
        else:
            mean += (time - mean) / (index - starts[-1] + 1)
    return np.array(starts)
