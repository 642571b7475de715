"""The estimates that schedule jobs and warn users."""

from propellers.config.load import load_settings
from propellers.pipeline.messages import cost_notice
from propellers.ring import cost


def test_threads_go_only_to_a_run_that_would_outlast_the_rest(workspace):
    runs = {run: each.parameters for run, each in load_settings().runs.items()}
    alone = cost.wall_seconds(runs[11])
    assert cost.threads_among(runs[11], alone, cores=4) == 4
    assert cost.threads_among(runs[11], 10 * alone, cores=4) == 1
    assert cost.threads_among(runs[12], cost.wall_seconds(runs[12]), cores=4) == 1


def test_only_a_long_job_is_told_about_quick(workspace):
    runs = load_settings(overrides={"engine": "rebound"}).runs
    assert "`quick`" in cost_notice(dict.fromkeys(runs.values(), 1), cores=2)
    short = cost_notice({load_settings().runs[12]: 1}, cores=2)
    assert "Estimated cost of 1 simulation:" in short and "quick" not in short


def test_a_long_job_that_is_already_reduced_is_not_told_about_quick(workspace):
    runs = load_settings(overrides={"engine": "rebound", "preset": "quick"}).runs
    notice = cost_notice(dict.fromkeys(runs.values(), 1), cores=2)
    assert "propellers status" in notice and "quick" not in notice
