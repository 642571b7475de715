"""From the mid-times of transits or eclipses to residuals from a linear ephemeris."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from propellers.constants import DAY_S
from propellers.errors import InputError
from propellers.io.tables.table import Warn, count_of, list_lines
from propellers.series.ephemeris import LinearEphemeris, elapsed_s
from propellers.series.model import Series, weighted_line
from propellers.series.times import format_time

_GREATEST_PHASE = 0.25  # an event further than this share of a period from its place is miscounted
_GREATEST_PERIOD_ERROR = 0.1  # as a share of the period that the user gave
_MOST_MISNUMBERED = 0.1  # the share of the cycle numbers that may be put right
_LEAST_PAIRS = 3  # of events with one label, for a period that offsets between labels cannot pull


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
    cycle = _cycles(series, period_days, warn)
    first_s = float(series.time_s[0])
    since_s = elapsed_s(series.time_s, first_s, series.utc_origin_s)
    start_s, period_s = weighted_line(cycle, since_s, series.error)
    if period_days and abs(period_s / (period_days * DAY_S) - 1) > _GREATEST_PERIOD_ERROR:
        raise series.refusal(f"no period near {period_days:g} days fits; check --period-days")
    residual_s = since_s - start_s - period_s * cycle
    ephemeris = LinearEphemeris(period_s, first_s, series.utc_origin_s)
    ephemeris = replace(ephemeris, epoch_s=float(ephemeris.after_s(start_s)))
    note = (
        "Took the times as mid-times, and subtracted the linear ephemeris that fits best: a period"
        f" of {period_s / DAY_S:.10g} days, with cycle 0 at"
        f" {format_time(ephemeris.epoch_s, series.time_unit, digits=13)}."
    )
    series = replace(series, ephemeris=ephemeris, notes=(*series.notes, note))
    return replace(_with_eclipses_apart(series, cycle), value=residual_s)


def _cycles(series: Series, period_days: float | None, warn: Warn) -> np.ndarray:
    if not period_days:
        return _checked_cycles(series, series.value, False, warn)
    if series.instrument is not None:  # one label may be that of the occultations
        with suppress(InputError):
            cycle = count_cycles(series.time_s, period_days * DAY_S / 2) / 2
            if len(set(zip(series.instrument, cycle % 1, strict=True))) == len(
                series.instrument_names
            ):
                return _checked_cycles(series, cycle, True, warn)
    return _checked_cycles(series, count_cycles(series.time_s, period_days * DAY_S), True, warn)


def _checked_cycles(series: Series, cycle: np.ndarray, counted: bool, warn: Warn) -> np.ndarray:
    """The cycle numbers, with the few that are off by whole periods put right."""
    assert series.line is not None
    if np.any(fractional := 2 * cycle % 1 != 0):
        raise series.refusal(
            f"the cycle number {cycle[fractional][0]:g} on line {series.line[fractional][0]} is"
            " neither whole nor a half; if these are not mid-times, give --value-column"
        )
    phase = _robust_phase(series, cycle)
    if series.instrument is not None and not counted:
        # Occultations are often given the number of the transit before them.
        for own in (series.instrument == each for each in np.unique(series.instrument)):
            if abs(abs(offset := np.median(phase[own])) - 0.5) < _GREATEST_PHASE:
                half = own * np.copysign(0.5, offset)
                cycle, phase = cycle + half, phase - half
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
    label = np.zeros(len(series)) if series.instrument is None else series.instrument
    if np.sum(alike := valid & (label[lag:] == label[:-lag])) >= _LEAST_PAIRS:
        valid = alike
    period_s = np.median(spans_s[valid] / cycles[valid])
    phase = (series.time_s - series.time_s[0]) / period_s - cycle
    return np.asarray(phase - np.median(phase[label == label.min()]))


def _with_eclipses_apart(series: Series, cycle: np.ndarray) -> Series:
    """Eccentricity and the light's travel time shift the events at half cycles as a group."""
    labels = np.where(is_half := cycle % 1 != 0, "half cycles", "whole cycles").tolist()
    if series.instrument is not None:
        names = series.instrument_names
        labels = [f"{names[i]}, {half}" for i, half in zip(series.instrument, labels, strict=True)]
    if len(set(labels)) == len(set(() if series.instrument is None else series.instrument) or {0}):
        return series
    names = tuple(sorted(dict.fromkeys(labels), key=lambda name: name.endswith("half cycles")))
    note = f"The {is_half.sum()} events at half cycles get an offset of their own."
    return replace(
        series,
        instrument=np.array([names.index(label) for label in labels]),
        instrument_names=names,
        notes=(*series.notes, note),
    )
