"""What each simulation measured: its kicks, their trends across runs, and the theory's scale."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from propellers import theory
from propellers.analysis.calibration import Calibration, calibrate
from propellers.analysis.records import Missing
from propellers.ring.parameters import RunParameters
from propellers.ring.runfile import RunRecord, read_run
from propellers.stats.kicks import MIN_KICKS, KickDistribution, kick_distribution
from propellers.stats.powerlaw import PowerLaw, fit_power_law

# Runs belong to one trend if they differ in just one of these.
RING_PROPERTIES = (
    "moonlet_radius_m",
    "surface_density_kg_m2",
    "bulk_density_kg_m3",
    "r_min_m",
    "r_max_m",
    "size_index",
)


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


@dataclass(frozen=True)
class Trend:
    """The kick against one length, over the runs that differ in nothing else."""

    runs: np.ndarray
    length_m: np.ndarray
    kick_m: np.ndarray
    kick_error_m: np.ndarray
    effective_step_m: np.ndarray
    fitted: np.ndarray  # which of the runs the fit uses
    fit: PowerLaw | None
    error_method: str
    reduced_runs: np.ndarray

    units: ClassVar = {"pivot": "m", "amplitude": "m"}


@dataclass(frozen=True)
class KickResults:
    runs: dict[int, RunSummary]
    against_r_max: Trend
    against_r_moon: Trend
    calibration: Calibration | None


@dataclass(frozen=True)
class EnginePair:
    """One row on both engines, over the time that both ran."""

    fast: RunSummary
    reference: RunSummary


@dataclass(frozen=True)
class EngineComparison:
    pairs: dict[int, EnginePair]


def absent_run(number: int) -> Missing:
    return Missing(f"the table has no run {number}")


def first_settled_sample(parameters: RunParameters) -> int:
    """The index of the first sample after the burn-in: samples are 1/Ω apart from t = 0."""
    return int(np.ceil(parameters.burn_in_per_omega))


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


def analyse_standard_run(
    run_files: Sequence[str | Path], settings: Mapping[str, Any]
) -> RunSummary | Missing:
    """Measure the one run in `run_files`, so that its figure need not wait for the others."""
    number = settings["standard_run"]
    if not run_files:
        return absent_run(number)
    summary = summarize_run(read_run(run_files[0]), settings)
    if summary.kicks is None:
        return Missing(f"run {number} has fewer than {MIN_KICKS} kicks after its burn-in")
    return summary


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


def find_trend(runs: Sequence[RunSummary], varied: str, fitted_runs: Sequence[int]) -> Trend:
    """Fit `fitted_runs`, and gather beside them every other run of the same family."""

    def family(run: RunSummary) -> list[float]:
        return [getattr(run.parameters, name) for name in RING_PROPERTIES if name != varied]

    families = [family(run) for run in runs if run.parameters.run in fitted_runs]
    members = [run for run in runs if run.kicks and family(run) in families]
    numbers = np.array([run.parameters.run for run in members], dtype=int)
    length = np.array([getattr(run.parameters, varied) for run in members])
    kick = np.array([run.kick_m for run in members])
    error = np.array([run.kick_error_m for run in members])
    fitted = np.isin(numbers, fitted_runs)
    enough = len(np.unique(length[fitted])) >= 2
    return Trend(
        runs=numbers,
        length_m=length,
        kick_m=kick,
        kick_error_m=error,
        effective_step_m=np.array([run.effective_step_m for run in members]),
        fitted=fitted,
        fit=fit_power_law(length[fitted], kick[fitted], error[fitted]) if enough else None,
        error_method=" or ".join(sorted({run.kick_error_method for run in members})),
        reduced_runs=numbers[np.array([bool(run.reduced) for run in members], dtype=bool)],
    )


def analyse_kicks(run_files: Iterable[str | Path], settings: Mapping[str, Any]) -> KickResults:
    summaries = [summarize_run(read_run(path), settings) for path in run_files]
    runs = {run.parameters.run: run for run in summaries}
    # The long run repeats the standard one in a smaller box, so it is no point on a trend.
    wide = [run for number, run in runs.items() if number != settings["long_run"]]
    standard = runs.get(settings["standard_run"])
    calibration = None
    if standard and standard.kicks:
        calibration = calibrate(
            standard.parameters.run,
            standard.kick_m / standard.analytic_step_m,
            standard.kick_error_m / standard.kick_m,
        )
    return KickResults(
        runs=runs,
        against_r_max=find_trend(wide, "r_max_m", settings["r_max_fit_runs"]),
        against_r_moon=find_trend(wide, "moonlet_radius_m", settings["r_moon_fit_runs"]),
        calibration=calibration,
    )


def compare_engines(
    run_files: Iterable[str | Path],
    reference_files: Iterable[str | Path],
    settings: Mapping[str, Any],
) -> EngineComparison:
    """Pair each reference run with the fast engine's run of the same row, if there is one."""
    records = {record.parameters.run: record for record in map(read_run, run_files)}
    pairs = {}
    for reference in map(read_run, reference_files):
        fast = records.get(reference.parameters.run)
        if fast and fast.parameters.engine != reference.parameters.engine:
            shared = min(len(record.moonlet["time_s"]) for record in (fast, reference))
            pairs[fast.parameters.run] = EnginePair(
                summarize_run(fast, settings, shared), summarize_run(reference, settings, shared)
            )
    return EngineComparison(pairs)
