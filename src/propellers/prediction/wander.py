"""From a diffusivity to how far a moonlet strays in a given time."""

import math
from dataclasses import dataclass

from propellers.constants import YEAR_S
from propellers.ring.spec import RunParameters
from propellers.stats.diffusivity import Interval
from propellers.theory import degrees_per_metre_second

# The mean square of an integrated walk, in units of its rate's diffusivity times T³.
_AT_THE_END = 1 / 3  # if it starts from rest
_ABOUT_THE_BEST_LINE = 1 / 420  # averaged over the whole time


@dataclass(frozen=True)
class Prediction:
    """A diffusivity (δa)²/δt in m²/s, as `propellers fit` gives it, and what it rests on."""

    diffusivity: float
    interval_95: Interval
    basis: tuple[str, ...]  # sentences
    warnings: tuple[str, ...] = ()
    extrapolated: tuple[str, ...] = ()  # config keys
    scaled_by_theory: tuple[str, ...] = ()  # config keys


@dataclass(frozen=True)
class ExpectedWander:
    """The rms over many moonlets."""

    delta_a_m: float  # at the end
    longitude_deg: float  # at the end, from where the first orbit would have led
    residual_deg: float  # about the straight line that fits the whole time best


def expected_wander(diffusivity_m2_s: float, years: float, row: RunParameters) -> ExpectedWander:
    """For a semimajor axis that walks at random, at the orbit of `row`."""
    time_s = years * YEAR_S
    delta_a_m = math.sqrt(diffusivity_m2_s * time_s)
    drift_deg = degrees_per_metre_second(row.semimajor_axis_m, row.omega_per_s) * delta_a_m * time_s
    return ExpectedWander(
        delta_a_m, drift_deg * math.sqrt(_AT_THE_END), drift_deg * math.sqrt(_ABOUT_THE_BEST_LINE)
    )
