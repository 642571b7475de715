"""From full longitudes to residuals: counting the turns, and refining the mean motion."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from propellers.io.tables.table import Warn
from propellers.series.ephemeris import TURN_DEG, MeanMotion
from propellers.series.model import Series, weighted_line

_SEARCHED_SHARE = 0.01  # of the given mean motion, on either side of it
_GREATEST_RESIDUAL_DEG = 30.0  # beyond this, turns cannot be counted with confidence
_POINTS_SEARCHED, _MOST_TRIALS, _PEAKS_TRIED = 300, 100_000, 30
_RIVAL_SCATTER = 2.0  # an orbit that scatters less than this many times the best one fits as well
_ORBITS_OF_SATURN_M = (6.0e7, 3.0e10)  # from its clouds to its farthest moons


class _Orbit(NamedTuple):
    """A correction to the given mean motion, and how well it fits."""

    offset_deg: float
    rate_deg_day: float
    scatter_deg: float  # nine residuals in ten are smaller, so an outlier does not decide


def subtract_mean_motion(series: Series, given_deg_day: float, warn: Warn) -> Series:
    """Residuals from the uniform orbit that fits best, within 1% of the given mean motion."""
    if not np.isfinite(given_deg_day):
        raise series.refusal("the mean motion must be finite")
    is_utc, origin_s = series.time_scale == "utc", series.utc_origin_s or 0.0
    given = MeanMotion(given_deg_day, float(series.time_s[0]), 0.0, is_utc, origin_s)
    days = given.elapsed_days(series.time_s)
    ahead_deg = _wrapped(series.value - given.longitude_deg(series.time_s))
    # Unwrapping point by point finds an orbit outside the search, if the gaps are short.
    rates = [weighted_line(days, np.unwrap(ahead_deg, period=TURN_DEG), None)[1]]
    rates += _coherent_rates(days, ahead_deg, _SEARCHED_SHARE * abs(given_deg_day))
    orbits = [_refined(days, ahead_deg, series.error, rate) for rate in rates]
    least_deg = min(orbit.scatter_deg for orbit in orbits)
    if least_deg > _GREATEST_RESIDUAL_DEG:
        raise series.refusal(
            f"no mean motion within {_SEARCHED_SHARE:.0%} of {given_deg_day:g}°/day fits the"
            " longitudes, so their turns cannot be counted; check --mean-motion-deg-day"
        )
    fitting = [orbit for orbit in orbits if orbit.scatter_deg <= _RIVAL_SCATTER * least_deg + 1e-6]
    best, *others = sorted(fitting, key=lambda orbit: abs(orbit.rate_deg_day))
    rivals = [
        o for o in others if abs(o.rate_deg_day - best.rate_deg_day) * days[-1] > TURN_DEG / 2
    ]
    if rivals:
        warn(
            f"a mean motion of {given_deg_day + rivals[0].rate_deg_day:.7g}°/day fits these times"
            f" about as well; the one nearest to the given {given_deg_day:g}°/day was taken"
        )
    motion = replace(
        given,
        mean_motion_deg_day=given_deg_day + best.rate_deg_day,
        longitude_at_epoch_deg=best.offset_deg % TURN_DEG,
    )
    residual_deg = _wrapped(ahead_deg - best.offset_deg - best.rate_deg_day * days)
    return _described(replace(series, value=residual_deg, ephemeris=motion), motion, warn)


def _wrapped(angle_deg: np.ndarray) -> np.ndarray:
    return (angle_deg + TURN_DEG / 2) % TURN_DEG - TURN_DEG / 2


def _coherent_rates(days: np.ndarray, angle_deg: np.ndarray, reach_deg_day: float) -> list[float]:
    """The rates at which the angles line up best: the peaks of their periodogram."""
    chosen = np.unique(np.linspace(0, len(days) - 1, _POINTS_SEARCHED).astype(int))
    days, angle_deg = days[chosen], angle_deg[chosen]
    step = TURN_DEG / (8 * days[-1] or 1.0)
    count = int(min(reach_deg_day / step + 2, _MOST_TRIALS / 2))
    rates = step * np.arange(-count, count + 1)
    total = np.zeros(len(rates), complex)
    for day, angle in zip(days, angle_deg, strict=True):
        total += np.exp(1j * np.radians(angle - rates * day))
    power = np.abs(total)
    peaks = 1 + np.flatnonzero((power[1:-1] >= power[:-2]) & (power[1:-1] >= power[2:]))
    peaks = peaks[power[peaks] > 0.8 * power.max()]
    highest = peaks[np.argsort(-power[peaks])[:_PEAKS_TRIED]]
    nearest = peaks[np.argsort(np.abs(rates[peaks]))[:_PEAKS_TRIED]]
    return [float(rate) for rate in rates[np.union1d(highest, nearest)]]


def _refined(
    days: np.ndarray, angle_deg: np.ndarray, error: np.ndarray | None, rate: float
) -> _Orbit:
    offset = float(np.angle(np.exp(1j * np.radians(angle_deg - rate * days)).sum(), deg=True))
    residual = _wrapped(angle_deg - offset - rate * days)
    for limit_deg in (TURN_DEG / 4, _GREATEST_RESIDUAL_DEG):
        near = np.abs(residual) <= max(limit_deg, np.median(np.abs(residual)))
        line = weighted_line(days[near], residual[near], None if error is None else error[near])
        offset, rate = offset + line[0], rate + line[1]
        residual = _wrapped(angle_deg - offset - rate * days)
    return _Orbit(offset, rate, float(np.quantile(np.abs(residual), 0.9, method="higher")))


def _described(series: Series, motion: MeanMotion, warn: Warn) -> Series:
    note = f"Subtracted the mean motion that fits best, {motion.mean_motion_deg_day:.6f}°/day"
    if motion.counts_leap_seconds:
        note += ", counting leap seconds"
    elif not series.time_scale and series.time_unit in ("jd", "mjd"):
        note += ", counting no leap seconds (for times in UTC, give --time-scale utc)"
    semimajor_axis_m = motion.semimajor_axis_m if motion.mean_motion_deg_day else np.inf
    if not _ORBITS_OF_SATURN_M[0] < semimajor_axis_m < _ORBITS_OF_SATURN_M[1]:
        warn("no orbit around Saturn has this mean motion, so it gives no semimajor axis")
        return replace(series, notes=(*series.notes, f"{note}."))
    note += f". By Kepler's law its semimajor axis is {semimajor_axis_m / 1000:.0f} km."
    return replace(series, semimajor_axis_m=semimajor_axis_m, notes=(*series.notes, note))
