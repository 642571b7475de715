"""`propellers validate`."""

import math
from dataclasses import asdict
from typing import Any

import click
from tabulate import tabulate

from propellers.cli.series_options import SEED, print_json, progress_bar

Shares = dict[Any, dict[str, float]]  # by case or kind, then by measure

_FULL_SIZE = 1000
_FULL_KIND = 300
_KIND_TITLES = {
    "named": "Named rightly",
    "false_suspect": "False suspect",
    "extra_term": "False term",
    "no_fit": "No model fits",
    "covered": "95% interval covers",
    "forecast": "95% forecast covers",
}


@click.command(context_settings={"show_default": True})
@click.option("--series", "n_series", type=click.IntRange(1), default=2000, help="In each case.")
@click.option(
    "--model-series",
    type=click.IntRange(1),
    help=f"Of each kind, for the choice of model. [default: {_FULL_KIND}, or --series if fewer]",
)
@click.option("--only", type=click.Choice(["tests", "models"]), help="Make one of the two tables.")
@SEED
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def validate(
    n_series: int, model_series: int | None, only: str | None, seed: int, as_json: bool
) -> None:
    """Measure the error rates of `diagonalize` and `fit` on synthetic series (about 15 minutes).

    The first table is for the tests: false alarms must be 3-7% at the 5% level, and the 95%
    intervals must cover 92-98%. The second is for the choice of model: at most 8% of true walks may
    get a suspect, or an extra term, and the interval must cover 90% with or without an outlier, a
    jump or a sinusoid. A miss gives exit status 1, from 1000 series in the first table or 300 in
    the second.
    """
    from propellers.stats import model_validation as models
    from propellers.stats import validation as tests

    n_kind = model_series or min(n_series, _FULL_KIND)
    cases = () if only == "models" else tests.CASES
    kinds = () if only == "tests" else models.KINDS
    with progress_bar(n_series * len(cases) + n_kind * len(kinds), "series") as bar:
        by_case = {each: tests.validate_case(each, n_series, seed, bar.update) for each in cases}
        by_kind = {each: models.validate_kind(each, n_kind, seed, bar.update) for each in kinds}
    case_misses, kind_misses = _misses(by_case), _misses(by_kind)
    if as_json:
        print_json(
            {
                "n_series": n_series,
                "seed": seed,
                "cases": [asdict(case) | shares for case, shares in by_case.items()],
                "misses": [asdict(case) | {"measure": measure} for case, measure in case_misses],
                "n_model_series": n_kind,
                "kinds": [asdict(kind) | shares for kind, shares in by_kind.items()],
                "kind_misses": [
                    asdict(kind) | {"measure": measure} for kind, measure in kind_misses
                ],
            }
        )
    else:
        if cases:
            titles = [f"{case.epochs}, errors {case.errors}" for case in cases]
            rows = {
                title: [_cell(by_case, case, measure, case_misses) for case in cases]
                for measure, (title, _) in tests.MEASURES.items()
            }
            _print_table(n_series, titles, rows, len(case_misses))
            click.echo("The paper's test has no target where there are errors.\n")
        if kinds:
            rows = {
                kind.name: [_cell(by_kind, kind, measure, kind_misses) for measure in _KIND_TITLES]
                for kind in kinds
            }
            _print_table(n_kind, list(_KIND_TITLES.values()), rows, len(kind_misses))
    if (case_misses and n_series >= _FULL_SIZE) or (kind_misses and n_kind >= _FULL_KIND):
        raise SystemExit(1)


def _misses(shares: Shares) -> list[tuple[Any, str]]:
    return [
        (group, measure)
        for group in shares
        for measure, share in shares[group].items()
        if (target := group.target(measure)) and not target[0] <= share <= target[1]
    ]


def _cell(shares: Shares, group: Any, measure: str, misses: list[tuple[Any, str]]) -> str:
    percent = f"{100 * shares[group][measure]:.1f}"
    return f"{percent} (miss)" if (group, measure) in misses else percent


def _print_table(n_series: int, titles: list[str], rows: dict[str, list[str]], misses: int) -> None:
    table = [[name, *cells] for name, cells in rows.items()]
    click.echo(tabulate(table, [f"% of {n_series} series", *titles], "pipe", disable_numparse=True))
    sampling_error = 100 * math.sqrt(0.05 * 0.95 / n_series)
    click.echo(
        f"\nTargets missed: {misses}. A rate of 5% has a sampling error of"
        f" {sampling_error:.1f} points."
    )
