"""The scatter between seeds, in each row's kick and in Figure 7's slopes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from propellers.analysis.studies.ensembles import Ensemble, EnsembleKick, measure
from propellers.analysis.trends import Trend, find_trends
from propellers.stats.pooling import TypicalScatter, typical_scatter


@dataclass(frozen=True)
class SeedScatter:
    record_tag = "seed_scatter"

    ensembles: tuple[EnsembleKick, ...]
    typical: TypicalScatter | None
    against_r_max: Trend
    against_r_moon: Trend


def analyse(ensembles: Sequence[Ensemble], settings: Mapping[str, Any]) -> SeedScatter:
    measured = tuple(map(measure, ensembles))
    rows = [ensemble.summary for ensemble in ensembles if not ensemble.label]
    typical = typical_scatter([row.kick for row in measured])
    return SeedScatter(measured, typical, *find_trends(rows, settings))
