"""What every analysis of a series starts from: its bins, its orbit and its best model."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from propellers.errors import InputError
from propellers.series.binning import bin_labels, bin_means, default_step_s
from propellers.series.model import Series
from propellers.series.narrowing import without_smoothing
from propellers.stats import periods
from propellers.stats.best.bins import Bins, make_bins
from propellers.stats.best.result import BestModel, instrument_offsets, summarise
from propellers.stats.best.selection import Selection, select
from propellers.stats.best.suspects import Suspect, find_suspects
from propellers.stats.orbit import Orbit, orbit_of
from propellers.stats.walk import Progress, WalkModel


@dataclass(frozen=True)
class PreparedSeries:
    """A series and its settings. The best model is searched for once, when it is first needed."""

    series: Series
    semimajor_axis_m: float | None = None  # by default the series' own, or else the paper's
    bin_seconds: float | None = None
    sinusoids: bool = True  # whether to search for them
    min_period_s: float | None = None
    max_period_s: float | None = None
    progress: Progress | None = None  # told of each model that the search fits

    @cached_property
    def best(self) -> BestModel:
        return summarise(self._selection, self.orbit)

    @cached_property
    def suspects(self) -> tuple[Suspect, ...]:
        return find_suspects(self._selection.best, self.bins, self.orbit)

    @cached_property
    def bins(self) -> Bins:
        model, _ = self._walk(self._used)
        bins = make_bins(self._used, self._step_s)
        if not self.sinusoids or self.series.is_run_track:
            return bins
        frequencies = self._frequencies(model) * bins.data.span_s / model.span_s
        return replace(bins, data=replace(bins.data, frequencies=frequencies))

    @cached_property
    def orbit(self) -> Orbit | None:
        return orbit_of(self.series, self.semimajor_axis_m)

    @cached_property
    def _selection(self) -> Selection:
        return select(self.bins.data, self.progress)

    @cached_property
    def _step_s(self) -> float:
        return default_step_s(self.series) if self.bin_seconds is None else self.bin_seconds

    @cached_property
    def _used(self) -> Series:
        return without_smoothing(self.series, self._step_s)

    def _levelled(self, series: Series) -> Series:
        """The series without the best model's offsets between instruments."""
        if series.instrument is None or not np.ptp(series.instrument):
            return series
        offsets, _ = instrument_offsets(self._selection.best)
        of_point = offsets[np.unique(series.instrument, return_inverse=True)[1]]
        return replace(series, value=series.value - of_point)

    def _walk(self, series: Series) -> tuple[WalkModel, np.ndarray]:
        time_s, value, error = bin_means(series, bin_labels(series, self._step_s), weighted=True)
        with refusals_naming(series):
            model = WalkModel(time_s, error)
            model.detrend(value)  # refuses a straight line
        return model, value

    def _frequencies(self, model: WalkModel) -> np.ndarray:
        with refusals_naming(self.series):
            return periods.frequency_grid(model, self.min_period_s, self.max_period_s)


@contextmanager
def refusals_naming(series: Series) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise series.refusal(str(error)) from None
