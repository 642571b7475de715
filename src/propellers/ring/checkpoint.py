"""Checkpoints: a run's whole state, in two generations beside its output file."""

import json
import os
import struct
import zipfile
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

import numpy as np

from propellers.io.atomic import atomic_path, unused_name
from propellers.io.hdf5 import FORMAT_VERSION, check_format_version
from propellers.ring.migration import checkpoint_from_format_1
from propellers.ring.observers import lacking_outputs, lost_outputs
from propellers.ring.observers.base import Outputs
from propellers.ring.spec import RunParameters, differences
from propellers.ring.state import Arrays

# The end of a zip file: the number of members, the directory's size and place, the comment's size.
_ZIP_ENDING = struct.Struct("<HIIH")


class DamagedCheckpointError(Exception):
    """The file cannot be read back as it was written."""


def checkpoint_paths(output: Path) -> tuple[Path, Path]:
    """The newest checkpoint and the one before. They are NumPy archives, with checksums."""
    output = Path(output)
    return (
        output.with_name(f"{output.name}.checkpoint.npz"),
        output.with_name(f"{output.name}.checkpoint-previous.npz"),
    )


def save_checkpoint(
    output: Path, parameters: RunParameters, outputs: Outputs, state: Arrays
) -> None:
    """At every moment of this, a complete earlier or new checkpoint is on disk."""
    newest, previous = checkpoint_paths(output)
    identity = {"parameters": asdict(parameters), "outputs": dict(outputs)}
    arrays = {"format_version": FORMAT_VERSION, "identity": json.dumps(identity), **state}
    with atomic_path(newest) as scratch:
        with scratch.open("wb") as file:
            np.savez(file, **arrays)  # type: ignore[arg-type]
        if newest.exists():
            newest.replace(previous)


def load_checkpoint(
    output: Path, parameters: RunParameters, outputs: Outputs, notify: Callable[[str], None]
) -> Arrays | None:
    """The newest state that this run can go on from. Others are reported and set aside."""
    for path in filter(Path.exists, checkpoint_paths(output)):
        try:
            identity, state = _read(path)
        except DamagedCheckpointError:
            problem = "is truncated or damaged"
        else:
            problem = _mismatch(identity, parameters, outputs)
            if not problem and (lost := lost_outputs(output, parameters, outputs, state)):
                problem = f"has lost the file that it was writing for {', '.join(lost)}"
            if not problem:
                return state
        # Renamed rather than deleted: it may hold hours of work for the settings it came from.
        kept = path.replace(unused_name(path, "unused"))
        notify(f"{path} {problem}: not resumed, and kept as {kept.name}")
    return None


def remove_checkpoints(output: Path) -> None:
    for path in checkpoint_paths(output):
        path.unlink(missing_ok=True)


def _mismatch(identity: dict, parameters: RunParameters, outputs: Outputs) -> str:
    saved = RunParameters.from_stored(
        {"code_fingerprint": identity.get("code"), **identity["parameters"]}
    )
    if changed := differences(parameters, saved):
        return f"comes from other parameters ({', '.join(changed)})"
    if lacking := lacking_outputs((parameters, outputs), (saved, identity.get("outputs", {}))):
        return f"was not recording {', '.join(lacking)} as is now asked"
    return ""


def _read(path: Path) -> tuple[dict, Arrays]:
    """Which run a checkpoint belongs to, and its state in today's layout."""
    state = read_archive(path)
    try:
        version = int(state.pop("format_version"))
        check_format_version(path, version)
        identity = json.loads(str(state.pop("identity")))
        return identity, checkpoint_from_format_1(state) if version == 1 else state
    except KeyError as error:
        raise DamagedCheckpointError(path) from error


def read_archive(path: Path) -> Arrays:
    """Every array as it was saved. Each has a checksum, but damage can hide one from the list."""
    with path.open("rb") as file:
        try:
            with np.load(file) as archive:
                file.seek(-_ZIP_ENDING.size - len(archive.zip.comment), os.SEEK_END)
                n_members = _ZIP_ENDING.unpack(file.read(_ZIP_ENDING.size))[0]
                if len(set(archive.files)) != n_members or archive.zip.testzip():
                    raise zipfile.BadZipFile("a member is hidden or changed")
                return dict(archive)
        except MemoryError:
            raise
        except Exception as error:  # zipfile answers damage with a dozen kinds of error
            raise DamagedCheckpointError(path) from error
