"""Merging measurements that are closer in time than one step of the walk."""

from dataclasses import replace

import numpy as np

from propellers.series.model import PAPER_STEP_S, Series


def default_step_s(series: Series) -> float:
    """The paper's δt for longitudes, and the smallest positive gap for any other series."""
    gaps = np.diff(series.time_s)
    if series.is_longitude or not gaps.any():
        return PAPER_STEP_S
    return float(gaps[gaps > 0].min())


def bin_series(series: Series, step_s: float | None = None) -> Series:
    """Average measurements until the bins' mean times are at least `step_s` apart.

    The error of a bin of n points is that of their mean, sqrt(Σσ²)/n.
    """
    if step_s is None:
        step_s = default_step_s(series)
    if not 0 < step_s < np.inf:
        raise series.refusal(f"the bin width must be a positive number of seconds, not {step_s}")
    # A gap of exactly one step stays, even if converting its times to seconds has rounded it.
    rounding = 4 * np.spacing(np.abs(series.time_s).max()) + 1e-9 * step_s
    elapsed = series.time_s - series.time_s[0]
    starts = _bin_starts(elapsed, max(step_s - rounding, step_s / 2))
    if len(starts) == len(series):
        return series
    counts = np.diff(starts, append=len(series))
    error = series.error
    return replace(
        series,
        time_s=series.time_s[0] + np.add.reduceat(elapsed, starts) / counts,
        value=np.add.reduceat(series.value, starts) / counts,
        error=None if error is None else np.sqrt(np.add.reduceat(error**2, starts)) / counts,
        line=None,
        instrument=None,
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
