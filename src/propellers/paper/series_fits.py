"""The calibrated test and the fit of one series: Blériot's, the long run's, or a user's own."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from propellers.io.records import Missing
from propellers.paper.bleriot.analysis import Observations
from propellers.paper.long_run.analysis import LongRun
from propellers.report.documents import Block, Heading
from propellers.report.series_sentences import describe_fit, describe_forecast, describe_test
from propellers.series.model import Series
from propellers.series.sources import OwnSeries, forecast_times_s, series_units
from propellers.stats.analysis import Fit, History, diagonalize_series, fit_series, history
from propellers.stats.calibrated import CalibratedTest
from propellers.stats.paper import PaperTest


@dataclass(frozen=True)
class SeriesResults:
    record_tag = "series_results"

    series: Series
    test: CalibratedTest | PaperTest
    fit: Fit
    history: History
    forecast: History | None

    @property
    def units(self) -> dict[str, str]:
        return series_units(self.series)


def analyse_series(
    source: Observations | LongRun | OwnSeries | Missing, settings: Mapping[str, Any]
) -> SeriesResults | Missing:
    """`settings` has a seed and semimajor_axis_km, and perhaps bin_seconds and forecast dates."""
    if isinstance(source, Missing):
        return source
    series, seed = source.series, settings["seed"]
    step_s = settings.get("bin_seconds") if isinstance(source, OwnSeries) else source.step_s
    orbit: dict[str, Any] = {"semimajor_axis_m": 1e3 * settings["semimajor_axis_km"]}
    if isinstance(source, LongRun):
        row = source.parameters
        orbit = {"semimajor_axis_m": row.semimajor_axis_m, "frequency": row.omega_per_s}
    future_s = forecast_times_s(series, settings)
    return SeriesResults(
        series=series,
        test=diagonalize_series(series, bin_seconds=step_s, seed=seed),
        fit=fit_series(series, bin_seconds=step_s, seed=seed, **orbit),
        history=history(series, bin_seconds=step_s, **orbit),
        forecast=history(series, future_s, bin_seconds=step_s, **orbit) if len(future_s) else None,
    )


def summary_document(name: str, results: SeriesResults | Missing) -> list[Block]:
    if isinstance(results, Missing):
        return [Heading(name, 1), f"Not analysed: {results.reason}."]
    series = results.series
    blocks: list[Block] = [Heading(name, 1)]
    blocks += [Heading("Test"), *describe_test(series, results.test)]
    blocks += [Heading("Fit"), *describe_fit(series, results.fit)]
    if results.forecast:
        blocks += [Heading("Forecast"), *describe_forecast(series, results.forecast)]
    return blocks
