"""`propellers convert`: an older REBOUND snapshot, for the REBOUND that is installed."""

from pathlib import Path

import click
import rebound

from propellers.cli.paths import UserPath
from propellers.errors import InputError
from propellers.io.atomic import write_atomically
from propellers.io.old_snapshots import converted_snapshot
from propellers.terminal import say


@click.command()
@click.argument("snapshot", type=UserPath(exists=True, dir_okay=False))
@click.option("-o", "--output", type=UserPath(), required=True, help="A new file.")
def convert(snapshot: Path, output: Path) -> None:
    """Rewrite a file from `simulate --snapshot` for the installed version of REBOUND."""
    if output.exists():
        raise InputError(f"{output}: already exists; give the name of a new file")
    write_atomically(output, converted_snapshot(snapshot))
    say(f"Wrote {output}, for REBOUND {rebound.__version__}")
