"""`regenerate-paper-figures`: the packaged workflow, in any directory."""

import os
import sys
from pathlib import Path

import click

from propellers.cli.main import one_line_errors, say
from propellers.errors import InputError
from propellers.io.atomic import write_atomically
from propellers.io.paths import project_root

_EDITABLE = ("config", "profiles/slurm", "data/bleriot")
_CACHES = {"XDG_CACHE_HOME": "", "NUMBA_CACHE_DIR": "numba", "MPLCONFIGDIR": "matplotlib"}


@click.command(context_settings={"ignore_unknown_options": True})
@click.option(
    "--preset",
    default="stored",
    metavar="stored|quick|paper",
    help="stored (the default) redraws the shipped full-scale runs, quick simulates reduced "
    "ones, and paper simulates the whole table.",
)
@click.option("--cores", metavar="N", help="Default: all.")
@click.option(
    "--directory",
    default=".",
    type=click.Path(file_okay=False, path_type=Path),
    help="Where ./config is read and ./results is written. Default: here.",
)
@click.option("--init", is_flag=True, help="Only lay out the config, table and SLURM profile.")
@click.argument("snakemake_arguments", nargs=-1, type=click.UNPROCESSED)
def regenerate(
    preset: str,
    cores: str | None,
    directory: Path,
    init: bool,
    snakemake_arguments: tuple[str, ...],
) -> None:
    """Make the paper's figures, table and scorecard. Further arguments go to Snakemake."""
    if cores not in (None, "all") and not (cores.isdecimal() and int(cores) > 0):
        raise InputError(f"--cores is {cores!r}, but must be a positive whole number or all")
    directory.mkdir(parents=True, exist_ok=True)
    if not os.access(directory, os.W_OK):
        raise InputError(f"{directory}: cannot write here; choose another --directory")
    if init:
        lay_out(directory)
        return
    # Keep the libraries' caches here too, and not in the home folder or the installation.
    for variable, name in _CACHES.items():
        os.environ.setdefault(variable, str(directory.resolve() / ".snakemake/cache" / name))
    command = snakemake_command(preset, cores, directory, list(snakemake_arguments))
    os.execv(sys.executable, command)  # so that signals reach Snakemake itself


def snakemake_command(
    preset: str, cores: str | None, directory: Path, arguments: list[str]
) -> list[str]:
    # Snakemake keeps only the last --config, so the preset joins the user's.
    arguments = [
        part
        for argument in arguments
        for part in (argument.split("=", 1) if argument.startswith("--config=") else [argument])
    ]
    if not {"--config", "-C"} & set(arguments):
        arguments.append("--config")
    last = max(index for index, flag in enumerate(arguments) if flag in ("--config", "-C"))
    arguments.insert(last + 1, f"preset={preset}")

    flags = {argument.split("=")[0] for argument in arguments}
    # Files are renamed into place, so one that outlived a killed Snakemake is whole.
    own = ["--snakefile", str(project_root() / "Snakefile"), "--ignore-incomplete"]
    # On a cluster, --cores would cap the sum over all jobs.
    if cores or not flags & {"--profile", "--executor", "-e", "--jobs", "-j"}:
        own += ["--cores", cores or "all"]
    if "--report" in flags:
        own.append("--report-after-run")
    return [sys.executable, "-m", "snakemake", *own, f"--directory={directory}", *arguments]


def lay_out(directory: Path) -> None:
    """Copy the files that users edit, and overwrite none."""
    root = project_root()
    for source in sorted(path for name in _EDITABLE for path in (root / name).rglob("*.*")):
        target = directory / source.relative_to(root)
        if target.exists():
            say(f"Kept {target}")
        else:
            write_atomically(target, source.read_bytes())
            say(f"Wrote {target}")


def main() -> None:
    with one_line_errors():
        regenerate.main(prog_name="regenerate-paper-figures", standalone_mode=False)
