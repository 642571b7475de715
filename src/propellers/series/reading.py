"""From a table on disk to a series."""

import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np

from propellers.errors import InputError
from propellers.io.tables import Row, Table, read_table
from propellers.io.tables.numerals import is_missing
from propellers.series.cleaning import clean
from propellers.series.layout import Columns, Layout, find_columns
from propellers.series.model import Series
from propellers.series.times import SECONDS, proven_date_order, utc_seconds

__all__ = ["Layout", "read_series"]

_LINES_LISTED = 5
_STANDARD_LAYOUT = Layout()


def _warn_on_stderr(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def read_series(
    path: str | Path,
    layout: Layout = _STANDARD_LAYOUT,
    warn: Callable[[str], None] = _warn_on_stderr,
) -> Series:
    """Read a series file, or raise InputError. Whatever is left out or repaired goes to `warn`."""
    table = read_table(path, layout.expected_names())
    columns = find_columns(table, layout)
    date_order = layout.date_order
    if columns.time_unit == "utc" and date_order is None:
        date_order = proven_date_order(row.cells[columns.time] for row in table.rows)
    has_errors = columns.error is not None and not all(
        is_missing(row.cells[columns.error]) for row in table.rows
    )
    points, lines, incomplete = [], [], []
    for row in table.rows:
        point = [_time(table, row, columns, date_order), table.number(row, columns.value)]
        point += [_error(table, row, columns)] if has_errors else []
        if None in point:
            incomplete.append(row.line)
        else:
            points.append(point)
            lines.append(row.line)
    if not points:
        raise InputError(f"{path}: every row has a missing value")

    time, value, *error = np.array(points).T
    series = Series(
        time_s=time * SECONDS[columns.time_unit],
        value=value * columns.value_factor,
        error=error[0] * columns.error_factor if error else None,
        is_longitude=columns.is_longitude,
        time_unit=columns.time_unit,
        name=str(path),
        value_unit=columns.value_unit,
        line=np.array(lines),
    )
    notes = [_describe_incomplete(incomplete)] if incomplete else []
    series = clean(series, notes.append, layout.mean_motion_deg_day)
    for note in notes + _unused_errors(table, layout, has_errors):
        warn(f"{path}: {note}")
    return series


def _time(table: Table, row: Row, columns: Columns, date_order: str | None) -> float | None:
    if columns.time_unit != "utc":
        return table.number(row, columns.time)
    text = table.text(row, columns.time)
    try:
        return None if is_missing(text) else utc_seconds(text, date_order)
    except ValueError as error:
        raise table.cell_refusal(row, columns.time, str(error)) from None


def _error(table: Table, row: Row, columns: Columns) -> float | None:
    assert columns.error is not None
    error = table.number(row, columns.error)
    if error is not None and error <= 0:
        raise table.cell_refusal(row, columns.error, "is not positive, as an error bar must be")
    return error


def _describe_incomplete(lines: list[int]) -> str:
    listed = ", ".join(map(str, lines[:_LINES_LISTED])) + ", …" * (len(lines) > _LINES_LISTED)
    plural = "s" * (len(lines) > 1)
    return f"left out {len(lines)} row{plural} with a missing value (line{plural} {listed})"


def _unused_errors(table: Table, layout: Layout, has_errors: bool) -> list[str]:
    """Error bars under another name would otherwise be passed over in silence."""
    if has_errors or layout.error_column is not None:
        return []
    return [
        f"the column {header} is not used; if it holds the error bars, give --error-column"
        for header, name in zip(table.header, table.names, strict=True)
        if name.startswith(("e_", "sig", "unc")) or "err" in name
    ]
