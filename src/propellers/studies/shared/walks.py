"""How far an ensemble's moonlet walks over a few chosen lags."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from propellers.paper.analysis.runs import samples_in, track_lag_curve
from propellers.report.verdict import Measured, at_lag
from propellers.ring.spec import RunParameters
from propellers.stats.lags import LagCurve, longest_lag
from propellers.stats.pooling import Pooled
from propellers.studies.shared.ensembles import Ensemble

# A shorter run leaves even the diffusivity over 10/Ω uncertain by more than a factor of two.
LEAST_SCORED_PER_OMEGA = 150
TOO_SHORT_TO_SCORE = f"The study's runs are shorter than {LEAST_SCORED_PER_OMEGA}/Ω."


@dataclass(frozen=True)
class EnsembleWalk:
    record_tag = "ensemble_walk"

    parameters: RunParameters
    kick: Pooled
    curve: LagCurve
    total_per_omega: float  # the length of all its runs, after their burn-ins

    def distance_m(self, time_per_omega: float = 1, index: int = -1) -> Measured:
        """The rms change of semimajor axis in this time, at the diffusivity of one lag."""
        rate, time_s = at_lag(self.curve, index), time_per_omega / self.parameters.omega_per_s
        return Measured(*(math.sqrt(each * time_s) for each in (rate.value, rate.low, rate.high)))


def measure_walks(
    ensembles: Sequence[Ensemble], lags_per_omega: Iterable[float]
) -> list[EnsembleWalk]:
    """At those of the lags that every ensemble is long enough for."""
    reached = [
        lag
        for lag in sorted(set(lags_per_omega))
        if all(samples_in(lag, each.parameters) <= longest_lag(each.tracks_m) for each in ensembles)
    ]
    walks = []
    for each in ensembles:
        row, own = each.parameters, each.tracks_m
        curve = track_lag_curve(own, row, [samples_in(lag, row) for lag in reached])
        total = sum(len(track) - 1 for track in own) * row.sample_interval_per_omega
        walks.append(EnsembleWalk(row, each.kick, curve, total))
    return walks
