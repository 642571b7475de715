"""A series of longitudes with the paper's test of it, as Figures 2, 3, 4 and 6 show them."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from propellers.constants import YEAR_S
from propellers.series.model import Series
from propellers.series.synthetic import remove_endpoint_line
from propellers.stats.kicks import plotting_positions
from propellers.stats.paper import PaperTest, paper_test

DISPLAY_POINTS = 1000  # of a track that is drawn as a line


@dataclass(frozen=True)
class LongitudeTrack:
    """Longitudes as the paper displays them: less the line through the first and the last."""

    record_tag = "track"

    time_years: np.ndarray  # since the first point
    longitude_deg: np.ndarray
    error_deg: np.ndarray | None


@dataclass(frozen=True)
class Diagnosis:
    record_tag = "diagnosis"

    track: LongitudeTrack
    test: PaperTest  # of the longitudes as they are, with the line left in
    sorted_residuals: np.ndarray  # those kept after trimming
    cumulative_fraction: np.ndarray
    dropped_residuals: np.ndarray

    units: ClassVar = {"c_hat": "deg", "c_hat_untrimmed": "deg"}


def for_display(series: Series) -> LongitudeTrack:
    return LongitudeTrack(
        time_years=(series.time_s - series.time_s[0]) / YEAR_S,
        longitude_deg=remove_endpoint_line(series.time_s, series.value),
        error_deg=series.error,
    )


def diagnose(series: Series, step_s: float, drop: int) -> Diagnosis:
    """Apply the paper's test to a series that is already binned."""
    test = paper_test(series.time_s, series.value, step_s, drop)
    kept = np.sort(test.residuals[test.kept])
    return Diagnosis(
        track=for_display(series),
        test=test,
        sorted_residuals=kept,
        cumulative_fraction=plotting_positions(len(kept)),
        dropped_residuals=np.sort(test.residuals[~test.kept]),
    )
