"""From the mid-times of transits or eclipses to residuals from a linear ephemeris."""

from dataclasses import replace

import numpy as np

from propellers.constants import DAY_S
from propellers.io.tables.table import Warn, count_of, list_lines
from propellers.series.ephemeris import LinearEphemeris
from propellers.series.model import Series, weighted_line
from propellers.series.times import format_time

_GREATEST_PHASE = 0.25  # an event further than this share of a period from its place is miscounted
_GREATEST_PERIOD_ERROR = 0.1  # as a share of the period that the user gave
_MOST_MISNUMBERED = 0.1  # the share of the cycle numbers that may be put right


def count_cycles(time_s: np.ndarray, period_s: float) -> np.ndarray:
    """Number sorted mid-times from 0. Short gaps refine the period before long ones are counted."""
    gaps_s = np.diff(time_s)
    counts = np.zeros(len(gaps_s))
    total_s = total_count = 0.0
    for index in np.argsort(gaps_s):
        counts[index] = round(gaps_s[index] / period_s)
        if counts[index]:
            total_s, total_count = total_s + gaps_s[index], total_count + counts[index]
            period_s = total_s / total_count
    return np.concatenate([[0.0], np.cumsum(counts)])


def subtract_linear_ephemeris(series: Series, period_days: float | None, warn: Warn) -> Series:
    """Observed less calculated mid-times, in seconds.

    The series' values are the events' cycle numbers, unless `period_days` is given to count them.
    """
    cycle = series.value
    if period_days:
        cycle = count_cycles(series.time_s, period_days * DAY_S)
    cycle = _checked_cycles(series, cycle, bool(period_days), warn)
    start_s, period_s = weighted_line(cycle, series.time_s - series.time_s[0], series.error)
    if period_days and abs(period_s / (period_days * DAY_S) - 1) > _GREATEST_PERIOD_ERROR:
        raise series.refusal(f"no period near {period_days:g} days fits; check --period-days")
    residual_s = series.time_s - series.time_s[0] - start_s - period_s * cycle
    ephemeris = LinearEphemeris(period_s, float(series.time_s[0]) + start_s)
    note = (
        "Took the times as mid-times, and subtracted the linear ephemeris that fits best: a period"
        f" of {period_s / DAY_S:.10g} days, with cycle 0 at"
        f" {format_time(ephemeris.epoch_s, series.time_unit, digits=13)}."
    )
    series = replace(series, ephemeris=ephemeris, notes=(*series.notes, note))
    return replace(_with_eclipses_apart(series, cycle), value=residual_s)


def _checked_cycles(series: Series, cycle: np.ndarray, counted: bool, warn: Warn) -> np.ndarray:
    """The cycle numbers, with the few that are off by whole periods put right."""
    assert series.line is not None
    if np.any(fractional := 2 * cycle % 1 != 0):
        raise series.refusal(
            f"the cycle number {cycle[fractional][0]:g} on line {series.line[fractional][0]} is"
            " neither whole nor a half; if these are not mid-times, give --value-column"
        )
    phase = _robust_phase(series, cycle)
    shift = np.rint(phase)
    astray = np.abs(phase - shift) > _GREATEST_PHASE
    if counted or np.mean(shift != 0) > _MOST_MISNUMBERED:
        astray |= shift != 0
    if astray.any():
        advice = "--period-days" if counted else "its cycle number, or give --value-column"
        raise series.refusal(
            f"the mid-time on line {series.line[astray][0]} is {abs(phase[astray][0]):.2f} periods"
            f" from a linear ephemeris; check {advice}"
        )
    if len(wrong := np.flatnonzero(shift)):
        warn(
            f"renumbered {count_of(len(wrong), 'cycle')} that the mid-times contradict"
            f" ({list_lines(series.line[wrong].tolist())}):"
            f" {cycle[wrong[0]]:g} became {(cycle + shift)[wrong[0]]:g}"
        )
    return np.asarray(cycle + shift)


def _robust_phase(series: Series, cycle: np.ndarray) -> np.ndarray:
    """Each event's distance, in periods, from a line that a few wrong rows cannot pull."""
    lag = max(1, len(series) // 2)
    cycles, spans_s = cycle[lag:] - cycle[:-lag], series.time_s[lag:] - series.time_s[:-lag]
    if not np.any(valid := (cycles > 0) & (spans_s > 0)):
        raise series.refusal("the mid-times must span several cycles, and grow with their number")
    period_s = np.median(spans_s[valid] / cycles[valid])
    phase = (series.time_s - series.time_s[0]) / period_s - cycle
    return np.asarray(phase - np.median(phase))


def _with_eclipses_apart(series: Series, cycle: np.ndarray) -> Series:
    """Eccentricity and the light's travel time shift the events at half cycles as a group."""
    is_half = cycle % 1 != 0
    if series.instrument is not None or is_half.all() or not is_half.any():
        return series
    note = f"The {is_half.sum()} events at half cycles get an offset of their own."
    return replace(
        series,
        instrument=is_half.astype(int),
        instrument_names=("whole cycles", "half cycles"),
        notes=(*series.notes, note),
    )
