"""Which columns of a table hold the times, the values and the errors, and in what units."""

import math
from dataclasses import dataclass

from propellers.errors import InputError
from propellers.io.tables import Table
from propellers.io.tables.table import normalise_name
from propellers.series.times import DATE_ORDERS, SECONDS

DEGREES = {"deg": 1.0, "rad": math.degrees(1), "arcmin": 1 / 60, "arcsec": 1 / 3600}
_TIME_COLUMNS = tuple(f"time_{unit}" for unit in SECONDS)
_SPELLINGS = {
    **dict.fromkeys(("sec", "second", "seconds"), "s"),
    **dict.fromkeys(("d", "days"), "day"),
    **dict.fromkeys(("a", "yr", "years"), "year"),
    **dict.fromkeys(("degree", "degrees"), "deg"),
    "bjd": "jd",
}


@dataclass(frozen=True)
class Layout:
    """What a user says about a table with headers of its own. Columns count from 1."""

    time_column: str | int | None = None
    time_unit: str | None = None
    value_column: str | int | None = None
    longitude_column: str | int | None = None
    error_column: str | int | None = None  # "none" ignores the table's errors
    angle_unit: str | None = None
    value_unit: str | None = None
    date_order: str | None = None
    mean_motion_deg_day: float | None = None  # subtracted from full longitudes

    def __post_init__(self) -> None:
        choices = {"time_unit": SECONDS, "angle_unit": DEGREES, "date_order": DATE_ORDERS}
        for name, allowed in choices.items():
            if getattr(self, name) not in (None, *allowed):
                raise InputError(f"{name} must be one of {', '.join(allowed)}")
        if self.value_column is not None and self.longitude_column is not None:
            raise InputError("name a value column or a longitude column, not both")
        if not math.isfinite(self.mean_motion_deg_day or 0):
            raise InputError("the mean motion must be finite")

    def expected_names(self) -> list[str]:
        given = (self.time_column, self.value_column, self.longitude_column, self.error_column)
        named = [str(name) for name in given if name is not None and not str(name).isdigit()]
        return [*named, *_TIME_COLUMNS, "longitude_deg", "error_deg", "value", "error"]


@dataclass(frozen=True)
class Columns:
    """A layout resolved against one table. Columns count from 0."""

    time: int
    time_unit: str
    value: int
    error: int | None
    is_longitude: bool
    value_unit: str
    value_factor: float = 1.0
    error_factor: float = 1.0


def find_columns(table: Table, layout: Layout) -> Columns:
    time = _time_column(table, layout)
    value, is_longitude = _value_column(table, layout)
    error = _error_column(table, layout, is_longitude)
    if len({time, value, error}) < 3:
        raise InputError(f"{table.path}: one column is named for two quantities")
    time_unit = layout.time_unit or _stated_unit(table, time)
    if time_unit not in SECONDS:
        raise _unknown_unit(table, time, f"--time-unit ({', '.join(SECONDS)})")
    if not is_longitude:
        unit = table.units[value]
        if layout.angle_unit or layout.mean_motion_deg_day:
            raise InputError(f"{table.path}: has no longitudes; name them with --longitude-column")
        if error is not None and unit and table.units[error] not in ("", unit):
            raise InputError(
                f"{table.path}: the values are in {unit} but the errors in {table.units[error]}"
            )
        return Columns(time, time_unit, value, error, False, layout.value_unit or unit)
    value_factor = error_factor = _degrees(table, value, layout.angle_unit, None)
    if error is not None:
        error_factor = _degrees(table, error, layout.angle_unit, value_factor)
    return Columns(time, time_unit, value, error, True, "deg", value_factor, error_factor)


def _time_column(table: Table, layout: Layout) -> int:
    if layout.time_column is not None:
        return _named(table, layout.time_column)
    found = [name for name in _TIME_COLUMNS if table.has(name)]
    if len(found) > 1:
        raise InputError(f"{table.path}: has {' and '.join(found)}; choose with --time-column")
    if found or table.has("time"):
        return table.index(found[0] if found else "time")
    raise InputError(
        f"{table.path}: no time column ({', '.join(_TIME_COLUMNS)}); {table.describe_columns()};"
        " name it with --time-column and --time-unit"
    )


def _value_column(table: Table, layout: Layout) -> tuple[int, bool]:
    if layout.value_column is not None:
        return _named(table, layout.value_column), False
    if layout.longitude_column is not None:
        return _named(table, layout.longitude_column), True
    for name in ("longitude_deg", "value", "longitude"):
        if table.has(name):
            return table.index(name), name != "value"
    raise InputError(
        f"{table.path}: no longitude_deg or value column; {table.describe_columns()};"
        " name it with --longitude-column or --value-column"
    )


def _error_column(table: Table, layout: Layout, is_longitude: bool) -> int | None:
    if layout.error_column is not None:
        ignored = str(layout.error_column).lower() == "none"
        return None if ignored else _named(table, layout.error_column)
    names = ("error_deg", "error") if is_longitude else ("error",)
    return next((table.index(name) for name in names if table.has(name)), None)


def _named(table: Table, column: str | int) -> int:
    name = str(column)
    if name.isdecimal() and not table.has(name) and 1 <= int(name) <= len(table.header):
        return int(name) - 1
    return table.index(name)


def _stated_unit(table: Table, column: int) -> str:
    """The unit that ends a column's name, or else that which the table gives it."""
    named = table.names[column].rpartition("_")[2]
    if len(table.names[column]) == 1:  # a column called "a" or "d" is a symbol, not a unit
        named = ""
    given = normalise_name(table.units[column])
    named, given = _SPELLINGS.get(named, named), _SPELLINGS.get(given, given)
    if not given or (given == "day" and named in ("jd", "mjd")):
        return named
    if named != given and (named in SECONDS or named in DEGREES) and given != "utc":
        raise InputError(f"{table.path}: the column {table.header[column]} has the unit {given}")
    return given


def _degrees(table: Table, column: int, chosen: str | None, default: float | None) -> float:
    unit = chosen or _stated_unit(table, column)
    if unit in DEGREES:
        return DEGREES[unit]
    if default is None or table.units[column]:
        raise _unknown_unit(table, column, f"--angle-unit ({', '.join(DEGREES)})")
    return default


def _unknown_unit(table: Table, column: int, option: str) -> InputError:
    return InputError(
        f"{table.path}: the unit of column {table.header[column]} is unknown; give {option}"
    )
