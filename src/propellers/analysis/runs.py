"""What one simulation measured: its kick, with its error, beside the analytic step."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from propellers import theory
from propellers.analysis.records import Missing
from propellers.ring.parameters import RunParameters
from propellers.ring.runfile import RunRecord, parameter_differences, read_run
from propellers.stats.kicks import MIN_KICKS, KickDistribution, kick_distribution
from propellers.stats.pooling import Pooled, pool


@dataclass(frozen=True)
class RunSummary:
    """One run, measured after its burn-in. `kicks` is None if too few are left."""

    parameters: RunParameters
    reduced: str
    n_particles: int
    cpu_seconds: float
    wall_seconds: float
    kicks: KickDistribution | None
    kick_m: float
    # Every fit, figure and verdict takes a kick's uncertainty from these two fields.
    kick_error_m: float
    kick_error_method: str
    analytic_step_m: float  # with r = r_max, as the paper evaluates it
    effective_step_m: float  # with the size distribution's effective radius

    @property
    def n_kicks(self) -> int:
        return len(self.kicks.sorted_kicks_m) if self.kicks else 0


def absent_run(number: int) -> Missing:
    return Missing(f"the table has no run {number}")


def first_settled_sample(parameters: RunParameters) -> int:
    """The index of the first sample after the burn-in: samples are 1/Ω apart from t = 0."""
    return int(np.ceil(parameters.burn_in_per_omega))


def settled_track_m(record: RunRecord) -> np.ndarray:
    return record.moonlet["delta_a_m"][first_settled_sample(record.parameters) :]


def summarize_run(
    record: RunRecord, settings: Mapping[str, Any], n_samples: int | None = None
) -> RunSummary:
    """Measure a run's kicks, from at most its first `n_samples` samples."""
    row = record.parameters
    kicks_m = np.diff(record.moonlet["delta_a_m"][first_settled_sample(row) : n_samples])
    kicks = None
    if len(kicks_m) >= MIN_KICKS and np.ptp(kicks_m) > 0:
        rng = np.random.default_rng([settings["seed"], row.run])
        kicks = kick_distribution(kicks_m, rng, settings["block_resamples"])
    return RunSummary(
        parameters=row,
        reduced=record.reduced,
        n_particles=record.n_particles,
        cpu_seconds=record.cpu_seconds,
        wall_seconds=record.wall_seconds,
        kicks=kicks,
        kick_m=kicks.width_m if kicks else np.nan,
        kick_error_m=kicks.width_error_m if kicks else np.nan,
        kick_error_method="block bootstrap",
        analytic_step_m=analytic_step_m(row, row.r_max_m),
        effective_step_m=analytic_step_m(row, effective_radius_m(row)),
    )


def pool_kicks(runs: Sequence[RunSummary]) -> Pooled:
    return pool(
        [run.kick_m for run in runs],
        [run.kick_error_m for run in runs],
        [run.n_kicks for run in runs],
    )


def with_seed_error(
    run: RunSummary, others: Sequence[RunRecord], settings: Mapping[str, Any]
) -> RunSummary:
    """Take the kick's error from those of `others` that repeat this run with another seed."""
    row = run.parameters
    repeats = {
        other.parameters.seed: summarize_run(other, settings)
        for other in others
        if other.parameters.seed != row.seed and other.parameters.run == row.run
        if not parameter_differences(row, other.parameters, ignored=("seed", "duration_per_omega"))
    }
    runs = [run, *(repeat for repeat in repeats.values() if repeat.kicks)]
    if not run.kicks or len(runs) < 2:
        return run
    return replace(run, kick_error_m=pool_kicks(runs).run_error, kick_error_method="seeds")


def analyse_standard_run(
    run_files: Sequence[str | Path],
    settings: Mapping[str, Any],
    seed_files: Iterable[str | Path] = (),
) -> RunSummary | Missing:
    """Measure the one run in `run_files`, so that its figure need not wait for the others."""
    number = settings["standard_run"]
    if not run_files:
        return absent_run(number)
    summary = summarize_run(read_run(run_files[0]), settings)
    if summary.kicks is None:
        return Missing(f"run {number} has fewer than {MIN_KICKS} kicks after its burn-in")
    return with_seed_error(summary, list(map(read_run, seed_files)), settings)


def effective_radius_m(row: RunParameters) -> float:
    return theory.effective_radius_m(row.radius_moment(3), row.radius_moment(6))


def analytic_step_m(row: RunParameters, particle_radius_m: float) -> float:
    return theory.analytic_step_m(
        row.moonlet_radius_m,
        particle_radius_m,
        row.surface_density_kg_m2,
        row.bulk_density_kg_m3,
        omega_per_s=row.omega_per_s,
    )
