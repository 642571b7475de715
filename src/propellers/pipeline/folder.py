"""Who is at work in a folder. The operating system keeps count, so the killed drop out."""

import fcntl
import os
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Literal

from propellers.pipeline.slurm import queue_states
from propellers.terminal import say

SCRATCH = Path(".snakemake/propellers")
SLURM_JOB_NAME = SCRATCH / "slurm_job_name"  # of the last workflow's jobs
_SNAKEMAKE_LOCKS = Path(".snakemake/locks")
Role = Literal["workflow", "simulation"]


def enter() -> None:
    """Start a workflow here. The lock of a killed one is removed once none of its jobs is left."""
    if any(_SNAKEMAKE_LOCKS.glob("*")) and not is_held("workflow"):
        if left := _survivors():
            say(
                f"A workflow was killed here, and still has {left}."
                " Wait for them or stop them, then repeat the command."
            )
        else:
            shutil.rmtree(_SNAKEMAKE_LOCKS, ignore_errors=True)
            say("Removed the lock of a workflow that was killed.")
    hold("workflow")


def _survivors() -> str:
    states = "PENDING,RUNNING,SUSPENDED,COMPLETING"
    if SLURM_JOB_NAME.exists() and (jobs := queue_states(SLURM_JOB_NAME.read_text(), states)):
        return f"SLURM jobs ({', '.join(jobs)})"
    return "simulations (`propellers status` lists them)" if is_held("simulation") else ""


def hold(role: Role) -> None:
    """Count this process as one at work in the working directory, until it ends."""
    with suppress(OSError):
        fcntl.flock(_open(role), fcntl.LOCK_SH)


def is_held(role: Role) -> bool:
    """Whether any process holds the folder. True where the file system has no locks to tell by."""
    descriptor = _open(role)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return True
    finally:
        os.close(descriptor)
    return False


def _open(role: Role) -> int:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    return os.open(SCRATCH / f"{role}.lock", os.O_RDWR | os.O_CREAT, 0o666)
