"""Checkpoints: a run's whole state, in two generations beside its output file."""

import json
import zipfile
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

import numpy as np

from propellers.errors import InputError
from propellers.io.atomic import atomic_path
from propellers.io.hdf5 import FORMAT_VERSION
from propellers.ring.fingerprint import code_fingerprint
from propellers.ring.spec import RunParameters

State = dict[str, np.ndarray]


def checkpoint_paths(output: Path) -> tuple[Path, Path]:
    """The newest checkpoint and the one before. They are NumPy archives, with checksums."""
    output = Path(output)
    return (
        output.with_name(f"{output.name}.checkpoint.npz"),
        output.with_name(f"{output.name}.checkpoint-previous.npz"),
    )


def save_checkpoint(output: Path, parameters: RunParameters, state: State) -> None:
    """At every moment of this, a complete earlier or new checkpoint is on disk."""
    newest, previous = checkpoint_paths(output)
    identity = {"parameters": asdict(parameters), "code": code_fingerprint()}
    arrays = {"format_version": FORMAT_VERSION, "identity": json.dumps(identity), **state}
    with atomic_path(newest) as scratch:
        with scratch.open("wb") as file:
            np.savez(file, **arrays)  # type: ignore[arg-type]
        if newest.exists():
            newest.replace(previous)


def load_checkpoint(
    output: Path, parameters: RunParameters, notify: Callable[[str], None]
) -> State | None:
    """The newest state that this run can go on from. Others are reported and set aside."""
    for path in filter(Path.exists, checkpoint_paths(output)):
        try:
            with path.open("rb") as file, np.load(file) as archive:
                state = dict(archive)
            version = int(state.pop("format_version"))
            identity = json.loads(str(state.pop("identity")))
        except (zipfile.BadZipFile, EOFError, KeyError, ValueError, TypeError):
            problem = "is truncated or damaged"
        else:
            if version > FORMAT_VERSION:
                raise InputError(f"{path}: format_version {version} needs a newer propellers")
            problem = _mismatch(identity, parameters)
            if not problem:
                return state
        notify(f"{path} {problem}: not resumed, and kept as {_set_aside(path).name}")
    return None


def remove_checkpoints(output: Path) -> None:
    for path in checkpoint_paths(output):
        path.unlink(missing_ok=True)


def _mismatch(identity: dict, parameters: RunParameters) -> str:
    saved = asdict(RunParameters(**identity["parameters"]))
    changed = [name for name, value in asdict(parameters).items() if saved[name] != value]
    if changed:
        return f"comes from other parameters ({', '.join(changed)})"
    if identity["code"] != code_fingerprint():
        return "comes from other simulation code"
    return ""


def _set_aside(path: Path) -> Path:
    """Rename rather than delete: it may hold hours of work for the settings it came from."""
    number = 1
    while (target := path.with_name(f"{path.name}.unused-{number}")).exists():
        number += 1
    return path.replace(target)
