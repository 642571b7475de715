"""What becomes of a file that already has the name of a run's output."""

import os
from pathlib import Path

import numpy as np

from propellers.errors import InputError
from propellers.io.atomic import copy_atomically, unused_name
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
    if not _leads_on(output, record, parameters, outputs):
        return None
    seconds = np.array([record.cpu_seconds, record.wall_seconds])
    return {**restart_state(record.groups[FinalState.group]), "seconds": seconds}


def keep_unless_superseded(output: Path, parameters: RunParameters, outputs: Outputs) -> str:
    """Rename `output`, unless this run repeats or extends it. Returns what to tell the user."""
    if not os.path.lexists(output):
        return ""
    if output.exists() and not output.is_file():
        raise InputError(f"{output}: is not an ordinary file; give another name")
    try:
        record = read_run(output, verify=True)
    except InputError:
        reason, has_snapshots = "exists, and cannot be read as a run file", False
    else:
        if record.n_steps < parameters.n_steps and _leads_on(output, record, parameters, outputs):
            return _copy_if_outputs_are_dropped(output, record, parameters, outputs)
        reason = _reason_to_keep(record, parameters, outputs)
        # Any others that lie there may be those of the run that is about to resume.
        has_snapshots = Snapshots.is_in(output, record.groups)
    if not reason:
        return ""
    kept = unused_name(output, "replaced")
    if has_snapshots:  # they go first: after a kill in between, the run file still follows them
        snapshots_path(output).replace(snapshots_path(kept))
    output.replace(kept)
    return f"{output} {reason}: kept as {kept.name}"


def _copy_if_outputs_are_dropped(
    output: Path, record: RunRecord, parameters: RunParameters, outputs: Outputs
) -> str:
    """The run goes on from this file, so it cannot be renamed. A used final state is no loss."""
    repeated = {**outputs, FinalState.key: True}
    dropped = lacking_outputs((record.parameters, record.outputs), (parameters, repeated))
    if not dropped:
        return ""
    kept = unused_name(output, "replaced")
    if Snapshots.is_in(output, record.groups):
        copy_atomically(snapshots_path(output), snapshots_path(kept))
    copy_atomically(output, kept)
    return f"{output} {_holds_more(dropped)}: copied to {kept.name}"


def _holds_more(dropped: list[str]) -> str:
    return f"holds an output that this run will not repeat ({', '.join(dropped)})"


def _reason_to_keep(record: RunRecord, parameters: RunParameters, outputs: Outputs) -> str:
    if changed := differences(parameters, record.parameters):
        return f"holds a run with another {', '.join(changed)}"
    if dropped := lacking_outputs((record.parameters, record.outputs), (parameters, outputs)):
        return _holds_more(dropped)
    return ""


def _leads_on(output: Path, record: RunRecord, parameters: RunParameters, outputs: Outputs) -> bool:
    return (
        FinalState.group in record.groups
        and not differences(parameters, record.parameters, ignoring=["duration_per_omega"])
        and record.n_steps <= parameters.n_steps
        and not lacking_in(output, record, parameters, outputs)
    )
