"""How often each test rejects each kind of series at the observed epochs, as the errors grow."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from propellers.paper.analysis.observations import Observations
from propellers.stats.power import PowerCurves, power_curves


@dataclass(frozen=True)
class Power:
    record_tag = "power"

    synthetic_epochs: bool
    n_epochs: int
    curves: PowerCurves


def measure_power(observations: Observations, settings: Mapping[str, Any]) -> Power:
    time_s = observations.binned.time_s
    curves = power_curves(time_s, n_series=settings["power_series"], seed=settings["seed"])
    return Power(observations.synthetic, len(time_s), curves)
