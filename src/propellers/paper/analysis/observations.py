"""Blériot's longitudes, or their synthetic stand-in: binned and tested as the paper does."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from propellers.paper.analysis.diagnosis import Diagnosis, LongitudeTrack, diagnose, for_display
from propellers.series.binning import bin_series
from propellers.series.model import Series
from propellers.series.sources import read_longitudes
from propellers.series.synthetic import bleriot_stand_in
from propellers.stats.analysis import Analysis
from propellers.stats.calibrated import CalibratedTest


@dataclass(frozen=True)
class Observations:
    record_tag = "observations"

    series: Series
    track: LongitudeTrack  # every point
    binned: Series
    step_s: float
    diagnosis: Diagnosis
    realizations: tuple[Diagnosis, ...]  # drawn within the error bars; none without them
    calibrated: CalibratedTest | None = None  # the test that allows for the error bars

    units: ClassVar = {"value": "deg", "error": "deg", "c_hat": "deg"}

    @property
    def synthetic(self) -> bool:
        return bool(self.series.synthetic)


def observe(path: str | None, settings: Mapping[str, Any], seed: int) -> Observations:
    """Analyse the longitudes in `path`, or the stand-in if there is no such file."""
    series = read_longitudes(path, settings) if path else bleriot_stand_in(seed)
    step_s, drop = settings["bin_seconds"], settings["drop"]
    binned = bin_series(series, step_s)
    rng = np.random.default_rng([seed, 4])
    count, error = settings["realizations"], binned.error
    redrawn = [] if error is None else [rng.normal(binned.value, error) for _ in range(count)]
    diagnosis = diagnose(binned, step_s, drop)
    calibrated = Analysis(series, bin_seconds=step_s).test(seed=seed)
    assert isinstance(calibrated, CalibratedTest)
    return Observations(
        series=series,
        track=for_display(series),
        binned=binned,
        step_s=step_s,
        diagnosis=diagnosis,
        realizations=tuple(diagnose(replace(binned, value=each), step_s, drop) for each in redrawn),
        calibrated=calibrated,
    )
