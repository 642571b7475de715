"""How each variant's kick compares with that of its table row."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from propellers.analysis.studies.ensembles import Ensemble, EnsembleKick, measure
from propellers.stats.pooling import Pooled


@dataclass(frozen=True)
class Ratio:
    record_tag = "ratio"

    value: float
    log_error: float


@dataclass(frozen=True)
class Change:
    record_tag = "change"

    variant: EnsembleKick
    baseline: int
    kick: Ratio
    walk_step: Ratio


@dataclass(frozen=True)
class KickChanges:
    record_tag = "kick_changes"

    baselines: dict[int, EnsembleKick]
    changes: tuple[Change, ...]


def analyse(ensembles: Sequence[Ensemble], settings: Mapping[str, Any]) -> KickChanges:
    baselines: dict[int, EnsembleKick] = {}
    changes = []
    for ensemble in ensembles:  # the baselines come first
        variant = measure(ensemble)
        baseline = baselines.setdefault(ensemble.baseline, variant)
        if baseline is not variant:
            kick = ratio(variant.kick, baseline.kick)
            walk_step = ratio(variant.walk_step, baseline.walk_step)
            changes.append(Change(variant, baseline.run, kick, walk_step))
    return KickChanges(baselines, tuple(changes))


def ratio(variant: Pooled, baseline: Pooled) -> Ratio:
    """A variant has few seeds, so it is taken to scatter at least as much as the baseline does."""
    of_baseline = baseline.mean_error / baseline.mean
    least = of_baseline * math.sqrt(baseline.lengths.sum() / variant.lengths.sum())
    of_variant = max(variant.mean_error / variant.mean, least)
    return Ratio(variant.mean / baseline.mean, math.hypot(of_variant, of_baseline))
