"""What `fit` and `forecast` return."""

from dataclasses import dataclass

import numpy as np

from propellers.series.ephemeris import LinearEphemeris, MeanMotion
from propellers.stats.best.result import BestModel
from propellers.stats.best.suspects import Suspect
from propellers.stats.comparison import Comparison
from propellers.stats.diffusivity import Interval
from propellers.stats.parabola import Parabola


@dataclass(frozen=True)
class Fit:
    """A walk alone, then the best model. An interval that starts at zero is an upper limit."""

    record_tag = "fit"

    n_points: int
    n_bins: int
    diffusivity: float
    interval_68: Interval
    interval_95: Interval
    diffusivity_unit: str
    error_inflation: float | None  # None without error bars
    error_inflation_interval_95: Interval | None
    scatter: float  # the fitted error of a typical bin, in the series' unit
    scatter_interval_95: Interval
    kick_m: float | None  # the rms change of semimajor axis in 1/Ω; None unless longitudes
    kick_interval_95_m: Interval | None
    comparison: Comparison | None  # None if not asked for, or beyond the period search's limit
    parabola: Parabola | None  # None unless it fits as well as the walk
    # The fields above take the series for a walk alone. Those below are None or empty in a record
    # of format version 1.
    walk_fits: bool | None = None
    suspects: tuple[Suspect, ...] = ()
    best: BestModel | None = None
    semimajor_axis_m: float | None = None  # that was used, for longitudes
    ephemeris: MeanMotion | LinearEphemeris | None = None  # subtracted from raw measurements
    # For mid-times: dP/dt in s/s, from the parabola of the best model or else of a close rival.
    period_change: float | None = None
    period_change_error: float | None = None
    # What the kick of a walk alone implies, if the moonlet's radius was given.
    particle_radius_m: float | None = None
    particle_radius_interval_95_m: Interval | None = None

    @property
    def p_walk_only(self) -> float | None:
        return self.comparison.p_walk_only if self.comparison else None

    @property
    def p_sinusoid_only(self) -> float | None:
        return self.comparison.p_sinusoid_only if self.comparison else None

    @property
    def units(self) -> dict[str, str]:
        unit = "deg" if self.kick_m is not None else "unit"
        return {
            **dict.fromkeys(("diffusivity", "interval_68", "interval_95"), self.diffusivity_unit),
            **dict.fromkeys(("scatter", "scatter_interval_95", "amplitude"), unit),
            **dict.fromkeys(("acceleration", "acceleration_error"), f"{unit}/s^2"),
        }


@dataclass(frozen=True)
class History:
    """The series without its errors, and its rate per second, each with a 95% band."""

    record_tag = "history"

    time_s: np.ndarray
    value: np.ndarray
    value_low: np.ndarray
    value_high: np.ndarray
    rate: np.ndarray
    rate_low: np.ndarray
    rate_high: np.ndarray
    # For longitudes: the semimajor axis, less that of the orbit that they are measured from.
    delta_a_m: np.ndarray | None = None
    delta_a_m_low: np.ndarray | None = None
    delta_a_m_high: np.ndarray | None = None
    # If an ephemeris was subtracted: what is left of the value, and the whole measurement.
    residual: np.ndarray | None = None
    longitude_deg: np.ndarray | None = None  # from 0 to 360
    mid_time_s: np.ndarray | None = None

    @property
    def units(self) -> dict[str, str]:
        unit = "deg" if self.delta_a_m is not None else "unit"
        by_name = {"value": unit, "rate": f"{unit}/s", "delta_a_m": "m"}
        ends = ("", "_low", "_high")
        return {name + end: by_name[name] for name in by_name for end in ends} | {"residual": unit}
