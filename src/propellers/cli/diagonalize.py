"""`propellers diagonalize`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from propellers.cli.series_options import print_result, progress_bar, series_options
from propellers.series.layout import Layout
from propellers.series.reading import read_series


@click.command(context_settings={"show_default": True})
@click.option(
    "--method",
    type=click.Choice(["calibrated", "paper"]),
    default="calibrated",
    help="The calibrated test allows for errors, offset and drift; the paper's does not.",
)
@click.option(
    "--drop",
    type=click.IntRange(0),
    default=0,
    metavar="K",
    help="Leave out the K largest residuals (paper's method only).",
)
@click.option("--draws", type=click.IntRange(19, 10**6), default=999, help="Of the bootstrap.")
@series_options
def diagonalize(
    file: Path,
    method: str,
    drop: int,
    draws: int,
    seed: int,
    bin_seconds: float | None,
    plot: Path | None,
    as_json: bool,
    **layout: Any,
) -> None:
    """Test a series for an integrated Gaussian random walk.

    FILE is a table with a time column (time_s, time_day, time_year, time_jd, time_mjd or
    time_utc) and longitude_deg with an optional error_deg, or value with an optional error.
    Options name the columns of any other table.
    """
    warnings: list[str] = []
    series = read_series(file, Layout(**layout), warnings.append)
    # Imported late, so that --help and refusals need not wait for the compiler.
    from propellers.report.series_sentences.walk_test import describe_test
    from propellers.stats.analysis import Analysis

    with progress_bar(draws, "draws") as bar, progress_bar(0, "models") as search:
        analysis = Analysis(series, bin_seconds=bin_seconds, progress=search.update)
        test = analysis.test(method, drop, seed, draws, bar.update)
    if plot:
        from propellers.report.series_plots import plot_test

        plot_test([plot], series, test)
    n_bins = len(test.residuals) + (0 if method == "paper" else 2)
    counts = {"method": method, "n_points": len(series), "n_bins": n_bins}
    print_result(counts | asdict(test), describe_test(series, test), warnings, as_json)
