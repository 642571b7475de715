"""Whether Δa grows as the root of time, from one 1/Ω to the longest lag that the runs allow."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from propellers.analysis.runs import settled_track_m
from propellers.analysis.studies.ensembles import WALK_LAG_PER_OMEGA, Ensemble
from propellers.stats.lags import LagCurve, lag_curve, longest_lag


@dataclass(frozen=True)
class Wandering:
    record_tag = "wandering"

    name: str
    omega_per_s: float
    n_runs: int
    curve: LagCurve
    long_lag_index: int  # into the curve: analysis.long_lag_per_omega, if the runs reach it
    # Δa ∝ t^exponent, from WALK_LAG_PER_OMEGA to the longest lag. NaN if the runs are too short.
    exponent: float
    exponent_low: float
    exponent_high: float


@dataclass(frozen=True)
class LongLags:
    record_tag = "long_lags"

    ensembles: tuple[Wandering, ...]


def analyse(ensembles: Sequence[Ensemble], settings: Mapping[str, Any]) -> LongLags:
    return LongLags(tuple(_wandering(each, settings["long_lag_per_omega"]) for each in ensembles))


def _wandering(ensemble: Ensemble, long_lag: int) -> Wandering:
    tracks = [settled_track_m(record) for record in ensemble.records]
    longest, omega = longest_lag(tracks), ensemble.parameters.omega_per_s
    round_lags = {digit * 10**power for power in range(7) for digit in (1, 2, 5)}
    lags = sorted(lag for lag in round_lags | {long_lag} if lag <= longest)
    curve = lag_curve(tracks, 1 / omega, lags)
    exponents = [math.nan] * 3
    if lags[-1] > WALK_LAG_PER_OMEGA:
        # The first lag's error is small beside the last one's.
        first = curve.diffusivity_m2_s[lags.index(WALK_LAG_PER_OMEGA)]
        exponents = [
            (1 + math.log(last[-1] / first, lags[-1] / WALK_LAG_PER_OMEGA)) / 2
            for last in (curve.diffusivity_m2_s, curve.low_m2_s, curve.high_m2_s)
        ]
    index = lags.index(min(long_lag, lags[-1]))
    return Wandering(ensemble.name, omega, len(tracks), curve, index, *exponents)
