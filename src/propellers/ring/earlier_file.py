"""What becomes of a file that already has the name of a run's output."""

import os
from collections.abc import Callable, Collection
from pathlib import Path

import numpy as np

from propellers.errors import InputError
from propellers.io.atomic import unused_name
from propellers.ring.observers import lacking_outputs
from propellers.ring.observers.base import Outputs
from propellers.ring.observers.final_state import FinalState, restart_state
from propellers.ring.observers.snapshots import Snapshots
from propellers.ring.runfile import RunRecord, lacking_in, read_run
from propellers.ring.snapshot_file import snapshots_path
from propellers.ring.spec import RunParameters, differences
from propellers.ring.state import Arrays


def final_state_in(output: Path, parameters: RunParameters, outputs: Outputs) -> Arrays | None:
    """The state to go on from, if `output` holds the first part of this run and kept its end."""
    try:
        record = read_run(output, verify=True)
    except InputError:
        return None
    if not _is_start_of(output, record, parameters, outputs):
        return None
    seconds = np.array([record.cpu_seconds, record.wall_seconds])
    return {**restart_state(record.groups[FinalState.group]), "seconds": seconds}


def keep_unless_superseded(
    output: Path,
    parameters: RunParameters,
    outputs: Outputs,
    notify: Callable[[str], object],
    saved_steps: Collection[int] = (),
) -> None:
    """Rename `output`, unless this run repeats or extends it, or saved it after `saved_steps`."""
    if not os.path.lexists(output):
        return
    try:
        record = read_run(output, verify=True)
    except InputError:
        reason, has_snapshots = "exists, and cannot be read as a run file", False
    else:
        reason = _reason_to_keep(output, record, parameters, outputs, saved_steps)
        has_snapshots = bool(reason) and Snapshots.is_in(output, record.groups)
    if reason:
        kept = unused_name(output, "replaced")
        if has_snapshots:  # they go first: after a kill in between, the run file still follows them
            snapshots_path(output).replace(snapshots_path(kept))
        output.replace(kept)
        notify(f"{output} {reason}: kept as {kept.name}")


def _reason_to_keep(
    output: Path,
    record: RunRecord,
    parameters: RunParameters,
    outputs: Outputs,
    saved_steps: Collection[int],
) -> str:
    is_extended = _is_start_of(output, record, parameters, outputs)
    ignoring = ["duration_per_omega"] if is_extended or record.n_steps in saved_steps else []
    if changed := differences(parameters, record.parameters, ignoring):
        return f"holds a run with another {', '.join(changed)}"
    if is_extended:  # a final state that has been used is no loss
        outputs = {**outputs, FinalState.key: True}
    if dropped := lacking_outputs((record.parameters, record.outputs), (parameters, outputs)):
        return f"holds an output that this run does not repeat ({', '.join(dropped)})"
    return ""


def _is_start_of(
    output: Path, record: RunRecord, parameters: RunParameters, outputs: Outputs
) -> bool:
    return (
        FinalState.group in record.groups
        and not differences(parameters, record.parameters, ignoring=["duration_per_omega"])
        and record.n_steps < parameters.n_steps
        and not lacking_in(output, record, parameters, outputs)
    )
