"""What is worth another try, on a cluster."""

import pytest

from propellers.pipeline import slurm
from propellers.pipeline.failures import lasting_cause

POLICY = (
    "Batch job submission failed: Job violates accounting/QOS policy "
    "(job submit limit, user's size and/or time limits)"
)


@pytest.mark.parametrize(
    ("log", "cause"),
    [
        ("5% done\nerror: unphysical run\n", "error: unphysical run"),
        ("Traceback (most recent call last):\n  ...\nKeyError: 1\n", "error: KeyError: 1"),
        ("5% done\nrun.h5: interrupted and saved; the same command resumes it\n", ""),
        ("5% done\n", ""),
    ],
)
def test_only_a_runs_own_error_lasts(tmp_path, log, cause):
    path = tmp_path / "run.log"
    assert lasting_cause(path) == ""
    path.write_text(log)
    assert lasting_cause(path).partition(" (see")[0] == cause
    assert lasting_cause(path, since=path.stat().st_mtime + 1) == ""


def test_a_job_is_dropped_if_preempted_or_absent_twice():
    watch, jobs = slurm.QueueWatch(), ["1", "2", "3"]
    assert watch.dropped(jobs, {"1": "RUNNING", "2": "PREEMPTED"}) == {"2": "was preempted"}
    assert watch.dropped(jobs, None) == {}
    assert watch.dropped(jobs, {"2": "PENDING"}) == {"3": "left the queue"}


@pytest.mark.parametrize(
    ("reason", "waits"),
    [
        (f"QOSMaxSubmitJobPerUserLimit; {POLICY}", True),
        (POLICY, True),
        ("Unable to contact slurm controller (connect failure)", True),
        (f"QOSMaxWallDurationPerJobLimit; {POLICY}", False),
        ("Invalid account or account/partition combination specified", False),
        ("Requested node configuration is not available", False),
    ],
)
def test_only_a_passing_refusal_is_waited_out(reason, waits):
    assert bool(slurm.QueueWatch().wait_after_refusal("run_01", reason)) == waits
    assert ("--jobs" in slurm.refusal_advice(reason)) == waits


def test_waiting_ends_once_no_job_of_ours_can_make_room(monkeypatch):
    watch, now = slurm.QueueWatch(), [1000.0]
    monkeypatch.setattr(slurm.time, "monotonic", lambda: now[0])
    for _ in range(20):
        watch.dropped(["1"], {"1": "RUNNING"})
        now[0] += watch.wait_after_refusal("run_01", POLICY)
    now[0] += slurm.PATIENCE_SECONDS
    assert watch.wait_after_refusal("run_01", POLICY) is None
