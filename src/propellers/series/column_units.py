"""The units of a series' columns. One that the file states is converted, and options fill gaps."""

import re
from typing import NamedTuple

import numpy as np

from propellers.constants import DAY_S
from propellers.errors import InputError
from propellers.io.tables import Table, Warn
from propellers.io.tables.table import normalise_name
from propellers.io.tables.units import conversion, is_unit, split_unit, usual_unit
from propellers.series.layout import ANGLE_UNITS, Layout
from propellers.series.times import SECONDS

_JULIAN_DATE = re.compile(
    r"(?:^|_)(mjd|[bh]?jd|julian_date)(?:_?(?:tdb|tt|tai|utc?|obs))?(_\d+)?(?:_|$)"
)
_JULIAN_DATES = (2.4e6, 2.5e6)  # from 1858 to 2132
_OWN_ANGLES = ("longitude_deg", "error_deg")


class TimeUnit(NamedTuple):
    name: str  # a key of times.SECONDS
    seconds: float  # in one unit of the column


class ValueUnits(NamedTuple):
    label: str
    value_factor: float = 1.0
    error_factor: float = 1.0


def numeric_time_unit(
    table: Table, column: int, numbers: np.ndarray, layout: Layout, warn: Warn
) -> TimeUnit:
    chosen, stated = layout.time_unit, _stated_time_unit(table, column)
    are_julian = not np.any((numbers < _JULIAN_DATES[0]) | (numbers > _JULIAN_DATES[1]))
    if are_julian and not chosen and (stated is None or stated.name == "day"):
        return TimeUnit("jd", DAY_S)
    if stated is None:
        if chosen is None:
            raise _unknown_unit(table, column, f"--time-unit ({', '.join(SECONDS)})")
        return TimeUnit(chosen, SECONDS[chosen])
    if chosen is None:
        return stated
    if stated.seconds == SECONDS[chosen] or _yields_to_option(table, column, chosen, warn):
        return TimeUnit(chosen, SECONDS[chosen])
    if chosen in ("jd", "mjd"):
        raise InputError(f"{table.path}: {table.header[column]} is not in days, as {chosen} is")
    warn(f"{table.header[column]} states its own unit, and was converted from that to {chosen}")
    return TimeUnit(chosen, stated.seconds)


def angle_units(
    table: Table, value: int, error: int | None, layout: Layout, warn: Warn
) -> ValueUnits:
    def degrees(column: int, default: float | None) -> float:
        stated, chosen = _stated_unit(table, column), layout.angle_unit
        if chosen and stated and conversion(stated, chosen) != 1:
            if _yields_to_option(table, column, chosen, warn):
                stated = chosen
            elif column == value and conversion(stated, "deg"):
                warn(f"{table.header[column]} was read in {stated}, as it states, not in {chosen}")
        factor = conversion(unit, "deg") if (unit := stated or chosen) else default
        if factor is None and stated:
            raise InputError(f"{table.path}: {table.header[column]} is in {stated}, not an angle")
        if factor is None:
            raise _unknown_unit(table, column, f"--angle-unit ({', '.join(ANGLE_UNITS)})")
        return factor

    value_factor = degrees(value, None)
    return ValueUnits("deg", value_factor, 1.0 if error is None else degrees(error, value_factor))


def value_units(
    table: Table, value: int, error: int | None, layout: Layout, warn: Warn
) -> ValueUnits:
    stated, chosen = _stated_unit(table, value), layout.value_unit
    value_factor = 1.0
    if stated and chosen and is_unit(stated) and is_unit(chosen):
        value_factor = _factor(table, value, stated, chosen)
    error_factor, unit = value_factor, stated or chosen
    if error is not None and (error_unit := _stated_unit(table, error)):
        if error_unit == "%" and unit != "%":
            raise InputError(f"{table.path}: {table.header[error]} must be in the values' unit")
        if unit and (stated or is_unit(unit)):
            error_factor *= _factor(table, error, error_unit, unit)
        elif not unit:
            warn(
                f"{table.header[value]} states no unit, and was taken to be in {error_unit} like"
                " its errors; if it is not, give --value-unit"
            )
    return ValueUnits(chosen or stated, value_factor, error_factor)


def mid_time_units(table: Table, error: int | None, time_unit: str, unit_s: float) -> ValueUnits:
    """Residuals in seconds. Errors that state no unit share that of the times."""
    if error is None:
        return ValueUnits("s")
    if stated := _stated_unit(table, error):
        return ValueUnits("s", 1.0, _factor(table, error, stated, "s"))
    if time_unit == "utc":
        raise _unknown_unit(table, error, f"it in the header, as in {table.header[error]}(s)")
    return ValueUnits("s", 1.0, unit_s)


def _stated_unit(table: Table, column: int) -> str:
    """The unit that the table gives a column, or else that in its name."""
    given, named = table.units[column], split_unit(table.header[column])[1]
    if named and not is_unit(named):
        named = ""
    if given and named and conversion(named, given) != 1:
        raise InputError(f"{table.path}: the column {table.header[column]} has the unit {given}")
    return given or named


def _stated_time_unit(table: Table, column: int) -> TimeUnit | None:
    name, given = table.names[column], table.units[column]
    julian = _JULIAN_DATE.search(normalise_name(given)) or _JULIAN_DATE.search(name)
    if julian and (not usual_unit(given) or conversion(given, "d") == 1):
        if julian[2]:  # such as BJD - 2457000
            return TimeUnit("day", DAY_S)
        if not usual_unit(split_unit(table.header[column])[1]) or name.endswith(
            ("d", "day", "days")
        ):
            return TimeUnit("mjd" if julian[1] == "mjd" else "jd", DAY_S)
    unit = _stated_unit(table, column)
    if not unit and len(name) > 1:  # a column called "a" or "d" is a symbol, not a unit
        unit = name.rpartition("_")[2]
        if unit in ("min", "h") and not name.startswith("time"):
            return None
    seconds = conversion(unit, "s") if given or usual_unit(unit) else None
    if not seconds:
        return None
    return TimeUnit(next((n for n in ("day", "year") if SECONDS[n] == seconds), "s"), seconds)


def _yields_to_option(table: Table, column: int, chosen: str, warn: Warn) -> bool:
    """Our own column names are also how a column is found, so an option may correct them."""
    own_names = (*_OWN_ANGLES, *(f"time_{unit}" for unit in SECONDS))
    if table.units[column] or table.header[column].lower() not in own_names:
        return False
    warn(f"{table.header[column]} was read in {chosen}, as was asked, against its name")
    return True


def _factor(table: Table, column: int, unit: str, target: str) -> float:
    factor = conversion(unit, target)
    if factor is None:
        raise InputError(
            f"{table.path}: {table.header[column]} is in {unit}, which does not convert to {target}"
        )
    return factor


def _unknown_unit(table: Table, column: int, option: str) -> InputError:
    return InputError(
        f"{table.path}: the unit of column {table.header[column]} is unknown; give {option}"
    )
