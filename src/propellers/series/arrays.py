"""From the arrays that the public functions are given to a series."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from propellers.errors import InputError
from propellers.series.cleaning import clean
from propellers.series.mid_times import subtract_linear_ephemeris
from propellers.series.model import Series


def as_series(
    time_s: ArrayLike,
    value: ArrayLike,
    error: ArrayLike | None,
    longitude: bool,
    instrument: ArrayLike | None = None,
    mean_motion_deg_day: float | None = None,
    utc: bool = False,
    mid_times: bool = False,
) -> Series:
    """Check and clean the arguments of `propellers.fit`. Each point's `line` is its index."""
    if mean_motion_deg_day is not None:
        if not np.isfinite(mean_motion_deg_day):
            raise InputError("the mean motion must be finite")
        longitude = True
    if longitude and mid_times:
        raise InputError("a series holds longitudes or mid-times, not both")
    columns = [as_array("time_s", time_s), as_array("value", value)]
    if error is not None:
        bars = as_array("error", error)
        if np.any(bars <= 0):
            raise InputError(f"error[{np.argmax(bars <= 0)}] is not positive")
        columns.append(np.repeat(bars, len(columns[0])) if np.ndim(error) == 0 else bars)
    labels = [] if instrument is None else [np.ravel(instrument).astype(str)]
    if len(set(lengths := [len(column) for column in columns + labels])) > 1:
        raise InputError(f"the arrays differ in length: {lengths}")
    complete = ~np.isnan(columns).any(axis=0)
    if not complete.any():
        raise InputError("the series has no complete point")
    notes = [] if complete.all() else [f"left out {np.sum(~complete)} points with a missing value"]
    times, values, *errors = (column[complete] for column in columns)
    own = labels[0][complete].tolist() if labels else []
    numbers = {name: number for number, name in enumerate(dict.fromkeys(own))}
    series = Series(
        times,
        values,
        errors[0] if errors else None,
        longitude,
        time_unit="utc" if utc else "s",
        value_unit="deg" if longitude else "s" if mid_times else "",
        line=np.flatnonzero(complete),
        instrument=np.array([numbers[name] for name in own]) if own else None,
        instrument_names=tuple(numbers),
    )
    series = clean(series, notes.append, mean_motion_deg_day, utc)
    if mid_times:
        series = subtract_linear_ephemeris(series, None, notes.append)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return series


def as_array(name: str, values: ArrayLike) -> np.ndarray:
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
