"""`propellers status`: how far each run has come."""

from collections.abc import Iterator
from pathlib import Path

import click

from propellers.cli.paths import UserPath
from propellers.config.simulations import Simulation
from propellers.errors import InputError
from propellers.pipeline.plan_file import PLAN_FILE, read_plan
from propellers.pipeline.progress_file import SUFFIX, read_progress
from propellers.ring import cost
from propellers.ring.runfile import is_run_file
from propellers.terminal import duration_text

SEARCH_DEPTH = 5


@click.command()
@click.argument("directory", default=".", type=UserPath())
def status(directory: Path) -> None:
    """List the state, share done and time left of each run in or below DIRECTORY."""
    if not directory.is_dir():
        raise InputError(f"{directory}: no such folder")
    runs = _find_runs(directory)
    if not runs:
        click.echo(f"No runs in {directory.resolve()}")
        return
    names = {path: str(path.relative_to(directory)) for path in runs}
    width = max(map(len, names.values()))
    click.echo(f"{'run':<{width}}  state      done  time left")
    for path, name in names.items():
        state, share, seconds = _state(path, runs[path])
        left = f"about {duration_text(seconds)}" if seconds else "-"
        click.echo(f"{name:<{width}}  {state:<9} {int(100 * share):>4}%  {left}")


def _find_runs(directory: Path) -> dict[Path, Simulation | None]:
    """The workflow's planned runs, and those that `propellers simulate` started by itself."""
    runs: dict[Path, Simulation | None] = {}
    for marker in _search(directory, f".*{SUFFIX}"):
        runs[marker.with_name(marker.name[1:].removesuffix(SUFFIX))] = None
    for path in directory.glob("*.h5"):
        if is_run_file(path):
            runs[path] = None
    for plan in _search(directory, PLAN_FILE):
        runs |= {plan.parent / each.output: each for each in read_plan(plan)}
    return {path: runs[path] for path in sorted(runs)}


def _search(directory: Path, pattern: str) -> Iterator[Path]:
    for depth in range(SEARCH_DEPTH):
        yield from directory.glob("[!.]*/" * depth + pattern)


def _state(path: Path, planned: Simulation | None) -> tuple[str, float, float]:
    if progress := read_progress(path):
        return progress.state, progress.share, progress.seconds_left
    if planned and not planned.is_in(path):
        return "waiting", 0.0, cost.wall_seconds(planned.parameters)
    return ("done", 1.0, 0.0) if path.exists() else ("stopped", 0.0, 0.0)
