"""The particles that would make a moonlet wander as far as Blériot does."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from propellers.analysis.calibration import BLERIOT_MOONLET_M, implied_radius_m
from propellers.analysis.studies.ensembles import Ensemble, measure
from propellers.stats.pooling import Pooled

MOONLET_RADII_M = np.linspace(300, 1200, 19)  # the sizes that Blériot may have


@dataclass(frozen=True)
class Estimate:
    """The theory scaled to one step of one ensemble."""

    record_tag = "radius_estimate"

    factor: float  # the step over the analytic one, on the first calibrator's footing
    radius_m: float  # for a moonlet of BLERIOT_MOONLET_M whose walk is one standard deviation
    radius_log_error: float


@dataclass(frozen=True)
class Calibrator:
    record_tag = "calibrator"

    name: str
    kick_over_effective_step: float
    by_kick: Estimate  # as the paper does it
    by_walk_step: Estimate  # which allows for the correlation of successive kicks


@dataclass(frozen=True)
class ParticleSizes:
    """Radii are r_max of a size distribution shaped like the first calibrator's."""

    record_tag = "particle_sizes"

    calibrators: tuple[Calibrator, ...]
    moonlet_radius_m: np.ndarray
    radius_1sigma_m: np.ndarray  # from the first calibrator's kick
    radius_2sigma_m: np.ndarray


def analyse(ensembles: Sequence[Ensemble], settings: Mapping[str, Any]) -> ParticleSizes:
    first = ensembles[0].summary
    # The paper puts r_max into the formula. Other size distributions are brought to that footing
    # through their effective radii.
    footing = first.analytic_step_m / first.effective_step_m
    calibrators = []
    for ensemble in ensembles:
        found, analytic_m = measure(ensemble), footing * ensemble.summary.effective_step_m
        estimates = (_estimate(step, analytic_m) for step in (found.kick, found.walk_step))
        over_effective = found.kick.mean / ensemble.summary.effective_step_m
        calibrators.append(Calibrator(found.name, over_effective, *estimates))
    factor = calibrators[0].by_kick.factor
    radii = (
        np.array([implied_radius_m(factor, sigmas, moonlet) for moonlet in MOONLET_RADII_M])
        for sigmas in (1, 2)
    )
    return ParticleSizes(tuple(calibrators), MOONLET_RADII_M, *radii)


def _estimate(step: Pooled, analytic_step_m: float) -> Estimate:
    factor = step.mean / analytic_step_m
    radius_m = implied_radius_m(factor, 1, BLERIOT_MOONLET_M)
    return Estimate(factor, radius_m, 2 / 3 * step.mean_error / step.mean)
