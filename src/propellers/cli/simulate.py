"""`propellers simulate`: one table row, without Snakemake."""

import os
from pathlib import Path

import click

from propellers.cli.job import run_to_file
from propellers.cli.main import say
from propellers.cli.messages import LONG_JOB_SECONDS, TRY_QUICK, duration_text
from propellers.config import load_settings, project_root
from propellers.config.schema import checked, config_schema
from propellers.errors import InputError
from propellers.ring import cost
from propellers.ring.spec import ENGINES

_FILE = click.Path(path_type=Path)
_FULL_SIZE = {"preset": "paper", "reduce": {"max_particles": None, "max_duration_per_omega": None}}


@click.command()
@click.option("--run", type=int, required=True, help="The row's number in the table.")
@click.option("-o", "--output", type=_FILE, required=True, help="The HDF5 file to write.")
@click.option("--engine", type=click.Choice(ENGINES), help="Default: the config's.")
@click.option("--duration", type=float, help="In 1/Ω, with the burn-in. Default: the row's.")
@click.option("--seed", type=int, help="Default: the config's.")
@click.option("--threads", type=click.IntRange(min=1), default=1, help="Changes only the speed.")
@click.option("--snapshot", type=_FILE, help="Also save the last state as a REBOUND file.")
@click.option("--config", type=_FILE, help="Default: config/config.yaml, else the packaged copy.")
@click.option("--table", type=_FILE, help="Default: the one that the config names.")
def simulate(
    run: int,
    output: Path,
    engine: str | None,
    duration: float | None,
    seed: int | None,
    threads: int,
    snapshot: Path | None,
    config: Path | None,
    table: Path | None,
) -> None:
    """Simulate one table row at full size. If interrupted, the same command resumes."""
    settings = load_settings(config, table, _FULL_SIZE)
    if run not in settings.table:
        known = ", ".join(map(str, settings.table))
        raise InputError(f"{settings.table_file}: no run {run}; it has {known}")
    written = [output, snapshot] if snapshot else [output]
    for path in written:
        _check_writable(path)
    files = [settings.config_file, settings.table_file, *written]
    if len({path.resolve() for path in files}) < len(files):
        raise InputError(f"{output}: the output, snapshot, config and table must be separate files")
    options = {"engine": engine, "duration_per_omega": duration, "seed": seed}
    changes = {key: value for key, value in options.items() if value is not None}
    changes = checked(changes, config_schema()["$defs"]["changes"], "the command line")
    simulation = settings.add("simulate", "simulate", str(output), run, changes)

    parameters = simulation.parameters
    seconds = cost.wall_seconds(parameters, threads)
    say(f"Config: {_origin(settings.config_file)}\nTable: {_origin(settings.table_file)}")
    say(
        f"Run {run} on the {parameters.engine} engine: about "
        f"{parameters.expected_particles:,.0f} particles for {parameters.duration_per_omega:g}/Ω. "
        f"Estimated cost: {duration_text(seconds)}."
    )
    if seconds >= LONG_JOB_SECONDS:
        say(f"--duration shortens it. {TRY_QUICK}")
    run_to_file(
        parameters,
        output,
        reduced=simulation.reduced,
        threads=threads,
        checkpoint_seconds=settings.config["execution"]["checkpoint_seconds"],
        snapshot=snapshot,
    )


def _check_writable(path: Path) -> None:
    """Find out now, not after hours of work."""
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if path.is_dir():
        raise InputError(f"{path}: is a folder; give a file name")
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"{path}: cannot write in {folder}")


def _origin(path: Path) -> str:
    return f"{path} (the packaged copy)" if path.is_relative_to(project_root()) else str(path)
