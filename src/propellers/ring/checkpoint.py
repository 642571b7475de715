"""Checkpoints: a run's whole state, in two generations beside its output file."""

import json
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

from propellers.io.archives import DamagedArchiveError, read_archive, write_archive
from propellers.io.atomic import atomic_path, unused_name
from propellers.io.hdf5 import FORMAT_VERSION, check_format_version
from propellers.ring.migration import checkpoint_from_format_1
from propellers.ring.observers import lacking_outputs, lost_outputs
from propellers.ring.observers.base import Outputs
from propellers.ring.spec import RunParameters, differences
from propellers.ring.state import Arrays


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
        write_archive(scratch, arrays)
        if newest.exists():
            newest.replace(previous)


def load_checkpoint(
    output: Path, parameters: RunParameters, outputs: Outputs, notify: Callable[[str], None]
) -> Arrays | None:
    """The newest state that this run can go on from. Others are reported and set aside."""
    for path in filter(Path.exists, checkpoint_paths(output)):
        try:
            identity, state = _read(path)
        except DamagedArchiveError:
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
    state, has_checksum = read_archive(path)
    try:
        version = int(state.pop("format_version"))
        check_format_version(path, version)
        identity = json.loads(str(state.pop("identity")))
        if version == 1:
            return identity, checkpoint_from_format_1(state)
    except KeyError as error:
        raise DamagedArchiveError(path) from error
    if not has_checksum:
        raise DamagedArchiveError(path)
    return identity, state
