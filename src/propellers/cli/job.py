"""Running one simulation to its file, for `propellers simulate` and for the workflow's rules."""

import json
import sys
from pathlib import Path

import click

from propellers.cli.main import say
from propellers.cli.messages import duration_text
from propellers.cli.progress import Reporter
from propellers.io.atomic import write_atomically
from propellers.io.stored import open_store
from propellers.ring import cost
from propellers.ring.spec import RunParameters


def run_to_file(
    parameters: RunParameters,
    output: Path,
    *,
    reduced: str,
    threads: int,
    checkpoint_seconds: float,
    snapshot: Path | None = None,
) -> None:
    """Simulate or resume, show progress, and exit as shells expect if a signal stops the run."""
    from propellers.ring.run import RunInterrupted, simulate  # loads numba, which is slow

    reporter = Reporter(output, cost.wall_seconds(parameters, threads))
    try:
        record = simulate(
            parameters,
            output,
            threads=threads,
            checkpoint_seconds=checkpoint_seconds,
            snapshot=snapshot,
            reduced=reduced,
            on_progress=reporter,
            notify=reporter.notify,
        )
    except RunInterrupted as interruption:
        reporter.close("stopped")
        say(f"{output}: interrupted and saved; the same command resumes it")
        sys.exit(128 + interruption.signal_number)
    except Exception:
        reporter.close("failed")
        raise
    reporter.close("done")
    say(
        f"Wrote {output}: {record.n_particles:,} particles, {record.n_steps:,} steps, "
        f"{duration_text(record.cpu_seconds)} of CPU time"
        + (f" (reduced: {reduced})" if reduced else "")
    )


@click.command(hidden=True)
@click.argument("output", type=click.Path(path_type=Path))
@click.option("--stored", help="Copy this stored run instead of simulating.")
@click.option("--parameters", help="RunParameters as JSON.")
@click.option("--reduced", default="")
@click.option("--threads", default=1)
@click.option("--checkpoint-seconds", default=60.0)
def job(
    output: Path,
    stored: str | None,
    parameters: str,
    reduced: str,
    threads: int,
    checkpoint_seconds: float,
) -> None:
    """What a simulation rule runs. Private to the workflow."""
    if stored:
        write_atomically(output, open_store().read(stored))
        say(f"Copied the stored {stored}; its checksum is right.")
        return
    run_to_file(
        RunParameters(**json.loads(parameters)),
        output,
        reduced=reduced,
        threads=threads,
        checkpoint_seconds=checkpoint_seconds,
    )
