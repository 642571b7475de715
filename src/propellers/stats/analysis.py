"""The whole analyses of one series, from binning to physical units."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from propellers.constants import SEMIMAJOR_AXIS_M, orbital_frequency
from propellers.errors import InputError
from propellers.series.binning import bin_series, default_step_s
from propellers.series.model import Series
from propellers.stats import calibrated, comparison, periods
from propellers.stats.calibrated import CalibratedTest
from propellers.stats.comparison import Comparison
from propellers.stats.diffusivity import Interval, fit_walk
from propellers.stats.paper import PaperTest, paper_test
from propellers.stats.parabola import Parabola, rival_parabola
from propellers.stats.smoothing import smooth
from propellers.stats.walk import Progress, WalkModel
from propellers.theory import degrees_per_metre_second

METHODS = ("calibrated", "paper")
LEAST_DRAWS = 19  # with fewer, no p-value can reach 5%
_HISTORY_POINTS = 400
_FARTHEST_FORECAST_IN_SPANS = 1e6


@dataclass(frozen=True)
class Fit:
    """An interval that starts at zero is an upper limit."""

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

    @property
    def units(self) -> dict[str, str]:
        unit = "deg" if self.delta_a_m is not None else "unit"
        by_name = {"value": unit, "rate": f"{unit}/s", "delta_a_m": "m"}
        return {name + end: by_name[name] for name in by_name for end in ("", "_low", "_high")}


def diagonalize_series(
    series: Series,
    method: str = "calibrated",
    bin_seconds: float | None = None,
    drop: int = 0,
    seed: int = 0,
    draws: int = calibrated.DRAWS,
    progress: Progress | None = None,
) -> CalibratedTest | PaperTest:
    """Bin a series and test it for an integrated Gaussian random walk."""
    if method not in METHODS:
        raise InputError(f"the method must be {' or '.join(METHODS)}, not {method!r}")
    if drop and method != "paper":
        raise InputError("only the paper's method drops residuals; the calibrated one has no need")
    step_s = default_step_s(series) if bin_seconds is None else bin_seconds
    if method == "paper":
        binned = bin_series(series, step_s)
        with _refusals_naming(series):
            return paper_test(binned.time_s, binned.value, step_s, drop, seed)
    model, value = _binned_model(series, step_s)
    has_errors, rng = series.error is not None, _bootstrap_rng(seed, draws)
    return calibrated.calibrated_test(model, value, step_s, has_errors, rng, draws, progress)


def fit_series(
    series: Series,
    semimajor_axis_m: float = SEMIMAJOR_AXIS_M,
    compare: bool = True,
    seed: int = 0,
    frequency: float | None = None,
    bin_seconds: float | None = None,
    min_period_s: float | None = None,
    max_period_s: float | None = None,
    draws: int = comparison.DRAWS,
    progress: Progress | None = None,
) -> Fit:
    """Bin a series, fit a walk to it, and weigh the walk against a sinusoid.

    `frequency` is the orbit's Ω in 1/s, if it is not that of `semimajor_axis_m` around Saturn.
    """
    model, value = _binned_model(series, bin_seconds)
    diffusivity, scatter = fit_walk(model, value)
    unit, kick = f"{series.value_unit or 'unit'}^2/s^3", None
    if series.is_longitude:
        omega, drift = _orbit(semimajor_axis_m, frequency)
        diffusivity, unit = diffusivity.scaled(drift**-2), "m^2/s"
        kick = diffusivity.scaled(omega**-0.5, 0.5)
    inflation = None if series.error is None else scatter.scaled(1 / model.typical_error)
    compared = None
    if compare and len(value) <= periods.MAX_POINTS:
        with _refusals_naming(series):
            grid = periods.frequency_grid(model, min_period_s, max_period_s)
        search, rng = periods.PeriodSearch(model, grid), _bootstrap_rng(seed, draws)
        compared = comparison.compare_models(search, value, rng, draws, progress)
    return Fit(
        n_points=len(series),
        n_bins=len(value),
        diffusivity=diffusivity.best,
        interval_68=diffusivity.interval_68,
        interval_95=diffusivity.interval_95,
        diffusivity_unit=unit,
        error_inflation=inflation.best if inflation else None,
        error_inflation_interval_95=inflation.interval_95 if inflation else None,
        scatter=scatter.best,
        scatter_interval_95=scatter.interval_95,
        kick_m=kick.best if kick else None,
        kick_interval_95_m=kick.interval_95 if kick else None,
        comparison=compared,
        parabola=rival_parabola(model, value),
    )


def history(
    series: Series,
    time_s: np.ndarray | None = None,
    semimajor_axis_m: float = SEMIMAJOR_AXIS_M,
    frequency: float | None = None,
    bin_seconds: float | None = None,
) -> History:
    """The walk at any times, past or future. By default they cover the series evenly."""
    model, value = _binned_model(series, bin_seconds)
    if time_s is None:
        time_s = np.linspace(series.time_s[0], series.time_s[-1], _HISTORY_POINTS)
    time_s = np.atleast_1d(np.asarray(time_s, dtype=float))
    if not np.all(np.abs(time_s - model.time_s[0]) < _FARTHEST_FORECAST_IN_SPANS * model.span_s):
        raise series.refusal("a date is not finite, or lies a million times the span away")
    smoothed, rate = smooth(model, value, time_s)
    if not series.is_longitude:
        return History(time_s, *smoothed, *rate)
    # A wider orbit falls behind, so the band's ends change places.
    delta_a_m = -rate[[0, 2, 1]] / _orbit(semimajor_axis_m, frequency)[1]
    return History(time_s, *smoothed, *rate, *delta_a_m)


def _binned_model(series: Series, step_s: float | None) -> tuple[WalkModel, np.ndarray]:
    # Without error bars the points count equally, so that a fuller bin still weighs more.
    error = np.ones(len(series)) if series.error is None else series.error
    binned = bin_series(replace(series, error=error), step_s)
    assert binned.error is not None
    with _refusals_naming(series):
        model = WalkModel(binned.time_s, binned.error)
        model.detrend(binned.value)  # refuses a straight line
    return model, binned.value


def _orbit(semimajor_axis_m: float, frequency: float | None) -> tuple[float, float]:
    """Ω, and the degrees that the longitude loses in a second for each metre of Δa."""
    if not 1 <= semimajor_axis_m < 1e20:
        raise InputError(f"a semimajor axis of {semimajor_axis_m:g} m is impossible")
    omega = frequency or orbital_frequency(semimajor_axis_m)
    return omega, degrees_per_metre_second(semimajor_axis_m, omega)


def _bootstrap_rng(seed: int, draws: int) -> np.random.Generator:
    if draws < LEAST_DRAWS:
        raise InputError(f"a bootstrap needs at least {LEAST_DRAWS} draws, not {draws}")
    return np.random.default_rng(seed)


@contextmanager
def _refusals_naming(series: Series) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise series.refusal(str(error)) from None
