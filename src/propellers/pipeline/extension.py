"""Keeping a finished run at hand while a longer one goes on from its final state.

A rule's output is deleted before the rule starts and whenever it fails, so a copy waits beside it.
"""

import shutil
from pathlib import Path

from propellers.errors import InputError
from propellers.io.atomic import atomic_path
from propellers.ring.observers.final_state import FinalState
from propellers.ring.runfile import read_run
from propellers.ring.spec import RunParameters, differences


def set_aside(output: Path, parameters: RunParameters) -> None:
    if _leads_to(output, parameters):
        _copy(output, _shorter(output))


def put_back(output: Path, parameters: RunParameters) -> None:
    if not output.exists() and _leads_to(_shorter(output), parameters):
        _copy(_shorter(output), output)


def discard(output: Path) -> None:
    _shorter(output).unlink(missing_ok=True)


def _shorter(output: Path) -> Path:
    return output.with_name(f".{output.name}.shorter")


def _copy(source: Path, target: Path) -> None:
    with atomic_path(target) as scratch:
        shutil.copyfile(source, scratch)


def _leads_to(path: Path, parameters: RunParameters) -> bool:
    """Whether a file holds the start of this run, with the state to go on from."""
    try:
        record = read_run(path)
    except InputError:
        return False
    return (
        FinalState.group in record.groups
        and record.n_steps < parameters.n_steps
        and not differences(record.parameters, parameters, ignoring=["duration_per_omega"])
    )
