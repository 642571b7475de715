"""What one simulation measured: its kick, with its error, beside the analytic step."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from propellers import theory
from propellers.io.records import Missing
from propellers.paper.analysis.diffusivity import (
    WANTED_WINDOWS,
    Diffusivity,
    long_lag_per_omega,
    measure_diffusivity,
    windows_of,
)
from propellers.paper.analysis.runs import (
    Run,
    absent_run,
    first_settled_sample,
    grouped,
    no_moonlet,
)
from propellers.paper.analysis.sources import Source, source_of
from propellers.ring.soundness import share_on_moonlet
from propellers.ring.spec import RunParameters, are_repeats
from propellers.stats.kicks import MIN_KICKS, KickDistribution, kick_distribution
from propellers.stats.pooling import Pooled, pool


@dataclass(frozen=True)
class RunSummary:
    """One run, measured after its burn-in. A kick is its change of Δa between two samples.

    `kicks` is None if too few are left, or if there is no moonlet.
    """

    record_tag = "run_summary"

    parameters: RunParameters
    reduced: str
    n_particles: int
    cpu_seconds: float
    wall_seconds: float
    kicks: KickDistribution | None
    kick_m: float
    kick_error_m: float
    kick_error_method: str
    seeds: Pooled | None  # this run's kick, and those of any repeats with other seeds
    analytic_step_m: float  # over one sample interval, with r = r_max as the paper takes it
    effective_step_m: float  # with the size distribution's effective radius
    share_on_moonlet: float = math.nan  # of the ring's mass
    sources: tuple[Source, ...] = ()  # this run, and then the repeats in `seeds`
    diffusivity: Diffusivity | None = None  # over a long lag, pooled over those seeds

    @property
    def n_kicks(self) -> int:
        return len(self.kicks.sorted_kicks_m) if self.kicks else 0

    @property
    def why_no_kicks(self) -> str:
        return "too short" if self.parameters.has_moonlet else "no moonlet"


def summarize_run(
    record: Run, settings: Mapping[str, Any], n_samples: int | None = None
) -> RunSummary:
    """Measure a run's kicks, from at most its first `n_samples` samples."""
    row = record.parameters
    kicks_m = np.diff(record.moonlet.get("delta_a_m", [])[first_settled_sample(row) : n_samples])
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
        seeds=pool([kicks.width_m], [kicks.width_error_m], [len(kicks_m)]) if kicks else None,
        analytic_step_m=analytic_step_m(row, row.r_max_m),
        effective_step_m=analytic_step_m(row, effective_radius_m(row)),
        share_on_moonlet=share_on_moonlet(record),
        sources=(source_of(record),),
    )


def one_for_each_seed(records: Iterable[Run]) -> list[Run]:
    """Repeats with one seed share their track, so only the fullest of them counts."""
    by_seed = grouped((record.parameters.seed, record) for record in records)
    return [
        max(same, key=lambda run: (bool(run.budget), len(run.groups), run.n_steps))
        for same in by_seed.values()
    ]


def summarize_with_seeds(
    record: Run, others: Iterable[Run], settings: Mapping[str, Any]
) -> RunSummary:
    """Take the kick's error from those of `others` that repeat the run with another seed."""
    row, run = record.parameters, summarize_run(record, settings)
    repeats = one_for_each_seed(
        other
        for other in others
        if other.parameters.seed != row.seed and are_repeats(row, other.parameters)
    )
    run = replace(run, diffusivity=_pooled_diffusivity([record, *repeats], settings))
    runs = [run, *(summarize_run(repeat, settings) for repeat in repeats)]
    runs = [each for each in runs if each.kicks]
    if not run.kicks or len(runs) < 2:
        return run
    seeds = pool(
        [each.kick_m for each in runs],
        [each.kick_error_m for each in runs],
        [each.n_kicks for each in runs],
    )
    sources = tuple(each.sources[0] for each in runs)
    return replace(
        run, kick_error_m=seeds.run_error, kick_error_method="seeds", seeds=seeds, sources=sources
    )


def _pooled_diffusivity(repeats: Sequence[Run], settings: Mapping[str, Any]) -> Diffusivity | None:
    """Over the lag in the settings, or over a shorter one if the runs are too short for that."""
    lag = settings["long_lag_per_omega"]
    if windows_of(lag, repeats) < WANTED_WINDOWS:
        lag = min(lag, long_lag_per_omega(repeats))
    return measure_diffusivity(repeats, lag)


def analyse_standard_run(
    runs: Sequence[Run], settings: Mapping[str, Any], repeats: Iterable[Run] = ()
) -> RunSummary | Missing:
    """Measure the one run in `runs`, so that its figure need not wait for the others."""
    number = settings["standard_run"]
    if not runs:
        return absent_run(number)
    if not runs[0].parameters.has_moonlet:
        return no_moonlet(f"run {number}")
    summary = summarize_with_seeds(runs[0], repeats, settings)
    if summary.kicks is None:
        return Missing(f"run {number} has fewer than {MIN_KICKS} kicks after its burn-in")
    return summary


def effective_radius_m(row: RunParameters) -> float:
    """The single size that fluctuates as much as a size distribution: (⟨r⁶⟩ / ⟨r³⟩)^(1/3)."""
    return (row.radius_moment(6) / row.radius_moment(3)) ** (1 / 3)


def analytic_step_m(row: RunParameters, particle_radius_m: float) -> float:
    """The paper's equations 18 and 19, over one sample interval. NaN if there is no moonlet."""
    if not row.has_moonlet:
        return math.nan
    step_m = theory.analytic_step_m(
        row.moonlet_radius_m,
        particle_radius_m,
        row.surface_density_kg_m2,
        row.bulk_density_kg_m3,
        omega_per_s=row.omega_per_s,
        moonlet_density_kg_m3=row.moonlet_density_kg_m3,
    )
    return step_m * math.sqrt(row.sample_interval_per_omega)
