# A killed Snakemake leaves its lock behind. It is removed once nothing is at work in the folder.

import shutil

from propellers.pipeline import folder
from propellers.pipeline.slurm import queue_states

SNAKEMAKE_LOCKS = Path(".snakemake/locks")
SLURM_JOB_NAME = folder.SCRATCH / "slurm_job_name"  # of the last workflow's jobs


def survivors():
    """What a killed workflow left running, in words."""
    if SLURM_JOB_NAME.exists():
        if jobs := queue_states(SLURM_JOB_NAME.read_text(), "PENDING,RUNNING,SUSPENDED,COMPLETING"):
            return f"SLURM jobs ({', '.join(jobs)})"
    return "simulations (`propellers status` lists them)" if folder.is_held("simulation") else ""


def remove_abandoned_lock():
    if any(SNAKEMAKE_LOCKS.glob("*")) and not folder.is_held("workflow"):
        if left := survivors():
            say(
                f"A workflow was killed here, and still has {left}."
                " Wait for them or stop them, then repeat the command."
            )
        else:
            shutil.rmtree(SNAKEMAKE_LOCKS, ignore_errors=True)
            say("Removed the lock of a workflow that was killed.")


if workflow.is_main_process:
    with refusals():
        remove_abandoned_lock()
        folder.hold("workflow")
