"""The five-year run, observed as Blériot was."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
import scipy

from propellers import theory
from propellers.io.records import Missing
from propellers.paper.analysis.diagnosis import (
    DISPLAY_POINTS,
    Diagnosis,
    LongitudeTrack,
    diagnose,
    for_display,
)
from propellers.paper.analysis.runs import (
    Run,
    first_settled_sample,
    no_moonlet,
    samples_in,
    settled_track_m,
    track_lag_curve,
)
from propellers.paper.analysis.sources import Source, source_of, warning_summary
from propellers.ring.runfile import RunRecord
from propellers.ring.spec import RunParameters
from propellers.series import synthetic
from propellers.series.model import Series
from propellers.stats.excursions import largest_excursions
from propellers.stats.lags import LagCurve

if TYPE_CHECKING:  # it imports numba, which a figure's job can do without
    from propellers.paper.analysis.observations import Observations

_LAGS_PER_TRACK = 20  # fewer leave a long-lag diffusivity without a usable error


@dataclass(frozen=True)
class LongRun:
    record_tag = "long_run"

    parameters: RunParameters
    reduced: str
    synthetic_epochs: bool
    step_s: float
    compression: float  # the span of the epochs used over that of the observed ones
    whole_track: LongitudeTrack
    diagnosis: Diagnosis
    series: Series  # the same longitudes with measurement errors
    excursion_deg: float  # the greatest distance from the line through the end points
    repeated_excursions_deg: np.ndarray  # of Gaussian walks with the long-lag diffusivity
    diffusivity: LagCurve  # over one step, and over a long lag
    sources: tuple[Source, ...] = ()

    units: ClassVar = {"value": "deg", "error": "deg"}


def compress_epochs(time_s: np.ndarray, span_s: float, step_s: float) -> np.ndarray:
    """Times from zero that fit into `span_s`. Only the part of each gap above `step_s` shrinks."""
    elapsed = time_s - time_s[0]
    if elapsed[-1] <= span_s:
        return elapsed
    packed = step_s * np.arange(len(time_s))
    return packed + (elapsed - packed) * (span_s - packed[-1]) / (elapsed[-1] - packed[-1])


def longitude_from_rest(record: RunRecord) -> "scipy.interpolate.CubicHermiteSpline":
    """The longitude against the time since the burn-in, from the orbit that the moonlet had then.

    The paper's test needs a walk that starts from rest at the origin. The spline takes its slopes
    from Δa, because a straight line between samples would err by a good part of a kick.
    """
    row = record.parameters
    time_s, longitude_deg, delta_a_m = (
        record.moonlet[name][first_settled_sample(row) :]
        for name in ("time_s", "delta_longitude_deg", "delta_a_m")
    )
    elapsed = time_s - time_s[0]
    drift = -theory.degrees_per_metre_second(row.semimajor_axis_m, row.omega_per_s) * delta_a_m
    return scipy.interpolate.CubicHermiteSpline(
        elapsed, longitude_deg - longitude_deg[0] - drift[0] * elapsed, drift - drift[0]
    )


def observe_run(
    record: Run, observations: "Observations", settings: Mapping[str, Any]
) -> LongRun | Missing:
    """Sample the run's longitudes at the observed epochs, and apply the paper's test."""
    if not record.parameters.has_moonlet:
        return no_moonlet(f"run {record.parameters.run}")
    row, step_s, observed_s = record.parameters, observations.step_s, observations.binned.time_s
    settled_s = record.moonlet["time_s"][first_settled_sample(row) :]
    if len(settled_s) < _LAGS_PER_TRACK or np.ptp(settled_s) <= len(observed_s) * step_s:
        return Missing(
            f"run {row.run} is too short after its burn-in to hold {len(observed_s)} epochs"
            f" that are {step_s:g} s apart"
        )
    # As in the paper, the first epoch comes one step after the start.
    time_s = step_s + compress_epochs(observed_s, np.ptp(settled_s) - step_s, step_s)
    longitude = longitude_from_rest(record)
    exact = Series(time_s, longitude(time_s))
    dense_s = np.linspace(time_s[0], time_s[-1], DISPLAY_POINTS)

    rng = np.random.default_rng([settings["seed"], 6])
    noisy, error = synthetic.add_relative_errors(
        time_s, exact.value, rng, settings["error_fraction"], floor=True
    )
    delta_a_m = settled_track_m(record)
    lag = min(samples_in(settings["long_lag_per_omega"], row), len(delta_a_m) // _LAGS_PER_TRACK)
    diffusivity = track_lag_curve([delta_a_m], row, [1, lag])
    # c is 3Ω δt δa / 2a, with δa = sqrt(D δt).
    rate = theory.degrees_per_metre_second(row.semimajor_axis_m, row.omega_per_s)
    c_deg = rate * step_s * np.sqrt(diffusivity.diffusivity_m2_s[-1] * step_s)
    kick_m = c_deg / synthetic.longitude_step_deg(step_s=step_s)
    repeats = [
        synthetic.gaussian_walk(time_s, rng, kick_m, step_s)
        for _ in range(settings["realizations"])
    ]
    excursions_deg = largest_excursions(time_s, np.array([exact.value, *repeats]))
    compression = min(1.0, round(np.ptp(time_s) / np.ptp(observed_s), 9))
    source = source_of(record)
    caveats = [
        f"simulated run {row.run} with {settings['error_fraction']:.0%} errors added",
        "at synthetic epochs" if observations.synthetic else "",
        "compressed into the run" if compression < 1 else "",
        f"REDUCED: {record.reduced}" if record.reduced else "",
    ]
    return LongRun(
        parameters=row,
        reduced=record.reduced,
        synthetic_epochs=observations.synthetic,
        step_s=step_s,
        compression=compression,
        whole_track=for_display(Series(dense_s, longitude(dense_s))),
        diagnosis=diagnose(exact, step_s, settings["drop"]["long_run"]),
        series=Series(
            time_s - time_s[0],
            noisy,
            error,
            time_unit="year",
            name=f"run {row.run}",
            synthetic=f"{', '.join(filter(None, caveats))}. {warning_summary([source])}".rstrip(
                ". "
            ),
        ),
        excursion_deg=float(excursions_deg[0]),
        repeated_excursions_deg=excursions_deg[1:],
        diffusivity=diffusivity,
        sources=(source,),
    )
