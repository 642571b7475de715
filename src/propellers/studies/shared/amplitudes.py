"""From a diffusivity to the amplitude of wander that an observer would report, and back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from propellers import theory
from propellers.constants import YEAR_S
from propellers.report.verdict import Measured, spread
from propellers.ring.spec import RunParameters
from propellers.stats.excursions import largest_excursions, sinusoid_amplitudes, unit_walks
from propellers.studies.shared.walks import Walk

PAPER_YEARS = 4.2  # the span of the longitudes that the paper had
MISSION_YEARS = 13.0
MISSION_PERIOD_YEARS = 11.1  # of the largest term that Seiler et al. (2019) fit


@dataclass(frozen=True)
class Amplitudes:
    """The median and the central 95% of what walks give, with the diffusivity's own error."""

    record_tag = "wander_amplitudes"

    paper_m: np.ndarray  # the greatest distance from the end points' line in PAPER_YEARS
    mission_m: np.ndarray  # the sinusoid of MISSION_PERIOD_YEARS that fits MISSION_YEARS best

    @property
    def in_km(self) -> tuple[Measured, Measured]:
        return Measured(*self.paper_m / 1000), Measured(*self.mission_m / 1000)


def predict_amplitudes(
    diffusivity_m2_s: float, relative_error: float, omega_per_s: float, rng: np.random.Generator
) -> Amplitudes:
    time, tracks = unit_walks(rng)
    diffusivities = diffusivity_m2_s * np.exp(rng.normal(0, relative_error, len(tracks)))
    found = []
    for years, unit_amplitudes in (
        (PAPER_YEARS, largest_excursions(time, tracks)),
        (MISSION_YEARS, sinusoid_amplitudes(time, tracks, MISSION_PERIOD_YEARS / MISSION_YEARS)),
    ):
        scales_m = 1.5 * omega_per_s * np.sqrt(diffusivities * (years * YEAR_S) ** 3)
        amplitude = spread(scales_m * unit_amplitudes)
        found.append(np.array([amplitude.value, amplitude.low, amplitude.high]))
    return Amplitudes(*found)


def effective_mass_kg(row: RunParameters) -> float:
    """⟨m²⟩/⟨m⟩. If particles arrive independently, the diffusivity is proportional to it."""
    radius_m = theory.effective_radius_m(row.radius_moment(3), row.radius_moment(6))
    return theory.sphere_mass_kg(radius_m, row.bulk_density_kg_m3)


def pool_by_effective_mass(walks: Sequence[Walk]) -> tuple[float, float, float]:
    """The diffusivity of the first ring as all the walks give it, its relative error, and χ²."""
    first_kg = effective_mass_kg(walks[0].parameters)
    logs = np.log(
        [
            walk.curve.diffusivity_m2_s[-1] * first_kg / effective_mass_kg(walk.parameters)
            for walk in walks
        ]
    )
    weights = np.array([walk.curve.relative_error[-1] ** -2 for walk in walks])
    mean = float(np.average(logs, weights=weights))
    chi_squared = float(weights @ (logs - mean) ** 2)
    excess = max(1.0, chi_squared / max(1, len(walks) - 1))
    return math.exp(mean), math.sqrt(excess / weights.sum()), chi_squared


def amplitude_factors(
    row: RunParameters, r_max_m: np.ndarray, bulk_density_kg_m3: float | None = None
) -> np.ndarray:
    """How much further the same moonlet would wander among other particles, at the same Σ."""
    other = replace(row, bulk_density_kg_m3=bulk_density_kg_m3 or row.bulk_density_kg_m3)
    masses_kg = [effective_mass_kg(replace(other, r_max_m=float(each))) for each in r_max_m]
    return np.sqrt(np.array(masses_kg) / effective_mass_kg(row))


def allowed_r_max_m(
    row: RunParameters,
    predicted: Measured,
    observed: float,
    bulk_density_kg_m3: float | None = None,
) -> Measured:
    """The r_max whose median is `observed`, and the range whose central 95% include it."""
    r_max_m = row.r_min_m * np.geomspace(1, 1000, 400)
    factors = amplitude_factors(row, r_max_m, bulk_density_kg_m3)
    needed = observed / np.array([predicted.value, predicted.high, predicted.low])
    return Measured(
        *map(float, np.exp(np.interp(np.log(needed), np.log(factors), np.log(r_max_m))))
    )
