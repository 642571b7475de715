"""`propellers init`: lay out a project of one's own."""

from collections.abc import Iterable
from pathlib import Path

import click

from propellers.cli.paths import UserPath
from propellers.io.atomic import write_atomically
from propellers.io.paths import project_root
from propellers.terminal import say


@click.command()
@click.argument("directory", type=UserPath(file_okay=False))
def init(directory: Path) -> None:
    """Lay out a project of your own in DIRECTORY: a Snakefile, a config and a table of runs.

    Files that are already there are kept.
    """
    lay_out(project_root() / "workflow/template", ["."], directory)
    lay_out(project_root(), ["profiles"], directory)
    say("Edit config/runs.tsv and config/config.yaml, then run `snakemake --cores all` there.")


def lay_out(root: Path, folders: Iterable[str], directory: Path) -> None:
    """Copy the files in these folders of `root` to `directory`, and overwrite none."""
    paths = sorted(path for name in folders for path in (root / name).rglob("*"))
    for source in filter(Path.is_file, paths):
        target = directory / source.relative_to(root)
        if target.exists():
            say(f"Kept {target}")
        else:
            write_atomically(target, source.read_bytes())
            say(f"Wrote {target}")
