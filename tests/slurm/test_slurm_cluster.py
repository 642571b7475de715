"""The workflow on a real SLURM with no accounting database. `make test-slurm` starts one."""

import re
import signal
import subprocess
import time

import numpy as np
import pytest

from propellers.ring.checkpoint import checkpoint_paths
from propellers.ring.runfile import read_run

pytestmark = pytest.mark.slurm

RUN = "results/quick/runs/run_13.h5"


def queue(*options):
    command = ["squeue", "--noheader", *options]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()


def workflow(workspace, duration):
    """The tiny workflow, with one run long enough to be caught under way."""
    long_run = f"{{box_x_m: 3500, box_y_m: 17500, duration_per_omega: {duration}}}"
    return ("snakemake", "run_13", *workspace.tiny, "--config", f"overrides={{run_13: {long_run}}}")


def profile(workspace):
    return ("--profile", workspace.root / "profiles/slurm", "--retries", 1)


def test_a_cancelled_job_resumes_to_the_result_of_a_local_run(make_workspace):
    local, cluster = make_workspace(), make_workspace()
    local.run(*workflow(local, 2500), "--cores", 1)

    with cluster.background(*workflow(cluster, 2500), *profile(cluster)) as snakemake:
        cluster.wait_for_progress(RUN, snakemake)
        [job, memory, time_limit] = queue("--format=%i %m %l")
        subprocess.run(["scancel", job], check=True)
        status = snakemake.wait(timeout=600)
    log = (cluster / "background.log").read_text()
    assert status == 0, log
    assert log.count("has been submitted with SLURM jobid") == 2
    assert f"mem_mb={memory.removesuffix('M')}," in log and time_limit != "UNLIMITED"

    first_report = re.search(
        r"(\d+)% done", (cluster / "results/quick/logs/run_13.log").read_text()
    )
    assert int(first_report[1]) >= 5, "the second job started over"
    resumed, unbroken = read_run(cluster / RUN), read_run(local / RUN)
    assert resumed.n_collisions == unbroken.n_collisions
    for group in ("moonlet", "health", "last_state"):
        np.testing.assert_equal(getattr(resumed, group), getattr(unbroken, group))


def test_ctrl_c_cancels_the_jobs_and_keeps_their_work(workspace):
    command = (*workflow(workspace, 1_000_000), *profile(workspace))
    with workspace.background(*command) as snakemake:
        workspace.wait_for_progress(RUN, snakemake, share=0)
        snakemake.send_signal(signal.SIGINT)
        assert snakemake.wait(timeout=120) != 0
    assert not queue("--states=PENDING,RUNNING")
    while queue():  # SLURM ends a cancelled job within its KillWait
        time.sleep(0.2)
    assert checkpoint_paths(workspace / RUN)[0].exists()


def test_each_run_is_a_job_and_the_cheap_rules_stay_local(workspace):
    log = workspace.run("snakemake", *workspace.tiny, *profile(workspace)).stderr
    assert log.count("has been submitted with SLURM jobid") == 17
    assert (workspace / "results/quick/scorecard.json").exists()
