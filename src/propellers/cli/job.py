"""Running one simulation to its file, for `propellers simulate` and for the workflow's rules."""

import errno
import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from propellers.cli.compiling import watching_the_compiler
from propellers.cli.progress import Reporter
from propellers.errors import InputError
from propellers.io.locks import LockedError, exclusive_lock
from propellers.pipeline import folder
from propellers.pipeline.progress_file import read_progress
from propellers.ring import cost
from propellers.ring.memory import check_memory
from propellers.ring.runfile import mismatch
from propellers.ring.soundness import parameter_warnings
from propellers.ring.spec import RunParameters
from propellers.terminal import duration_text, say


def run_to_file(parameters: RunParameters, output: Path, *, threads: int, **options: Any) -> None:
    """Simulate or resume, show progress, and exit as shells expect if a signal stops the run.

    The `options` are those of `ring.run.simulate`.
    """
    check_memory(parameters, str(output))
    with _sole_writer(output), _reporting(output, parameters, threads) as reporter:
        for warning in parameter_warnings(parameters):
            reporter.notify(f"warning: {output}: {warning}")
        from propellers.ring.run import RunInterrupted, simulate  # loads numba, which is slow

        try:
            record = simulate(
                parameters,
                output,
                threads=threads,
                on_progress=reporter,
                notify=reporter.notify,
                **options,
            )
        except RunInterrupted as interruption:
            reporter.notify(f"{output}: interrupted and saved; the same command resumes it")
            sys.exit(128 + interruption.signal_number)
        except MemoryError as error:
            raise OSError(errno.ENOMEM, "the run ran out of memory", str(output)) from error
    say(
        f"Wrote {output}: {record.n_particles:,} particles, {record.n_steps:,} steps, "
        f"{duration_text(record.cpu_seconds)} of CPU time"
        + (f" (reduced: {record.reduced})" if record.reduced else "")
    )
    for warning in record.warnings.splitlines():
        say(f"warning: {output}: {warning}")


@contextmanager
def _sole_writer(output: Path) -> Iterator[None]:
    """Two copies of a run would overwrite each other's checkpoints."""
    try:
        with exclusive_lock(output, wait=False):
            yield
    except LockedError:
        other = read_progress(output)
        where = f" (process {other.pid} on {other.host})" if other else ""
        raise InputError(
            f"{output}: another run is already writing this file{where}; "
            "wait for it, stop it, or choose another output"
        ) from None


@contextmanager
def _reporting(output: Path, parameters: RunParameters, threads: int) -> Iterator[Reporter]:
    reporter = Reporter(output, cost.wall_seconds(parameters, threads))
    state = "stopped"
    try:
        with watching_the_compiler(output, reporter):
            yield reporter
        state = "done"
    except Exception:
        state = "failed"
        raise
    finally:
        reporter.close(state)


@click.command(hidden=True)
@click.argument("output", type=click.Path(path_type=Path))
@click.option("--parameters", help="RunParameters as JSON.")
@click.option("--outputs", default="{}", help="The outputs that are switched on, as JSON.")
@click.option("--reduced", default="")
@click.option("--threads", default=1)
@click.option("--checkpoint-seconds", default=60.0)
def job(output: Path, parameters: str, outputs: str, **options: Any) -> None:
    """What a simulation rule runs. Private to the workflow."""
    folder.hold("simulation")
    run, wanted = RunParameters(**json.loads(parameters)), json.loads(outputs)
    is_forced = any(map(output.match, os.environ.get("PROPELLERS_FORCED", "").split()))
    if not is_forced and not mismatch(output, run, wanted):
        say(f"{output} holds this run already")
        return
    run_to_file(run, output, outputs=wanted, **options)
