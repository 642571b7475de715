"""From a study's run files to its result."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from propellers.analysis.runs import settled_track_m
from propellers.analysis.studies import kick_budget, kicks, long_lags, particle_size, seeds
from propellers.analysis.studies.ensembles import WALK_LAG_PER_OMEGA, gather
from propellers.io.records import Missing
from propellers.ring.runfile import read_run

ANALYSES: dict[str, Callable[..., Any]] = {
    "kicks": kicks.analyse,
    "seeds": seeds.analyse,
    "long_lags": long_lags.analyse,
    "kick_budget": kick_budget.analyse,
    "particle_size": particle_size.analyse,
}
LEAST_KICKS = 2 * WALK_LAG_PER_OMEGA


@dataclass(frozen=True)
class StudyResult:
    record_tag = "study_result"

    title: str
    analysis: str
    n_runs: int
    reduced: tuple[str, ...]  # one line for each run that is smaller or shorter than its row
    found: Any  # what the analysis returned, or Missing


def analyse_study(
    title: str,
    analysis: str,
    members: Sequence[tuple[str, int, str]],
    settings: Mapping[str, Any],
) -> StudyResult:
    """`members` are the label, baseline and run file of each variant."""
    ensembles = gather(((label, row, read_run(path)) for label, row, path in members), settings)
    runs = [(each.name, record) for each in ensembles for record in each.records]
    short = [name for name, run in runs if len(settled_track_m(run)) <= LEAST_KICKS]
    if short:
        found = Missing(f"{short[0]} has fewer than {LEAST_KICKS} kicks after its burn-in")
    else:
        found = ANALYSES[analysis](ensembles, settings)
    reduced = tuple(
        f"{name}, seed {run.parameters.seed}: {run.reduced}" for name, run in runs if run.reduced
    )
    return StudyResult(title, analysis, len(runs), reduced, found)
