"""A law for the diffusivity, fitted to whichever runs are sound and have the default physics.

The paper's equation 18 gives a diffusivity D₀ = G² m Σ / (Ω³ R_Hill²), where m is the mass of a
particle of the effective radius. The measured diffusivity over D₀ is fitted as a power law in two
pure numbers: the effective radius in Hill radii, and the optical depth.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from propellers.errors import InputError
from propellers.paper.analysis.diffusivity import Diffusivity, measure_diffusivity
from propellers.paper.analysis.kicks import analytic_step_m, effective_radius_m
from propellers.paper.analysis.runs import Run, grouped
from propellers.ring.spec import SETTINGS, RunParameters, differences
from propellers.stats.joint_power_law import JointPowerLaw, fit_joint_power_law

# Smaller closed boxes raise the diffusivity: see the study box_size.
LEAST_BOX_HILL_RADII = (20, 100)
LEAST_LENGTH_PER_OMEGA = 100  # after the burn-in
_LEAST_ENSEMBLES = 6
# The law is fitted to one value of each of these, and theory takes it to others.
RING = ("surface_density_kg_m2", "bulk_density_kg_m3", "semimajor_axis_m", "size_index")


@dataclass(frozen=True)
class Repeats:
    """Runs that differ only in seed and length."""

    runs: list[Run]
    diffusivity: Diffusivity

    @property
    def parameters(self) -> RunParameters:
        return self.runs[0].parameters


@dataclass(frozen=True)
class Law:
    fit: JointPowerLaw
    ensembles: list[Repeats]

    def log_diffusivity(self, row: RunParameters) -> tuple[float, float, float]:
        """The logarithm of a diffusivity in m²/s, and the ends of its 95% interval.

        Theory makes the diffusivity proportional to Σ. But the fitted runs change their optical
        depth only through the particles' sizes, and the law would give another value if it mattered
        just as much when Σ or the density changes it. The interval covers both.
        """
        by_theory, by_depth = self.log_numbers(row), _log_numbers(row)
        ends = [
            self.fit.log_value(each) + sign * self.fit.log_reach_95(each)
            for each in (by_theory, by_depth)
            for sign in (-1, 1)
        ]
        value, low, high = _log_analytic(row) + np.array(
            [self.fit.log_value(by_theory), min(ends), max(ends)]
        )
        return value, low, high

    def log_numbers(self, row: RunParameters) -> np.ndarray:
        """The two pure numbers, with the optical depth that the fitted runs' ring would have."""
        fitted = self.ensembles[0].parameters
        like_fitted = replace(
            row,
            surface_density_kg_m2=fitted.surface_density_kg_m2,
            bulk_density_kg_m3=fitted.bulk_density_kg_m3,
        )
        return np.array([_log_numbers(row)[0], _log_numbers(like_fitted)[1]])

    def is_outside(self, row: RunParameters) -> bool:
        """Whether its pure numbers lie further out than any fitted run's, by their leverage."""
        offsets = np.array([self.log_numbers(each.parameters) for each in self.ensembles])
        offsets = np.vstack([offsets, self.log_numbers(row)]) - self.fit.log_pivots
        leverage = np.sum(offsets @ np.linalg.inv(offsets[:-1].T @ offsets[:-1]) * offsets, axis=1)
        return bool(leverage[-1] > 1.01 * leverage[:-1].max())


def could_be_fitted(row: RunParameters) -> bool:
    """Whether a run has a moonlet, the default physics and a large closed box."""
    free = {name for name, setting in SETTINGS.items() if setting.section in ("table", "top")}
    usual = RunParameters.from_keys(
        {SETTINGS[name].key: getattr(row, name) for name in free}
        | {"semimajor_axis_km": row.semimajor_axis_m / 1000}
    )
    width, length = (each * row.hill_radius_m for each in LEAST_BOX_HILL_RADII)
    return (
        row.has_moonlet
        and not differences(row, usual, ignoring=free)
        and row.box_x_m >= width
        and row.box_y_m >= length
        and row.duration_per_omega - row.burn_in_per_omega >= LEAST_LENGTH_PER_OMEGA
    )


def are_alike(first: RunParameters, second: RunParameters) -> bool:
    """Whether two runs differ at most in their seeds, their lengths and their engines."""
    return not differences(first, second, ignoring=("seed", "duration_per_omega", "engine"))


def gather_repeats(runs: Sequence[Run]) -> list[Repeats]:
    """Ensembles that are too short for a diffusivity are left out."""
    groups = grouped(
        (next(each.parameters for each in runs if are_alike(each.parameters, run.parameters)), run)
        for run in runs
    )
    measured = (
        (own, measure_diffusivity(own)) for own in map(_longest_of_each_seed, groups.values())
    )
    return [Repeats(group, found) for group, found in measured if found]


def fit_law(runs: Iterable[Run]) -> Law:
    """Fit those of `runs` that are sound, could be fitted, and have the commonest ring."""
    sound = [run for run in runs if could_be_fitted(run.parameters) and not run.warnings]
    ensembles = gather_repeats(sound)
    rings = Counter(_ring(each.parameters) for each in ensembles)
    ensembles = [each for each in ensembles if _ring(each.parameters) == rings.most_common(1)[0][0]]
    log_x = np.array([_log_numbers(each.parameters) for each in ensembles])
    if len(ensembles) < _LEAST_ENSEMBLES or np.linalg.matrix_rank(log_x - log_x[0], 1e-6) < 2:
        raise InputError(
            f"the stored runs give no law: it needs {_LEAST_ENSEMBLES} different sound runs, with"
            " several sizes of moonlet and particles. Give a run file instead"
        )
    log_value, log_error = np.transpose([each.diffusivity.unbiased_log for each in ensembles])
    log_analytic = [_log_analytic(each.parameters) for each in ensembles]
    return Law(fit_joint_power_law(log_x, log_value - log_analytic, log_error), ensembles)


def _longest_of_each_seed(repeats: Sequence[Run]) -> list[Run]:
    by_length = sorted(repeats, key=lambda run: run.n_steps)
    return list({run.parameters.seed: run for run in by_length}.values())


def _ring(row: RunParameters) -> tuple[float, ...]:
    return tuple(getattr(row, name) for name in RING)


def _log_numbers(row: RunParameters) -> np.ndarray:
    return np.log([effective_radius_m(row) / row.hill_radius_m, row.optical_depth])


def _log_analytic(row: RunParameters) -> float:
    step_m = analytic_step_m(row, effective_radius_m(row))
    return float(np.log(step_m**2 * row.omega_per_s / row.sample_interval_per_omega))
