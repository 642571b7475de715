"""A study's runs, gathered into ensembles that differ only in seed and length."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from propellers.analysis.runs import RunSummary, pool_kicks, settled_track_m, summarize_run
from propellers.ring.parameters import RunParameters
from propellers.ring.runfile import RunRecord
from propellers.stats.lags import lag_curve
from propellers.stats.pooling import Pooled, pool

# An encounter with the moonlet lasts a few 1/Ω, so kicks closer than this are correlated.
WALK_LAG_PER_OMEGA = 10


@dataclass(frozen=True)
class Ensemble:
    label: str  # empty for a table row as it is
    baseline: int
    records: list[RunRecord]
    summaries: list[RunSummary]

    @property
    def parameters(self) -> RunParameters:
        return self.records[0].parameters

    @property
    def name(self) -> str:
        return ", ".join(filter(None, (f"run {self.parameters.run}", self.label)))


@dataclass(frozen=True)
class EnsembleKick:
    run: int
    label: str
    name: str
    parameters: RunParameters  # of its first run
    kick: Pooled
    walk_step: Pooled  # the rms change over WALK_LAG_PER_OMEGA, divided by the root of that lag

    units: ClassVar = dict.fromkeys(
        ("values", "errors", "mean", "mean_error", "scatter", "own_error", "run_error"), "m"
    )


def gather(
    members: Iterable[tuple[str, int, RunRecord]], settings: Mapping[str, Any]
) -> list[Ensemble]:
    """Group (label, baseline, run) by row and label, in the order in which they come."""
    groups: dict[tuple[int, str, int], dict[int, RunRecord]] = {}
    for label, baseline, record in members:
        by_seed = groups.setdefault((record.parameters.run, label, baseline), {})
        # Runs with one seed share their track, so only the fullest counts.
        seed = record.parameters.seed
        by_seed[seed] = max(by_seed.get(seed, record), record, key=_fullness)
    return [
        Ensemble(
            label,
            baseline,
            list(by_seed.values()),
            [summarize_run(record, settings) for record in by_seed.values()],
        )
        for (_, label, baseline), by_seed in groups.items()
    ]


def _fullness(record: RunRecord) -> tuple[bool, int]:
    return bool(record.budget), record.n_steps


def measure(ensemble: Ensemble) -> EnsembleKick:
    return EnsembleKick(
        run=ensemble.parameters.run,
        label=ensemble.label,
        name=ensemble.name,
        parameters=ensemble.parameters,
        kick=pool_kicks(ensemble.summaries),
        walk_step=_pool_walk_steps([settled_track_m(record) for record in ensemble.records]),
    )


def _pool_walk_steps(tracks_m: Sequence[np.ndarray]) -> Pooled:
    curves = [lag_curve([track], 1.0, [WALK_LAG_PER_OMEGA]) for track in tracks_m]
    steps = [float(np.sqrt(curve.diffusivity_m2_s[0])) for curve in curves]
    errors = [step * curve.relative_error[0] / 2 for step, curve in zip(steps, curves, strict=True)]
    return pool(steps, errors, [len(track) - WALK_LAG_PER_OMEGA for track in tracks_m])
