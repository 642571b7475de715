"""The scatter between seeds, in each row's kick and in Figure 7's slopes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from propellers.analysis.studies.ensembles import Ensemble, EnsembleKick, measure
from propellers.analysis.trends import Trend, find_trends


@dataclass(frozen=True)
class SeedScatter:
    """The trends go through the rows' means. Their errors are those of one more set of runs."""

    ensembles: tuple[EnsembleKick, ...]
    against_r_max: Trend
    against_r_moon: Trend


def analyse(ensembles: Sequence[Ensemble], settings: Mapping[str, Any]) -> SeedScatter:
    measured = tuple(map(measure, ensembles))
    means = [
        replace(
            ensemble.summaries[0],
            kick_m=found.kick.mean,
            kick_error_m=found.kick.repeat_error,
            kick_error_method="seeds",
        )
        for ensemble, found in zip(ensembles, measured, strict=True)
        if not ensemble.label
    ]
    return SeedScatter(measured, *find_trends(means, settings))
