"""`regenerate-paper-figures`: the packaged workflow, in any directory."""

import os
import sys
import tempfile
from pathlib import Path

import click

from propellers.cli.init import lay_out
from propellers.cli.main import one_line_errors
from propellers.cli.paths import UserPath
from propellers.config.yaml_files import read_yaml
from propellers.errors import InputError
from propellers.io.paths import project_root

_EDITABLE = ("config", "profiles/slurm", "data/bleriot", "data/examples")


@click.command(context_settings={"ignore_unknown_options": True})
@click.option(
    "--preset",
    help="stored (the default) redraws the shipped full-scale runs, quick simulates reduced "
    "ones, paper simulates the whole table, and original does so under the set-up of 2012. "
    "With `project: own`, the default is the config's preset, unless that is paper.",
)
@click.option("--cores", metavar="N", help="Default: all.")
@click.option(
    "--directory",
    default=".",
    type=UserPath(file_okay=False),
    help="Where ./config is read and ./results is written. Default: here.",
)
@click.option("--init", is_flag=True, help="Only lay out the config, table and SLURM profile.")
@click.option("--full-log", is_flag=True, help="Print Snakemake's whole log, not just progress.")
@click.argument("snakemake_arguments", nargs=-1, type=click.UNPROCESSED)
def regenerate(
    preset: str | None,
    cores: str | None,
    directory: Path,
    init: bool,
    full_log: bool,
    snakemake_arguments: tuple[str, ...],
) -> None:
    """Make the paper's figures, table and scorecard. Further arguments go to Snakemake."""
    if cores not in (None, "all") and not (cores.isdecimal() and int(cores) > 0):
        raise InputError(f"--cores is {cores!r}, but must be a positive whole number or all")
    directory.mkdir(parents=True, exist_ok=True)
    if not os.access(directory, os.W_OK):
        raise InputError(f"{directory}: cannot write here; choose another --directory")
    if init:
        lay_out(project_root(), _EDITABLE, directory)
        return
    _redirect_caches(directory.resolve() / ".snakemake/cache")
    if not preset:  # a project of one's own keeps its runs where plain `snakemake` put them
        config_file = directory / "config/config.yaml"
        config = read_yaml(config_file) if config_file.exists() else {}
        is_own = config.get("project") == "own" and config.get("preset", "paper") != "paper"
        preset = config["preset"] if is_own else "stored"
    command = snakemake_command(preset, cores, directory, list(snakemake_arguments), full_log)
    os.execv(sys.executable, command)  # so that signals reach Snakemake itself


def _redirect_caches(folder: Path) -> None:
    """The user's cache holds the kernels. Snakemake needs another if that cannot be written."""
    os.environ.setdefault("MPLCONFIGDIR", str(folder / "matplotlib"))
    cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    try:
        cache.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache).close()
    except OSError:
        os.environ["XDG_CACHE_HOME"] = str(folder)


def snakemake_command(
    preset: str, cores: str | None, directory: Path, arguments: list[str], full_log: bool = False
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
    own = ["--snakefile", str(project_root() / "Snakefile")]
    # On a cluster, --cores would cap the sum over all jobs.
    if cores or not flags & {"--profile", "--executor", "-e", "--jobs", "-j"}:
        own += ["--cores", cores or "all"]
    if not full_log and "--logger" not in flags:
        own += ["--logger", "propellers"]
    if "--report" in flags:
        own.append("--report-after-run")
    return [sys.executable, "-m", "snakemake", *own, f"--directory={directory}", *arguments]


def main() -> None:
    with one_line_errors():
        regenerate.main(prog_name="regenerate-paper-figures", standalone_mode=False)


if __name__ == "__main__":
    main()
