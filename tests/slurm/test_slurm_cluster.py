"""The workflow on a real SLURM with no accounting database. `make test-slurm` starts one."""

import csv
import os
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

from propellers.ring.checkpoint import checkpoint_paths
from propellers.ring.runfile import read_run

pytestmark = pytest.mark.slurm

RUN = "results/quick/runs/run_13.h5"
SUBMITTED = "has been submitted with SLURM jobid"
INTERRUPTIONS = {
    "cancelled": lambda job: ["scancel", job],
    "preempted": lambda job: ["sbatch", "-p", "urgent", "-c", "4", "-o", os.devnull, "--wrap=true"],
}


def queue(*options):
    command = ["squeue", "--noheader", *options]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()


def workflow(workspace, duration):
    """The tiny workflow, with one run long enough to be caught under way."""
    long_run = f"{{box_x_m: 3500, box_y_m: 17500, duration_per_omega: {duration}}}"
    return ("snakemake", "run_13", *workspace.tiny, "--config", f"overrides={{run_13: {long_run}}}")


def profile(workspace):
    return ("--profile", workspace.root / "profiles/slurm", "--retries", 2)


def short_run(workspace, *options):
    return ("snakemake", "run_13", *workspace.tiny, *profile(workspace), *options)


def scontrol(*arguments):
    subprocess.run(["scontrol", *arguments], check=True)


@pytest.fixture(scope="module")
def unbroken(make_workspace):
    local = make_workspace()
    local.run(*workflow(local, 2500), "--cores", 1)
    return read_run(local / RUN)


@pytest.mark.parametrize("fate", INTERRUPTIONS)
def test_an_interrupted_job_resumes_to_the_result_of_a_local_run(make_workspace, unbroken, fate):
    cluster = make_workspace()
    with cluster.background(*workflow(cluster, 2500), *profile(cluster)) as snakemake:
        cluster.wait_for_progress(RUN, snakemake)
        [job, memory, time_limit] = queue("--format=%i %m %l")
        subprocess.run(INTERRUPTIONS[fate](job), check=True)
        status = snakemake.wait(timeout=600)
    log = (cluster / "background.log").read_text()
    assert status == 0, log
    assert log.count(SUBMITTED) == 2
    assert f"mem_mb={memory.removesuffix('M')}," in log and time_limit != "UNLIMITED"

    first_report = re.search(
        r"(\d+)% done", (cluster / "results/quick/logs/run_13.log").read_text()
    )
    assert int(first_report[1]) >= 5, "the second job started over"
    resumed = read_run(cluster / RUN)
    assert resumed.n_collisions == unbroken.n_collisions
    for group in ("moonlet", "health", "last_state"):
        np.testing.assert_equal(getattr(resumed, group), getattr(unbroken, group))


def test_a_self_gravitating_open_box_runs_within_what_it_asks_for(workspace):
    ring = "self_gravity: true, azimuthal_edge: inflow, r_min_m: 4, box_x_m: 1560, box_y_m: 3900"
    changes = ("--config", f"overrides={{run_13: {{{ring}, duration_per_omega: 100}}}}")
    printed = workspace.run(*short_run(workspace), *changes)
    run, log = read_run(workspace / RUN), printed.stdout + printed.stderr
    assert log.count(SUBMITTED) == 1, "SLURM stopped the job"
    assert run.n_particles > 2000 and run.engine_details["engine_pair_interval_steps"] == 8
    with open(workspace / "results/quick/benchmarks/run_13.tsv") as file:
        [used] = csv.DictReader(file, delimiter="\t")
    asked_mb = int(re.search(r"mem_mb=(\d+)", log)[1])
    assert 0.1 * asked_mb < float(used["max_rss"]) < asked_mb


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


def test_an_unphysical_run_is_submitted_once(workspace):
    sinking = "overrides={run_17: {contact_rate_per_step: 0, sigma_g_cm2: 40}}"
    command = ("snakemake", "run_17", *workspace.tiny, *profile(workspace), "--config", sinking)
    log = workspace.run(*command, status=1).stderr
    assert log.count(SUBMITTED) == 1
    assert log.index("run_17: error: unphysical") < log.index("Exiting because")


def test_a_job_that_the_queue_has_forgotten_is_judged_by_its_file(workspace):
    settings = Path(os.environ["SLURM_CONF"])
    usual = settings.read_text()
    settings.write_text(f"{usual}MinJobAge=2\n")
    scontrol("reconfigure")
    try:
        with workspace.background(*short_run(workspace)) as snakemake:
            workspace.wait_for(lambda: queue("--states=RUNNING"), snakemake)
            snakemake.send_signal(signal.SIGSTOP)  # so that it cannot see the job end
            workspace.wait_for(lambda: not queue("--states=all"), snakemake)
            snakemake.send_signal(signal.SIGCONT)
            assert snakemake.wait(timeout=300) == 0
    finally:
        settings.write_text(usual)
        scontrol("reconfigure")
    assert (workspace / "background.log").read_text().count(SUBMITTED) == 1


def test_a_closed_partition_is_waited_for(workspace):
    log = workspace / "background.log"
    scontrol("update", "PartitionName=test", "State=DRAIN")
    with workspace.background(*short_run(workspace)) as snakemake:
        try:
            workspace.wait_for(lambda: "Waiting to submit it again" in log.read_text(), snakemake)
        finally:
            scontrol("update", "PartitionName=test", "State=UP")
        assert snakemake.wait(timeout=300) == 0
    assert "Trying to restart" not in log.read_text()


def test_a_submit_limit_is_waited_out(workspace):
    # Real limits need an accounting database, so this sbatch refuses while any job is queued.
    workspace.write(
        "bin/sbatch",
        f"""#!/bin/sh
        exec 9<"$0"; flock 9
        [ -z "$(squeue --noheader)" ] && exec {shutil.which("sbatch")} "$@"
        echo "sbatch: error: QOSMaxSubmitJobPerUserLimit" >&2; exit 1""",
    )
    (workspace / "bin/sbatch").chmod(0o755)
    workspace.environment["PATH"] = f"{workspace / 'bin'}:{os.environ['PATH']}"
    log = workspace.run("snakemake", "run_12", *short_run(workspace)[1:]).stderr
    assert log.count("for now (QOSMaxSubmitJobPerUserLimit)") == 1 and log.count(SUBMITTED) == 2


def test_a_job_that_no_node_can_take_stops_with_advice(workspace):
    command = short_run(workspace, "--set-resources", "run_13:mem_mb=100000")
    log = workspace.run(*command, status=1).stderr
    assert "sbatch refused the job" in log and "Check slurm_account" in log
    assert "Trying to restart" not in log


def test_a_killed_workflow_keeps_its_lock_while_its_jobs_live(workspace):
    with workspace.background(*workflow(workspace, 1_000_000), *profile(workspace)) as snakemake:
        workspace.wait_for_progress(RUN, snakemake, share=0)
    [job] = queue("--format=%i")
    again = (*workflow(workspace, 1_000_000), *profile(workspace))
    assert f"still has SLURM jobs ({job})" in workspace.run(*again, status=1).stderr
    subprocess.run(["scancel", job], check=True)
    while queue():
        time.sleep(0.2)
    assert "Removed the lock" in workspace.run(*again, "--dry-run").stderr


def test_each_run_is_a_job_and_the_cheap_rules_stay_local(workspace):
    log = workspace.run("snakemake", *workspace.tiny, *profile(workspace)).stderr
    assert log.count(SUBMITTED) == 17
    assert (workspace / "results/quick/scorecard.json").exists()
