"""What a user says about a series file: its columns, their units, and the rows to take."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from propellers.errors import InputError
from propellers.series.time_scales import SCALES
from propellers.series.times import DATE_ORDERS, SECONDS

ANGLE_UNITS = ("deg", "rad", "arcmin", "arcsec", "mas")


@dataclass(frozen=True)
class Layout:
    """The commands' options for reading, and the config's `layout`. Columns count from 1."""

    time_column: str | int | None = None
    time_unit: str | None = None
    value_column: str | int | None = None
    longitude_column: str | int | None = None
    error_column: str | int | None = None  # "none" ignores the table's errors
    angle_unit: str | None = None
    value_unit: str | None = None
    date_order: str | None = None
    mean_motion_deg_day: float | None = None  # of full longitudes; it is refined and subtracted
    cycle_column: str | int | None = None  # numbers the transits whose mid-times the file holds
    period_days: float | None = None  # numbers them where no column does
    instrument_column: str | int | None = None  # "none" pools the instruments
    where: Mapping[Any, Any] | Sequence[str] | None = None  # {column: values}, or "column=value"s
    sample_interval_s: float | None = None  # for a file without times
    sheet: str | int | None = None
    time_scale: str | None = None

    def __post_init__(self) -> None:
        choices = {"time_unit": SECONDS, "angle_unit": ANGLE_UNITS, "date_order": DATE_ORDERS}
        for name, allowed in (*choices.items(), ("time_scale", SCALES)):
            if getattr(self, name) not in (None, *allowed):
                raise InputError(f"{name} must be one of {', '.join(allowed)}")
        if self.value_column is not None and self.longitude_column is not None:
            raise InputError("name a value column or a longitude column, not both")
        for name in ("period_days", "sample_interval_s"):
            if getattr(self, name) is not None and not 0 < getattr(self, name) < math.inf:
                raise InputError(f"{name} must be a positive, finite number")
        if self.sample_interval_s and (self.time_column is not None or self.asks_for_mid_times):
            raise InputError("--sample-interval-s is for a file without times")
        if self.asks_for_mid_times and (self.value_column or self.asks_for_longitudes):
            raise InputError(
                "--cycle-column and --period-days are for mid-times, which have no value or"
                " longitude column"
            )
        self.wanted_cells()

    @property
    def asks_for_mid_times(self) -> bool:
        return self.cycle_column is not None or self.period_days is not None

    @property
    def asks_for_longitudes(self) -> bool:
        return bool(self.longitude_column or self.angle_unit or self.mean_motion_deg_day)

    def wanted_cells(self) -> dict[str, list[str]]:
        """For each column in `where`, the cells of which a row must hold one."""
        if isinstance(self.where, Mapping):
            return {
                str(column): [str(each) for each in (cells if isinstance(cells, list) else [cells])]
                for column, cells in self.where.items()
            }
        wanted: dict[str, list[str]] = {}
        for condition in [self.where] if isinstance(self.where, str) else self.where or ():
            column, equals, cell = condition.partition("=")
            if not equals or not column.strip():
                raise InputError(f"--where takes COLUMN=VALUE, not {condition!r}")
            wanted.setdefault(column.strip(), []).append(cell.strip())
        return wanted

    def named_columns(self) -> list[str]:
        """The headers that the user has named."""
        given = [value for name, value in vars(self).items() if name.endswith("_column")]
        names = [str(name) for name in (*given, *self.wanted_cells()) if name is not None]
        return [name for name in names if not name.isdigit()]
