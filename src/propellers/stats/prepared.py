"""What every analysis of a series starts from: its bins, its orbit and its best model."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from propellers.constants import SEMIMAJOR_AXIS_M, orbital_frequency
from propellers.errors import InputError
from propellers.series.binning import bin_labels, bin_means, default_step_s
from propellers.series.model import Series
from propellers.stats import periods
from propellers.stats.best.bins import Bins, make_bins
from propellers.stats.best.result import BestModel, instrument_offsets, summarise
from propellers.stats.best.selection import Selection, select
from propellers.stats.best.suspects import Suspect, find_suspects
from propellers.stats.walk import Progress, WalkModel
from propellers.theory import degrees_per_metre_second


@dataclass(frozen=True)
class PreparedSeries:
    """A series and its settings. The best model is searched for once, when it is first needed."""

    series: Series
    semimajor_axis_m: float | None = None  # by default the series' own, or else the paper's
    frequency: float | None = None  # Ω in 1/s, if it is not that of the axis around Saturn
    bin_seconds: float | None = None
    sinusoids: bool = True  # whether to search for them
    min_period_s: float | None = None
    max_period_s: float | None = None
    progress: Progress | None = None  # told of each model that the search fits

    @cached_property
    def best(self) -> BestModel:
        return summarise(self._selection, self.bins, self._metres_per_rate, self.omega_per_s)

    @cached_property
    def suspects(self) -> tuple[Suspect, ...]:
        return find_suspects(self._selection.best, self.bins, self._metres_per_rate)

    @cached_property
    def bins(self) -> Bins:
        model, _ = self._walk(self.series)
        bins = make_bins(self.series, self._step_s, np.empty(0))
        if not self.sinusoids:
            return bins
        frequencies = self._frequencies(model) * bins.data.span_s / model.span_s
        return replace(bins, data=replace(bins.data, frequencies=frequencies))

    @property
    def omega_per_s(self) -> float:
        return self.frequency or orbital_frequency(self._axis_m)

    @cached_property
    def _selection(self) -> Selection:
        return select(self.bins.data, self.progress)

    @cached_property
    def _step_s(self) -> float:
        return default_step_s(self.series) if self.bin_seconds is None else self.bin_seconds

    @property
    def _axis_m(self) -> float:
        axis_m = self.semimajor_axis_m
        if axis_m is None:
            axis_m = self.series.semimajor_axis_m or SEMIMAJOR_AXIS_M
        if not 1 <= axis_m < 1e20:
            raise InputError(f"a semimajor axis of {axis_m:g} m is impossible")
        return axis_m

    @property
    def _metres_per_rate(self) -> float | None:
        """The Δa at which longitudes fall behind by 1°/s; None for any other series."""
        if not self.series.is_longitude:
            return None
        return 1 / degrees_per_metre_second(self._axis_m, self.omega_per_s)

    @cached_property
    def _levelled(self) -> Series:
        """The series without the best model's offsets between instruments."""
        series = self.series
        if series.instrument is None or not np.ptp(series.instrument):
            return series
        offsets, _ = instrument_offsets(self._selection.best)
        of_point = offsets[self.bins.data.instrument[self.bins.of_point]]
        return replace(series, value=series.value - of_point)

    def _walk(self, series: Series) -> tuple[WalkModel, np.ndarray]:
        time_s, value, error = bin_means(series, self._labels, weighted=True)
        with refusals_naming(series):
            model = WalkModel(time_s, error)
            model.detrend(value)  # refuses a straight line
        return model, value

    @cached_property
    def _labels(self) -> np.ndarray:
        return bin_labels(self.series, self._step_s)

    def _frequencies(self, model: WalkModel) -> np.ndarray:
        with refusals_naming(self.series):
            return periods.frequency_grid(model, self.min_period_s, self.max_period_s)


@contextmanager
def refusals_naming(series: Series) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise series.refusal(str(error)) from None
