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
    help="Of the orbit around Saturn, for longitudes."
    f" [default: from the mean motion or the run file, else {SEMIMAJOR_AXIS_M / 1000:g}]",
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
@click.option(
    "--draws",
    type=click.IntRange(19, 10**6),
    help="Of the bootstrap of a walk against a sinusoid."
    " [default: 499, or fewer for a long series once the result is clear]",
)
@series_options
def fit(
    file: Path,
    dates: tuple[str, ...],
    semimajor_axis_km: float | None,
    moonlet_radius_m: float | None,
    step_calibration: float,
    min_period_days: float | None,
    max_period_days: float | None,
    draws: int | None,
    seed: int,
    bin_seconds: float | None,
    plot: Path | None,
    as_json: bool,
    **layout: Any,
) -> None:
    """Find the model that fits a series best, with its diffusivity and a forecast.

    The model may have a walk, a damped or a plain walk, sinusoids and a parabola. Outliers, jumps
    and large kicks are named and allowed for. FILE is a series, as for `propellers diagonalize`.
    """
    warnings: list[str] = []
    series = read_series(file, Layout(**layout), warnings.append)
    if moonlet_radius_m and not series.is_longitude:
        raise series.refusal("has no longitudes, so --moonlet-radius-m does not apply")
    dates_s = np.array([parse_date(date, series.time_unit) for date in dates])
    # Imported late, so that --help and refusals need not wait for the compiler.
    from propellers.report import series_sentences as summary
    from propellers.stats.analysis import Analysis
    from propellers.stats.comparison import DRAWS

    with progress_bar(0, "models") as bar:
        analysis = Analysis(
            series,
            semimajor_axis_m=semimajor_axis_km and 1000 * semimajor_axis_km,
            bin_seconds=bin_seconds,
            min_period_s=min_period_days and min_period_days * DAY_S,
            max_period_s=max_period_days and max_period_days * DAY_S,
            progress=bar.update,
        )
        forecast = analysis.forecast(dates_s) if dates else None
        best = analysis.best
    with progress_bar(draws or DRAWS, "draws") as bar:
        result = analysis.fit(seed, draws, bar.update)
    sentences = summary.describe_fit(series, result)
    fields = asdict(result)
    fields.update(p_walk_only=result.p_walk_only, p_sinusoid_only=result.p_sinusoid_only)
    if moonlet_radius_m:
        for model in (fields, fields["best"]):
            radius, low, high = (
                implied_particle_radius_m(
                    kick,
                    moonlet_radius_m,
                    step_calibration,
                    semimajor_axis_m=fields["semimajor_axis_m"],
                )
                for kick in (model["kick_m"], *model["kick_interval_95_m"])
            )
            model.update(particle_radius_m=radius, particle_radius_interval_95_m=(low, high))
        if best.fits:
            sentences.append(
                summary.describe_particles(radius, (low, high), moonlet_radius_m, step_calibration)
            )
    if forecast:
        sentences += summary.describe_forecast(series, result, forecast)
    if plot or as_json:
        history = analysis.history(also_s=dates_s)
        fields.update(forecast=forecast and asdict(forecast), history=asdict(history))
    if plot:
        from propellers.report.series_plots import plot_fit

        plot_fit([plot], series, result, history, forecast)
    print_warnings(warnings)
    if as_json:
        print_json({**fields, "summary": sentences})
    else:
        print_sentences(sentences)
