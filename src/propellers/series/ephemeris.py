"""What was subtracted from raw measurements to leave residuals, and how to add it back."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from propellers.constants import DAY_S, SATURN_GM
from propellers.series.time_scales import convert

TURN_DEG = 360.0


def elapsed_s(time_s: ArrayLike, epoch_s: float, utc_origin_s: float | None) -> np.ndarray:
    """The time since an epoch. On an axis in UTC, that includes the leap seconds between."""
    time_s = np.asarray(time_s, dtype=float)
    if utc_origin_s is None:
        return time_s - epoch_s
    tai_s, start_s = (convert(each - utc_origin_s, "utc", "tai") for each in (time_s, epoch_s))
    return np.asarray(tai_s - start_s)


@dataclass(frozen=True)
class MeanMotion:
    """A uniform orbit, which was subtracted from full longitudes."""

    record_tag = "mean_motion"

    mean_motion_deg_day: float
    epoch_s: float  # on the series' own time axis
    longitude_at_epoch_deg: float
    counts_leap_seconds: bool = False  # true if the times are UTC
    utc_origin_s: float = 0.0  # then the start of 1970 on the time axis

    @property
    def units(self) -> dict[str, str]:
        return {"mean_motion_deg_day": "deg/day"}

    @property
    def omega_per_s(self) -> float:
        return math.radians(self.mean_motion_deg_day) / DAY_S

    @property
    def semimajor_axis_m(self) -> float:
        """By Kepler's third law around Saturn, without its oblateness."""
        return float((SATURN_GM / self.omega_per_s**2) ** (1 / 3))

    def elapsed_days(self, time_s: ArrayLike) -> np.ndarray:
        origin_s = self.utc_origin_s if self.counts_leap_seconds else None
        return elapsed_s(time_s, self.epoch_s, origin_s) / DAY_S

    def longitude_deg(self, time_s: ArrayLike, residual_deg: ArrayLike = 0.0) -> np.ndarray:
        """The full longitude, from 0 to 360°, that a residual at these times stands for."""
        travelled_deg = self.mean_motion_deg_day * self.elapsed_days(time_s)
        return (self.longitude_at_epoch_deg + travelled_deg + np.asarray(residual_deg)) % TURN_DEG


@dataclass(frozen=True)
class LinearEphemeris:
    """Strictly periodic transits or eclipses, which were subtracted from measured mid-times."""

    record_tag = "linear_ephemeris"

    period_s: float
    epoch_s: float  # the mid-time of cycle 0, on the series' own time axis
    utc_origin_s: float | None = None  # the start of 1970 on that axis, if it is in UTC

    def mid_time_s(self, time_s: ArrayLike) -> np.ndarray:
        """The mid-time of the event nearest each time."""
        cycle = np.rint(elapsed_s(time_s, self.epoch_s, self.utc_origin_s) / self.period_s)
        return self.after_s(cycle * self.period_s)

    def after_s(self, interval_s: ArrayLike) -> np.ndarray:
        """The time that lies so long after the epoch."""
        if self.utc_origin_s is None:
            return self.epoch_s + np.asarray(interval_s)
        tai_s = convert(self.epoch_s - self.utc_origin_s, "utc", "tai") + np.asarray(interval_s)
        return self.utc_origin_s + convert(tai_s, "tai", "utc")

    def period_change(self, acceleration_per_s: float) -> float:
        """dP/dt, in seconds per second, from the second derivative of the residuals."""
        return self.period_s * acceleration_per_s
