"""Who kicks the moonlet: its Δa split into impacts, the pile's pull, horseshoes and passers-by."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from propellers.analysis.runs import first_settled_sample
from propellers.analysis.studies.ensembles import WALK_LAG_PER_OMEGA, Ensemble
from propellers.io.records import Missing
from propellers.ring.runfile import UNITS
from propellers.stats.kicks import block_bootstrap_error, bootstrap_block

PARTS = tuple(UNITS["budget"])


@dataclass(frozen=True)
class Split:
    """Changes of Δa over one lag.

    Arrays have one entry for each of PARTS, and a last one for the first two together: the pile
    presses on the moonlet as it pulls, so those largely cancel.
    """

    record_tag = "split"

    lag_per_omega: int
    total_rms_m: float
    rms_m: np.ndarray
    # A part's covariance with the whole, over the whole's variance. The parts are correlated, so
    # their variances do not add up to the whole's, but these shares add up to 1.
    share: np.ndarray
    share_error: np.ndarray


@dataclass(frozen=True)
class Budget:
    record_tag = "budget"

    run: int
    name: str
    analytic_step_m: float
    effective_step_m: float
    closure_m: float  # the most by which the sum of the parts misses Δa
    one_step: Split
    walk: Split


@dataclass(frozen=True)
class KickBudgets:
    record_tag = "kick_budgets"

    budgets: tuple[Budget, ...]


def analyse(ensembles: Sequence[Ensemble], settings: Mapping[str, Any]) -> KickBudgets | Missing:
    watched = [each for each in ensembles if any(record.budget for record in each.records)]
    if not watched:
        return Missing("none of its runs has `kick_budget: true`")
    return KickBudgets(tuple(_budget(each, settings) for each in watched))


def _budget(ensemble: Ensemble, settings: Mapping[str, Any]) -> Budget:
    tracks, misses = [], []
    for record in ensemble.records:
        if record.budget:
            parts = np.column_stack([record.budget[part] for part in PARTS])
            misses.append(np.abs(parts.sum(axis=1) - record.moonlet["delta_a_m"]).max())
            tracks.append(parts[first_settled_sample(record.parameters) :])
    rng = np.random.default_rng([settings["seed"], ensemble.parameters.run])
    one_step, walk = (
        split(tracks, lag, rng, settings["block_resamples"]) for lag in (1, WALK_LAG_PER_OMEGA)
    )
    return Budget(
        run=ensemble.parameters.run,
        name=ensemble.name,
        analytic_step_m=ensemble.summary.analytic_step_m,
        effective_step_m=ensemble.summary.effective_step_m,
        closure_m=float(max(misses)),
        one_step=one_step,
        walk=walk,
    )


def split(
    tracks_m: Sequence[np.ndarray], lag: int, rng: np.random.Generator, resamples: int
) -> Split:
    """Each track has one row for each sample, and one column of running sums for each part."""
    changes = np.concatenate([track[lag:] - track[:-lag] for track in tracks_m])
    total, rows = changes.sum(axis=1), np.arange(len(changes))
    changes = np.column_stack([changes, changes[:, :2].sum(axis=1)])

    def share(part: np.ndarray, chosen: np.ndarray) -> float:
        whole = total[chosen] - total[chosen].mean()
        return float(part[chosen] @ whole / (whole @ whole))

    block = bootstrap_block(len(rows), lag)
    shares = [partial(share, part) for part in changes.T]
    errors = [block_bootstrap_error(rows, each, block, rng, resamples) for each in shares]
    return Split(
        lag_per_omega=lag,
        total_rms_m=float(total.std()),
        rms_m=changes.std(axis=0),
        share=np.array([each(rows) for each in shares]),
        share_error=np.array(errors),
    )
