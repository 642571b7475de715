"""What `propellers diagonalize` and `propellers fit` share: options, progress and output."""

import json
import math
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

from propellers.cli.figure_style import FIGURE_STYLE
from propellers.cli.paths import UserPath
from propellers.series.layout import ANGLE_UNITS
from propellers.series.time_scales import SCALES
from propellers.series.times import DATE_ORDERS, SECONDS

_PLOT_SUFFIXES = (".pdf", ".png", ".svg")
_QUIET_SECONDS = 3.0
_LOG_SECONDS = 15.0


def _check_plot(
    _context: click.Context, _option: click.Parameter, path: Path | None
) -> Path | None:
    if path and path.suffix.lower() not in _PLOT_SUFFIXES:
        raise click.BadParameter(f"{path} must end in {', '.join(_PLOT_SUFFIXES)}")
    return path


POSITIVE = click.FloatRange(0, math.inf, min_open=True, max_open=True)
SEED = click.option("--seed", type=click.IntRange(0), default=0, help="Of the random draws.")
_COLUMN = {"metavar": "NAME|N"}
_OPTIONS: dict[str, dict[str, Any]] = {
    "--bin-seconds": {
        "type": POSITIVE,
        "help": "Merge points closer than this. [default: 8842 for longitudes, else the least gap]",
    },
    "--plot": {
        "type": UserPath(dir_okay=False),
        "callback": _check_plot,
        "help": "Draw the result in this PDF, PNG or SVG file.",
    },
    "--time-column": {**_COLUMN, "help": "The column of times, by name or by number from 1."},
    "--time-unit": {
        "type": click.Choice(list(SECONDS)),
        "help": "Their unit, where the file states none.",
    },
    "--time-scale": {
        "type": click.Choice(SCALES, case_sensitive=False),
        "help": "Their scale, where the file states none.",
    },
    "--longitude-column": {**_COLUMN, "help": "The column of longitudes."},
    "--angle-unit": {
        "type": click.Choice(ANGLE_UNITS),
        "help": "Their unit, and their errors', where the file states none.",
    },
    "--value-column": {**_COLUMN, "help": "The column of values that are not longitudes."},
    "--value-unit": {"help": "Their unit. One that the file states is converted to it."},
    "--error-column": {**_COLUMN, "help": "The column of 1σ errors, or 'none' to ignore them."},
    "--date-order": {"type": click.Choice(DATE_ORDERS), "help": "How to read 01/02/2005."},
    "--mean-motion-deg-day": {
        "type": float,
        "help": "For full longitudes: their mean motion to within 1%, to refine and subtract.",
    },
    "--cycle-column": {**_COLUMN, "help": "For transit mid-times: the column that numbers them."},
    "--period-days": {"type": POSITIVE, "help": "For mid-times without numbers: the rough period."},
    "--instrument-column": {**_COLUMN, "help": "Fit an offset for each label in it, or 'none'."},
    "--where": {
        "multiple": True,
        "metavar": "COLUMN=VALUE",
        "help": "Take only the rows with this value. May be repeated.",
    },
    "--sample-interval-s": {
        "type": POSITIVE,
        "help": "For a file without times: the seconds from one row to the next.",
    },
    "--sheet": {**_COLUMN, "help": "Which table of an xlsx, FITS or VOTable file. [default: 1]"},
}


def series_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add FILE and the shared options. Those after --plot are the fields of a Layout."""
    for flag, settings in reversed(_OPTIONS.items()):
        command = click.option(flag, **settings)(command)
    command = click.option("--json", "as_json", is_flag=True, help="Print JSON.")(SEED(command))
    command = FIGURE_STYLE(command)
    return click.argument("file", type=UserPath())(command)


def progress_bar(total: int, unit: str) -> tqdm:
    """A bar on stderr that shows only when the wait is long, and updates seldom in a log."""
    on_terminal = sys.stderr.isatty()
    return tqdm(
        total=total,
        unit=f" {unit}",
        leave=not on_terminal,
        delay=_QUIET_SECONDS if on_terminal else _LOG_SECONDS,
        mininterval=0.2 if on_terminal else _LOG_SECONDS,
    )


def print_json(fields: dict[str, Any]) -> None:
    click.echo(json.dumps(fields, indent=2, default=lambda array: array.tolist()))


def print_result(
    fields: dict[str, Any], sentences: list[str], warnings: Iterable[str], as_json: bool
) -> None:
    """The warnings wait until the work has succeeded, so that a refusal stays one line."""
    for warning in warnings:
        click.echo(f"warning: {warning}", err=True)
    if as_json:
        return print_json({**fields, "summary": sentences})
    width = min(100, shutil.get_terminal_size().columns) if sys.stdout.isatty() else None
    for sentence in sentences:
        click.echo(textwrap.fill(sentence, width, subsequent_indent="  ") if width else sentence)
