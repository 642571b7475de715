"""Keeping a finished run at hand while a longer one goes on from its final state.

A rule's output is deleted before the rule starts and whenever it fails, so a copy waits beside it.
"""

from pathlib import Path

from propellers.errors import InputError
from propellers.io.atomic import copy_atomically
from propellers.ring.observers.final_state import FinalState
from propellers.ring.runfile import read_run
from propellers.ring.spec import RunParameters, differences


def set_aside(output: Path, parameters: RunParameters) -> None:
    # A file that is as long already is replaced only under --forcerun, which means "start over".
    if 0 < _steps_held(output, parameters) < parameters.n_steps:
        copy_atomically(output, _shorter(output))


def put_back(output: Path, parameters: RunParameters) -> None:
    if not output.exists() and 0 < _steps_held(_shorter(output), parameters) <= parameters.n_steps:
        copy_atomically(_shorter(output), output)


def discard(output: Path) -> None:
    _shorter(output).unlink(missing_ok=True)


def _shorter(output: Path) -> Path:
    return output.with_name(f".{output.name}.shorter")


def _steps_held(path: Path, parameters: RunParameters) -> int:
    """How many steps of this run a file holds, with the state to go on from."""
    try:
        record = read_run(path)
    except InputError:
        return 0
    is_other_run = differences(record.parameters, parameters, ignoring=["duration_per_omega"])
    return 0 if is_other_run or FinalState.group not in record.groups else record.n_steps
