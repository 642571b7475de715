"""The numbers in a series' rows."""

import re
from collections.abc import Callable

import numpy as np

from propellers.errors import InputError
from propellers.io.tables import Row, Table, Warn
from propellers.io.tables.numerals import is_missing
from propellers.series.times import proven_date_order, utc_seconds

_TIME_OF_DAY = re.compile(r"\d{1,2}:\d\d(:[\d.,]+)?( ?[AP]M)?", re.IGNORECASE)


def numbers(table: Table, rows: list[Row], column: int) -> np.ndarray:
    """A column's numbers, with NaN for the missing ones."""
    return _array(rows, lambda row: table.number(row, column))


def errors(table: Table, rows: list[Row], column: int | None) -> np.ndarray | None:
    """A column of error bars, or None if there is none or it is empty."""
    if column is None or np.isnan(bars := numbers(table, rows, column)).all():
        return None
    if np.any(bars <= 0):
        row = rows[np.argmax(bars <= 0)]
        raise table.cell_refusal(row, column, "is not positive, as an error bar must be")
    return bars


def dates_s(table: Table, rows: list[Row], column: int, date_order: str | None) -> np.ndarray:
    """Seconds since 1970. A time of day in the next column belongs to the date."""
    order = date_order or proven_date_order(row.cells[column] for row in table.rows)
    has_clock = table.names[column + 1 : column + 2] in (
        ("time",),
        ("ut",),
        ("utc",),
        ("time_utc",),
    )
    has_clock = has_clock and any(_TIME_OF_DAY.fullmatch(row.cells[column + 1]) for row in rows)
    has_clock = has_clock and not any(":" in row.cells[column] for row in rows)

    def seconds(row: Row) -> float | None:
        parts = row.cells[column : column + 2] if has_clock else [row.cells[column]]
        try:
            return None if any(map(is_missing, parts)) else utc_seconds(" ".join(parts), order)
        except ValueError as error:
            raise table.cell_refusal(row, column, str(error)) from None

    return _array(rows, seconds)


def sample_times_s(table: Table, rows: list[Row], interval_s: float, warn: Warn) -> np.ndarray:
    """Even times from zero. A row with a missing value keeps its place."""
    is_integer_pair = len(table.header) == 2 and all("." not in "".join(row.cells) for row in rows)
    has_fractions = is_integer_pair and any(re.match(r"0\d", row.cells[1]) for row in rows)
    if table.delimiter == "," and is_integer_pair and (has_fractions or not table.has_header):
        raise InputError(
            f"{table.path}: its commas may be decimal marks, or may separate two columns;"
            " write decimal points, or separate the columns with spaces"
        )
    if table.rows[-1].line - table.rows[0].line >= len(table.rows):
        warn("the empty lines and text between its rows were not counted as samples")
    return interval_s * np.arange(len(rows), dtype=float)


def _array(rows: list[Row], read: Callable[[Row], float | None]) -> np.ndarray:
    return np.array([read(row) for row in rows], dtype=float)
