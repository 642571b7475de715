"""The public functions, which `propellers` exports: the commands' analyses, on arrays."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from propellers.constants import SEMIMAJOR_AXIS_M
from propellers.errors import InputError
from propellers.series.cleaning import clean
from propellers.series.model import Series
from propellers.stats import analysis
from propellers.stats.calibrated import CalibratedTest
from propellers.stats.paper import PaperTest


def diagonalize(
    time_s: ArrayLike,
    value: ArrayLike,
    error: ArrayLike | None = None,
    *,
    longitude: bool = False,
    method: str = "calibrated",
    bin_seconds: float | None = None,
    drop: int = 0,
    seed: int = 0,
) -> CalibratedTest | PaperTest:
    """Test a series for an integrated Gaussian random walk.

    Times are in seconds, in any order. `error` holds 1σ error bars, or one for all points.
    With `longitude`, values and errors are degrees. `method` is "calibrated" or "paper".
    The result has `p_value`, `verdict`, `residuals` and `c_hat`.
    """
    series = _as_series(time_s, value, error, longitude)
    return analysis.diagonalize_series(series, method, bin_seconds, drop, seed)


def fit(
    time_s: ArrayLike,
    value: ArrayLike,
    error: ArrayLike | None = None,
    *,
    longitude: bool = False,
    semimajor_axis_m: float = SEMIMAJOR_AXIS_M,
    bin_seconds: float | None = None,
    compare: bool = True,
    min_period_s: float | None = None,
    max_period_s: float | None = None,
    seed: int = 0,
) -> analysis.Fit:
    """Measure the diffusivity and, with `compare`, weigh a walk against a sinusoid.

    The series is given as to `diagonalize`. The result has `diffusivity` (of the semimajor axis in
    m²/s for longitudes, else of the slope in unit²/s³), `interval_68`, `interval_95`,
    `error_inflation`, `p_walk_only` and `p_sinusoid_only`.
    """
    return analysis.fit_series(
        _as_series(time_s, value, error, longitude),
        semimajor_axis_m,
        compare,
        seed,
        bin_seconds=bin_seconds,
        min_period_s=min_period_s,
        max_period_s=max_period_s,
    )


def forecast(
    time_s: ArrayLike,
    value: ArrayLike,
    error: ArrayLike | None = None,
    *,
    at_s: ArrayLike | None = None,
    longitude: bool = False,
    semimajor_axis_m: float = SEMIMAJOR_AXIS_M,
    bin_seconds: float | None = None,
) -> analysis.History:
    """The walk without its errors at the times `at_s`, past or future; by default, all along it.

    The series is given as to `diagonalize`. The result has `time_s`, `value`, `rate` (per second)
    and, for longitudes, `delta_a_m`. Each has a 95% band, as in `value_low` and `value_high`.
    """
    series = _as_series(time_s, value, error, longitude)
    dates_s = None if at_s is None else _as_array("at_s", at_s)
    return analysis.history(series, dates_s, semimajor_axis_m, bin_seconds=bin_seconds)


def _as_series(
    time_s: ArrayLike, value: ArrayLike, error: ArrayLike | None, longitude: bool
) -> Series:
    columns = [_as_array("time_s", time_s), _as_array("value", value)]
    if error is not None:
        bars = _as_array("error", error)
        if np.any(bars <= 0):
            raise InputError(f"error[{np.argmax(bars <= 0)}] is not positive")
        columns.append(np.repeat(bars, len(columns[0])) if np.ndim(error) == 0 else bars)
    if len({len(column) for column in columns}) > 1:
        raise InputError(f"the arrays differ in length: {[len(column) for column in columns]}")
    complete = ~np.isnan(columns).any(axis=0)
    if not complete.any():
        raise InputError("the series has no complete point")
    notes = [] if complete.all() else [f"left out {np.sum(~complete)} points with a missing value"]
    times, values, *errors = (column[complete] for column in columns)
    unit = "deg" if longitude else ""
    series = Series(times, values, errors[0] if errors else None, longitude, value_unit=unit)
    series = clean(series, notes.append)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return series


def _as_array(name: str, values: ArrayLike) -> np.ndarray:
    """Plain floats, with NaN for what is masked. Dates and quantities would lose their unit."""
    if getattr(values, "unit", None) is not None or np.asarray(values).dtype.kind in "mM":
        raise InputError(f"{name} carries a unit; give plain numbers (times in seconds)")
    try:
        array: np.ndarray = np.atleast_1d(np.ma.filled(np.ma.asarray(values, dtype=float), np.nan))
    except (TypeError, ValueError):
        raise InputError(f"{name} must hold numbers") from None
    if array.ndim != 1:
        raise InputError(f"{name} must have one dimension, not {array.ndim}")
    if np.isinf(array).any():
        raise InputError(f"{name}[{np.argmax(np.isinf(array))}] is infinite")
    return array
