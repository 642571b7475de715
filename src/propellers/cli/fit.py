"""`propellers fit`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click
import numpy as np

from propellers.cli.series_options import (
    POSITIVE,
    print_json,
    print_sentences,
    print_warnings,
    progress_bar,
    series_options,
)
from propellers.constants import DAY_S, SEMIMAJOR_AXIS_M
from propellers.series.reading import Layout, read_series
from propellers.series.times import parse_date
from propellers.theory import implied_particle_radius_m

_PLOT_POINTS = 400


@click.command(context_settings={"show_default": True})
@click.option(
    "--forecast",
    "dates",
    multiple=True,
    metavar="DATE",
    help="Predict the value at this time, in the file's unit or as YYYY-MM-DD. May be repeated.",
)
@click.option(
    "--semimajor-axis-km",
    type=POSITIVE,
    default=SEMIMAJOR_AXIS_M / 1000,
    help="Of the orbit around Saturn, for longitudes.",
)
@click.option("--moonlet-radius-m", type=POSITIVE, help="Also give the implied particle radius.")
@click.option(
    "--step-calibration",
    type=POSITIVE,
    default=1.0,
    help="True kick over the analytic one, for the particle radius.",
)
@click.option("--min-period-days", type=POSITIVE, help="[default: 2.5 mean gaps]")
@click.option("--max-period-days", type=POSITIVE, help="[default: twice the span]")
@click.option("--draws", type=click.IntRange(19, 10**6), default=499, help="Of each bootstrap.")
@series_options
def fit(
    file: Path,
    dates: tuple[str, ...],
    semimajor_axis_km: float,
    moonlet_radius_m: float | None,
    step_calibration: float,
    min_period_days: float | None,
    max_period_days: float | None,
    draws: int,
    seed: int,
    bin_seconds: float | None,
    plot: Path | None,
    as_json: bool,
    **layout: Any,
) -> None:
    """Measure a series' diffusivity, weigh a walk against a sinusoid, and forecast.

    FILE is a series, as for `propellers diagonalize`.
    """
    warnings: list[str] = []
    series = read_series(file, Layout(**layout), warnings.append)
    if moonlet_radius_m and not series.is_longitude:
        raise series.refusal("has no longitudes, so --moonlet-radius-m does not apply")
    dates_s = np.array([parse_date(date, series.time_unit) for date in dates])
    # Imported late, so that --help and refusals need not wait for the compiler.
    from propellers.report import series_sentences as summary
    from propellers.stats.analysis import fit_series, history

    orbit: dict[str, Any] = {
        "semimajor_axis_m": 1000 * semimajor_axis_km,
        "bin_seconds": bin_seconds,
    }
    forecast = history(series, dates_s, **orbit) if dates else None
    with progress_bar(draws, "draws") as bar:
        result = fit_series(
            series,
            seed=seed,
            min_period_s=min_period_days and min_period_days * DAY_S,
            max_period_s=max_period_days and max_period_days * DAY_S,
            draws=draws,
            progress=bar.update,
            **orbit,
        )
    sentences = summary.describe_fit(series, result)
    fields = asdict(result)
    fields.update(p_walk_only=result.p_walk_only, p_sinusoid_only=result.p_sinusoid_only)
    if moonlet_radius_m:
        radius, low, high = (
            implied_particle_radius_m(
                kick, moonlet_radius_m, step_calibration, semimajor_axis_m=orbit["semimajor_axis_m"]
            )
            for kick in (fields["kick_m"], *fields["kick_interval_95_m"])
        )
        fields.update(particle_radius_m=radius, particle_radius_interval_95_m=(low, high))
        sentences.append(
            summary.describe_particles(radius, (low, high), moonlet_radius_m, step_calibration)
        )
    if forecast:
        sentences += summary.describe_forecast(series, forecast)
    if plot or as_json:
        reach_s = np.concatenate([series.time_s, dates_s])
        smoothed = history(series, np.linspace(reach_s.min(), reach_s.max(), _PLOT_POINTS), **orbit)
        fields.update(forecast=forecast and asdict(forecast), history=asdict(smoothed))
    if plot:
        from propellers.report.series_plots import plot_fit

        plot_fit([plot], series, result, smoothed, forecast)
    print_warnings(warnings)
    if as_json:
        print_json({**fields, "summary": sentences})
    else:
        print_sentences(sentences)
