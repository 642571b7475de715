"""A diffusivity from one run or from the law, with every reason to doubt it."""

import math
from collections.abc import Iterator

import numpy as np

from propellers.config.run_keys import as_keys
from propellers.errors import InputError
from propellers.paper.analysis.diffusivity import (
    LAGS_PER_OMEGA,
    Diffusivity,
    measure_diffusivity,
    windows_of,
)
from propellers.paper.analysis.runs import Run, name_lag
from propellers.prediction.law import LEAST_BOX_HILL_RADII, Law
from propellers.prediction.wander import Prediction
from propellers.ring.spec import RunParameters

LEAST_WINDOWS = 5  # with fewer, the interval spans more than a factor of 10
_CHECK_WINDOWS = 10
_NAMES = {
    "moonlet_radius_m": ("the moonlet's radius", " m"),
    "r_max_m": ("the largest particles' radius", " m"),
    "r_min_m": ("the smallest particles' radius", " m"),
    "sigma_g_cm2": ("the surface density Σ", " g/cm²"),
    "semimajor_axis_km": ("the orbit's semimajor axis", " km"),
    "bulk_density_g_cm3": ("the particles' density", " g/cm³"),
    "moonlet_density_g_cm3": ("the moonlet's density", " g/cm³"),
    "q": ("the size index q", ""),
}


def from_run(run: Run) -> Prediction:
    """The run's own long-lag diffusivity."""
    row, shortest = run.parameters, LAGS_PER_OMEGA[0]
    if not row.has_moonlet:
        raise InputError(f"{run.file}: has no moonlet, so nothing wanders")
    if windows_of(shortest, [run]) < LEAST_WINDOWS:
        least = LEAST_WINDOWS * max(shortest, math.ceil(row.sample_interval_per_omega))
        raise InputError(
            f"{run.file}: too short to tell: it lasts {row.duration_per_omega:g}/Ω, and needs at"
            f" least {least}/Ω after its burn-in of {row.burn_in_per_omega:g}/Ω"
        )
    found = measure_diffusivity([run])
    if found is None:
        raise InputError(f"{run.file}: nothing kicked its moonlet")
    warnings = run.warnings.splitlines()
    if run.reduced:
        warnings.append(f"Reduced run: {run.reduced}.")
    low, high = found.low_m2_s, found.high_m2_s
    if longer := _unlike_at_a_longer_lag(run, found):
        low, high = min(low, longer.low_m2_s), max(high, longer.high_m2_s)
        warnings.append(
            f"Not yet a random walk: over {name_lag(longer.lag_per_omega)} the diffusivity is"
            f" {longer.value_m2_s / found.value_m2_s:.2g} times that over"
            f" {name_lag(found.lag_per_omega)}. The interval covers both, but the trend may go on."
        )
    basis = [
        f"The diffusivity is measured in {run.file} over a lag of {name_lag(found.lag_per_omega)},"
        " and is taken to stay the same over longer times."
    ]
    width = row.box_x_m / row.hill_radius_m
    if row.azimuthal_edge != "inflow" and width < LEAST_BOX_HILL_RADII[0] / 2:
        basis.append(
            f"The run's closed box is only {width:.0f} Hill radii wide, which can raise the"
            " diffusivity. The interval leaves that out."
        )
    return Prediction(found.value_m2_s, (low, high), tuple(basis), tuple(warnings))


def _unlike_at_a_longer_lag(run: Run, found: Diffusivity) -> Diffusivity | None:
    """The diffusivity over a tenth of the run, if its interval leaves out the one found."""
    lag = (run.parameters.duration_per_omega - run.parameters.burn_in_per_omega) // _CHECK_WINDOWS
    longer = measure_diffusivity([run], lag) if lag > found.lag_per_omega else None
    if longer is None or longer.low_m2_s <= found.value_m2_s <= longer.high_m2_s:
        return None
    return longer


def from_law(law: Law, row: RunParameters) -> Prediction:
    """What the law gives for the moonlet, ring and orbit of `row`."""
    value, low, high = map(math.exp, law.log_diffusivity(row))
    lags = [each.diffusivity.lag_per_omega for each in law.ensembles]
    basis = [
        f"The diffusivity comes from a law fitted to {sum(len(e.runs) for e in law.ensembles)}"
        f" stored runs without self-gravity, over lags of {min(lags):g} to {max(lags):g}/Ω. The"
        f" interval includes their scatter of {np.expm1(law.fit.total_scatter):.0%} about it.",
        "Self-gravity wakes would raise it several times, and more among small particles.",
    ]
    beyond = list(_beyond_the_runs(law, row))
    by_theory = {key: text for key, text, is_varied in beyond if not is_varied}
    outside = {key: text for key, text, is_varied in beyond if is_varied}
    if by_theory.keys() & {"sigma_g_cm2", "bulk_density_g_cm3"}:
        basis.append(
            "The stored runs suggest that a greater optical depth damps the walk, which theory"
            " leaves out. The interval is widened to allow for that."
        )
    basis += by_theory.values()
    if not outside and law.is_outside(row):
        outside["combination"] = (
            "Extrapolated: no run behind the law combines such particles with such a Hill radius."
        )
    warnings = list(outside.values())
    if row.hill_radius_m < row.moonlet_radius_m:
        warnings.append(
            f"Moonlet larger than its Hill sphere: its Hill radius is {row.hill_radius_m:.3g} m."
            " No run behind the law is like that, and the theory that scales it fails there."
        )
    if row.hill_radius_m < row.wake_scale_m:
        warnings.append(
            f"Wakes left out: the Hill radius of {row.hill_radius_m:.3g} m is below the"
            f" self-gravity wakes' scale of {row.wake_scale_m:.3g} m. They can make the diffusivity"
            " several times greater than this."
        )
    return Prediction(
        value, (low, high), tuple(basis), tuple(warnings), tuple(outside), tuple(by_theory)
    )


def _beyond_the_runs(law: Law, row: RunParameters) -> Iterator[tuple[str, str, bool]]:
    """Each key that lies outside the fitted runs' range, a sentence, and whether they vary it."""
    asked, fitted = as_keys(row), [as_keys(each.parameters) for each in law.ensembles]
    for key, (name, unit) in _NAMES.items():
        low, high = min(each[key] for each in fitted), max(each[key] for each in fitted)
        if low <= asked[key] <= high:
            continue
        if low < high:
            text = (
                f"Extrapolated: {name} is {asked[key]:g}{unit}, but the runs behind the law span"
                f" {low:g} to {high:g}{unit}."
            )
        else:
            text = (
                f"No run behind the law varies {name}, so it is scaled by theory from"
                f" {low:g} to {asked[key]:g}{unit}."
            )
        yield key, text, low < high
