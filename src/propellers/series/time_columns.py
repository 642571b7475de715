"""The times in a table's rows, with their unit and their scale."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from propellers.constants import DAY_S
from propellers.errors import InputError
from propellers.io.tables import Row, Table, Warn
from propellers.io.tables.cells import TIME_OF_DAY, is_datum
from propellers.io.tables.numerals import is_missing, looks_numeric
from propellers.series import time_scales
from propellers.series.column_units import numeric_time_unit
from propellers.series.layout import Layout
from propellers.series.time_scales import named_scale
from propellers.series.times import START_OF_1970_S, proven_date_order, utc_seconds

_CLOCK_NAME = re.compile(r"(obs_|start_)?(time|utc?|gmt|clock|hour|hh)(_.*)?")
_MIDNIGHT = re.compile(r"[T ]0?0:00(:00(\.0+)?)?$")
_SCALE_COLUMNS = ("scale", "time_scale", "timescale", "timesys", "time_system", "time_standard")
_SCALE_IN_COMMENT = re.compile(r"time[ _]?(?:sys|system|scale)\W+(\w+)", re.IGNORECASE)


class Times(NamedTuple):
    time_s: np.ndarray
    unit: str  # a key of times.SECONDS
    scale: str = ""
    column_unit_s: float | None = None  # dates have none


def read_times(
    table: Table, rows: list[Row], column: int | None, layout: Layout, warn: Warn
) -> Times:
    """With NaN for a missing time. Without a column, the rows are evenly spaced."""
    if column is None:
        return _sample_times(table, rows, layout, warn)
    first = next((cell for row in rows if not is_missing(cell := row.cells[column])), "")
    heading = f"{table.header[column]} {table.units[column]}"
    if layout.time_unit == "utc" or (is_datum(first) and not looks_numeric(first)):
        clock = _clock_column(table, rows, column)
        times = Times(_dates_s(table, rows, column, clock, layout.date_order), "utc")
        heading += "" if clock is None else f" {table.header[clock]} {table.units[clock]}"
    else:
        numbers = table.numbers(rows, column)
        unit, seconds = numeric_time_unit(table, column, numbers, layout, warn)
        times = Times(numbers * seconds, unit, column_unit_s=seconds)
        # Such as a spreadsheet's dates without their format, beside the times of day.
        are_whole_days = seconds == DAY_S and unit != "jd" and not np.any(numbers % 1 > 0)
        if are_whole_days and (clock := _clock_column(table, rows, column)) is not None:
            first_days = [row._replace(cells=["1970-01-01", row.cells[clock]]) for row in rows]
            times.time_s[:] += _dates_s(table, first_days, 0, 1, "dmy")
    if times.unit not in START_OF_1970_S:  # elapsed times have no scale
        return times
    in_comment = _SCALE_IN_COMMENT.search("\n".join(table.comments))
    stated = named_scale(heading) or named_scale(in_comment[1] if in_comment else "")
    if stated and layout.time_scale not in (None, stated):
        raise InputError(f"{table.path}: its times are in {stated}, so --time-scale does not apply")
    default = stated or layout.time_scale or ("utc" if times.unit == "utc" else "")
    return _on_one_scale(times, _scales_of_rows(table, rows, column, times.unit), default)


def _scales_of_rows(table: Table, rows: list[Row], column: int, unit: str) -> list[str]:
    """What each row itself states, behind its date or in a column of scales."""
    stating = [column] if unit == "utc" else []
    stating += [table.index(name) for name in _SCALE_COLUMNS if table.has(name)]
    return [named_scale(" ".join(row.cells[i] for i in stating)) for row in rows] if stating else []


def _on_one_scale(times: Times, of_rows: list[str], default: str) -> Times:
    """Rows on other scales are converted to the commonest."""
    scales = np.array([each or default for each in of_rows] or [default] * len(times.time_s))
    counts = Counter(filter(None, scales.tolist()))
    common, origin_s = max(counts, key=counts.__getitem__, default=""), START_OF_1970_S[times.unit]
    for scale in counts:
        since_1970_s = times.time_s[scales == scale] - origin_s
        if scale == "utc" and times.unit.endswith("jd"):
            since_1970_s = time_scales.from_julian_utc(since_1970_s)
        times.time_s[scales == scale] = origin_s + time_scales.convert(since_1970_s, scale, common)
    return times._replace(scale=common)


def _clock_column(table: Table, rows: list[Row], date: int) -> int | None:
    """The column with the times of day, if the dates have none of their own."""
    if any(":" in _MIDNIGHT.sub("", row.cells[date]) for row in rows):
        return None
    for column, name in enumerate(table.names):
        is_named_so = column != date and _CLOCK_NAME.fullmatch(name)
        if is_named_so or (not table.has_header and column == date + 1):
            cells = [row.cells[column] for row in rows if not is_missing(row.cells[column])]
            if any(map(TIME_OF_DAY.fullmatch, cells)):
                return column
            is_hours = cells and all(re.fullmatch(r"\d\d?([.,]\d*)?", cell) for cell in cells)
            if is_hours and table.has_header and not looks_numeric(rows[0].cells[date]):
                raise InputError(
                    f"{table.path}: the column {table.header[column]} seems to hold times of day;"
                    " write them like 15:52:44, or rename it"
                )
    return None


def _dates_s(
    table: Table, rows: list[Row], column: int, clock: int | None, date_order: str | None
) -> np.ndarray:
    order = date_order or proven_date_order(row.cells[column] for row in table.rows)

    def seconds(row: Row) -> float:
        date = row.cells[column]
        parts = [date] if clock is None else [_MIDNIGHT.sub("", date), row.cells[clock]]
        try:
            return np.nan if any(map(is_missing, parts)) else utc_seconds(" ".join(parts), order)
        except ValueError as error:
            raise table.refusal(row, f"the date {' '.join(parts)[:40]!r} {error}") from None

    return np.array([seconds(row) for row in rows])


def _sample_times(table: Table, rows: list[Row], layout: Layout, warn: Warn) -> Times:
    """Even times from zero. A row with a missing value keeps its place."""
    assert layout.sample_interval_s
    is_integer_pair = len(table.header) == 2 and all("." not in "".join(row.cells) for row in rows)
    has_fractions = is_integer_pair and any(re.match(r"0\d", row.cells[1]) for row in rows)
    if table.delimiter == "," and is_integer_pair and (has_fractions or not table.has_header):
        raise InputError(
            f"{table.path}: its commas may be decimal marks, or may separate two columns;"
            " write decimal points, or separate the columns with spaces"
        )
    if table.rows[-1].line - table.rows[0].line >= len(table.rows):
        warn("the empty lines and text between its rows were not counted as samples")
    unit = layout.time_unit if layout.time_unit in ("day", "year") else "s"
    return Times(layout.sample_interval_s * np.arange(len(rows), dtype=float), unit)
