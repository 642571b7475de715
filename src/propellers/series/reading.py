"""From a file on disk to a series."""

import re
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from propellers.errors import InputError
from propellers.io.tables import Row, Table, Warn, read_table
from propellers.io.tables.table import count_of, list_lines
from propellers.series import column_units, points, selection
from propellers.series.cleaning import clean
from propellers.series.clock_files import is_clock_file, read_clock_table
from propellers.series.column_units import TimeUnit, ValueUnits
from propellers.series.columns import Columns, expected_names, find_columns
from propellers.series.layout import Layout
from propellers.series.mid_times import subtract_linear_ephemeris
from propellers.series.model import Series
from propellers.series.run_files import is_hdf5, read_track

__all__ = ["Layout", "read_series"]

_STANDARD_LAYOUT = Layout()
_SYNTHETIC = re.compile(r"synthetic:\s*(.*?)\.?", re.IGNORECASE)
_CLOCK_NOTE = "Took it as a clock file: an MJD in column 1, and seconds in column 2."
_TIME_UNITS = {"s": "seconds", "day": "days", "year": "years", "jd": "JD", "mjd": "MJD"}


def _warn_on_stderr(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def read_series(
    path: str | Path, layout: Layout = _STANDARD_LAYOUT, warn: Warn = _warn_on_stderr
) -> Series:
    """Read a table or a run file as a series, or raise InputError.

    Args:
        path: The file, in any format of docs/series-files.md.
        layout: Its columns and units, where the file does not show them.
        warn: Is told of whatever is left out or repaired, once the file has been read.

    Example:
        >>> read_series("data/examples/series.csv").value_unit
        'deg'
    """
    warnings: list[str] = []
    if is_hdf5(Path(path)):
        series = clean(read_track(Path(path), layout, warnings.append), warnings.append)
    elif is_clock_file(Path(path), layout):
        series = _from_table(
            *read_clock_table(Path(path), layout, warnings.append), warnings.append
        )
        if not layout.value_column:
            series = replace(series, notes=(_CLOCK_NOTE,))
    else:
        table = read_table(path, expected_names(layout), warnings.append, layout.sheet)
        series = _from_table(table, layout, warnings.append)
    for warning in warnings:
        warn(f"{path}: {warning}")
    return series


def _from_table(table: Table, layout: Layout, warn: Warn) -> Series:
    columns = find_columns(table, layout)
    rows = selection.pick_rows(table, layout)
    time_s, time_unit = _times(table, rows, columns, layout, warn)
    units = _units(table, columns, layout, time_unit, warn)
    # For mid-times, the cycle numbers stand in for the values until the ephemeris is fitted.
    measured = columns.cycle if columns.value is None else columns.value
    value = time_s if measured is None else points.numbers(table, rows, measured)
    error = points.errors(table, rows, columns.error)
    complete = _complete(table, rows, [time_s, value, *([] if error is None else [error])], warn)
    rows = [row for row, is_complete in zip(rows, complete, strict=True) if is_complete]
    instrument, names = None, tuple[str, ...]()
    if columns.instrument is not None:
        instrument, names = selection.instruments(rows, columns.instrument)
    notes = []
    if columns.is_guessed:
        notes.append(_describe_choice(table, columns, time_unit, units, error is not None))
    series = Series(
        time_s=time_s[complete],
        value=value[complete] * units.value_factor,
        error=None if error is None else error[complete] * units.error_factor,
        is_longitude=columns.is_longitude,
        time_unit=time_unit.name,
        name=table.path,
        value_unit=units.label,
        synthetic=next(
            (found[1] for found in map(_SYNTHETIC.fullmatch, table.comments) if found), ""
        ),
        line=np.array([row.line for row in rows]),
        instrument=instrument,
        instrument_names=names,
        notes=tuple(notes),
    )
    series = clean(series, warn, layout.mean_motion_deg_day, time_unit.has_leap_seconds)
    if columns.value is None:
        period_days = layout.period_days if columns.cycle is None else None
        series = subtract_linear_ephemeris(series, period_days, warn)
    for warning in selection.pooling_warnings(table, rows, columns, layout):
        warn(warning)
    if error is None and layout.error_column is None:
        _warn_of_unused_errors(table, columns, warn)
    return series


def _times(
    table: Table, rows: list[Row], columns: Columns, layout: Layout, warn: Warn
) -> tuple[np.ndarray, TimeUnit]:
    if columns.time is None:
        assert layout.sample_interval_s
        unit = TimeUnit(layout.time_unit if layout.time_unit in ("day", "year") else "s", 1.0)
        return points.sample_times_s(table, rows, layout.sample_interval_s, warn), unit
    unit = column_units.time_unit(table, columns.time, layout, warn)
    if unit.name == "utc":
        return points.dates_s(table, rows, columns.time, layout.date_order), unit
    return points.numbers(table, rows, columns.time) * unit.seconds, unit


def _units(
    table: Table, columns: Columns, layout: Layout, time: TimeUnit, warn: Warn
) -> ValueUnits:
    if columns.value is None:
        return column_units.mid_time_units(table, columns.error, time)
    find = column_units.angle_units if columns.is_longitude else column_units.value_units
    return find(table, columns.value, columns.error, layout, warn)


def _complete(table: Table, rows: list[Row], columns: list[np.ndarray], warn: Warn) -> np.ndarray:
    """Which rows have a number in every column that is used."""
    complete = np.logical_not(np.isnan(columns).any(axis=0))
    if not complete.any():
        raise InputError(f"{table.path}: every row has a missing value")
    if lines := [rows[index].line for index in np.flatnonzero(~complete)]:
        where = list_lines(lines, table.row_word)
        warn(f"left out {count_of(len(lines), 'row')} with a missing value ({where})")
    return np.asarray(complete)


def _describe_choice(
    table: Table, columns: Columns, time: TimeUnit, units: ValueUnits, has_errors: bool
) -> str:
    def name(column: int) -> str:
        return table.header[column] if table.has_header else f"column {column + 1}"

    taken = []
    if columns.time is not None:
        unit = _TIME_UNITS.get(time.name, "calendar dates")
        taken.append(f"{name(columns.time)} as the time (in {unit})")
    if columns.cycle is not None:
        taken.append(f"{name(columns.cycle)} as the cycle number")
    if columns.is_longitude and columns.value is not None:
        taken.append(f"{name(columns.value)} as the longitude")
    elif columns.value is not None:
        unit = f" (in {units.label})" if units.label else ""
        taken.append(f"{name(columns.value)} as the value{unit}")
    if has_errors and columns.error is not None:
        taken.append(f"{name(columns.error)} as the 1σ error")
    *first, last = taken
    return f"Took {', '.join(first)} and {last}." if first else f"Took {last}."


def _warn_of_unused_errors(table: Table, columns: Columns, warn: Warn) -> None:
    """Error bars under another name would otherwise be passed over in silence."""
    for column, (header, name) in enumerate(zip(table.header, table.names, strict=True)):
        may_be_errors = name.startswith(("e_", "sig", "unc")) or "err" in name or name[-3:] == "_er"
        if may_be_errors and column not in (columns.time, columns.value):
            warn(
                f"the column {header} is not used; if it holds the error bars, give --error-column"
            )
