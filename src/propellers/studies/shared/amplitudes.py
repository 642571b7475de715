"""From a diffusivity to the amplitude of wander that an observer would report, and back."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from propellers.constants import YEAR_S
from propellers.report.verdict import Measured
from propellers.stats.excursions import largest_excursions, sinusoid_amplitudes, unit_walks
from propellers.stats.lags import unbiased_log
from propellers.studies.shared.walks import EnsembleWalk

PAPER_YEARS = 4.2  # the span of the longitudes that the paper had
MISSION_YEARS = 13.0
MISSION_PERIOD_YEARS = 11.1  # of the largest term that Seiler et al. (2019) fit
# By the key of the published amplitude.
MEASURES = {
    "bleriot_wander": f"largest excursion in {PAPER_YEARS:g} years",
    "bleriot_wander_mission": f"{MISSION_PERIOD_YEARS:g}-year term in {MISSION_YEARS:g} years",
}
_REACH = 3  # how far the law is carried beyond the simulated sizes, as a factor


def predict_amplitudes_m(
    diffusivity_m2_s: np.ndarray, log_error: np.ndarray, omega_per_s: float, seed: int
) -> np.ndarray:
    """The median, 2.5% and 97.5% of what walks give, allowing for each diffusivity's own error.

    The axes are those of MEASURES, of these three, and of the diffusivities.
    """
    rng = np.random.default_rng(seed)
    time, tracks = unit_walks(rng)
    drawn = diffusivity_m2_s * np.exp(rng.normal(size=(len(tracks), 1)) * log_error)
    found = []
    for years, unit_amplitudes in (
        (PAPER_YEARS, largest_excursions(time, tracks)),
        (MISSION_YEARS, sinusoid_amplitudes(time, tracks, MISSION_PERIOD_YEARS / MISSION_YEARS)),
    ):
        scales_m = 1.5 * omega_per_s * np.sqrt(drawn * (years * YEAR_S) ** 3)
        found.append(np.quantile(scales_m * unit_amplitudes[:, None], [0.5, 0.025, 0.975], axis=0))
    return np.array(found)


@dataclass(frozen=True)
class SizeLaw:
    """The wander against r_max, from a power law through the runs' diffusivities."""

    record_tag = "size_law"

    r_max_m: np.ndarray
    amplitudes_m: np.ndarray  # as `predict_amplitudes_m` gives them, at each r_max
    slope: float  # of the diffusivity
    slope_error: float
    chi_squared: float

    def amplitude_km(self, measure: int, r_max_m: float) -> Measured:
        logs = np.log(self.amplitudes_m[measure] / 1000)
        found = [np.interp(np.log(r_max_m), np.log(self.r_max_m), each) for each in logs]
        return Measured(*map(float, np.exp(found)))

    def allowed_r_max_m(self, measure: int, observed_km: float) -> Measured:
        """The r_max whose median is the observed one, and the range whose central 95% include it.

        A radius beyond the law's reach is given as its end.
        """
        median, low, high = np.log(np.maximum.accumulate(self.amplitudes_m[measure], axis=1))
        observed, sizes = np.log(1000 * observed_km), np.log(self.r_max_m)
        found = [np.interp(observed, each, sizes) for each in (median, high, low)]
        return Measured(*map(float, np.exp(found)))


def fit_size_law(walks: Sequence[EnsembleWalk], seed: int) -> SizeLaw | None:
    """Weighted least squares in the logarithms. None without two sizes."""
    sizes = np.log([walk.parameters.r_max_m for walk in walks])
    if np.ptp(sizes) == 0:
        return None
    logs, errors = unbiased_log(
        [walk.curve.diffusivity_m2_s[-1] for walk in walks],
        [walk.curve.relative_error[-1] for walk in walks],
    )
    line, covariance = np.polyfit(sizes, logs, 1, w=1 / errors, cov="unscaled")
    chi_squared = float(np.sum(((logs - np.polyval(line, sizes)) / errors) ** 2))
    covariance *= max(1.0, chi_squared / max(1, len(walks) - 2))
    grid = np.linspace(sizes.min() - np.log(_REACH), sizes.max() + np.log(_REACH), 60)
    design = np.vander(grid, 2)
    log_error = np.sqrt(np.sum(design @ covariance * design, axis=1))
    omega_per_s = walks[0].parameters.omega_per_s
    amplitudes_m = predict_amplitudes_m(np.exp(design @ line), log_error, omega_per_s, seed)
    slope_error = float(np.sqrt(covariance[0, 0]))
    return SizeLaw(np.exp(grid), amplitudes_m, float(line[0]), slope_error, chi_squared)
