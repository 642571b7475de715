"""`propellers validate`."""

import math
from dataclasses import asdict

import click

from propellers.cli.series_options import SEED, print_json, progress_bar

_FULL_SIZE = 1000


@click.command(context_settings={"show_default": True})
@click.option("--series", "n_series", type=click.IntRange(1), default=2000, help="In each case.")
@SEED
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def validate(n_series: int, seed: int, as_json: bool) -> None:
    """Measure false alarms, coverage and power on synthetic series (about 10 minutes).

    The targets are false alarms of 3-7% at the 5% level, and coverage of 92-98% for the 95%
    intervals. From 1000 series on, a miss gives exit status 1.
    """
    from propellers.stats.validation import CASES, MEASURES, validate_case

    with progress_bar(n_series * len(CASES), "series") as bar:
        shares = {case: validate_case(case, n_series, seed, bar.update) for case in CASES}
    misses = [
        (case, measure)
        for case in CASES
        for measure, share in shares[case].items()
        if (target := case.target(measure)) and not target[0] <= share <= target[1]
    ]
    if as_json:
        cases = [{**asdict(case), **shares[case]} for case in CASES]
        missed = [{**asdict(case), "measure": measure} for case, measure in misses]
        print_json({"n_series": n_series, "seed": seed, "cases": cases, "misses": missed})
    else:
        titles = [f"{case.epochs}, errors {case.errors}" for case in CASES]
        click.echo(f"| % of {n_series} series | {' | '.join(titles)} |")
        click.echo("| --- |" + " ---: |" * len(CASES))
        for measure, (title, _) in MEASURES.items():
            cells = [
                f"{100 * shares[case][measure]:.1f}" + " (miss)" * ((case, measure) in misses)
                for case in CASES
            ]
            click.echo(f"| {title} | {' | '.join(cells)} |")
        sampling_error = 100 * math.sqrt(0.05 * 0.95 / n_series)
        click.echo(
            f"\nTargets missed: {len(misses)}. A rate of 5% has a sampling error of"
            f" {sampling_error:.1f} points. The paper's test has no target where there are errors."
        )
    if misses and n_series >= _FULL_SIZE:
        raise SystemExit(1)
