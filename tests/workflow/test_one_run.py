"""The workflow on a single run or series: killed, lengthened, replaced, under a later Snakemake."""

import os
import shutil
import signal
import subprocess

import numpy as np
import pytest

from propellers.config import load_settings
from propellers.pipeline.progress_file import read_progress
from propellers.pipeline.stored import open_store
from propellers.ring.run import simulate
from propellers.ring.runfile import read_run

RUN = "results/paper/runs/run_12.h5"
COMMAND = ("regenerate", "run_12", "--preset", "paper", "--cores", 1)

# A later Snakemake, which has renamed all that quoting.smk and cluster.smk wrap.
RENAMED_SNAKEMAKE = """
import snakemake.cli, snakemake.script, snakemake_executor_plugin_slurm as slurm
from snakemake_interface_executor_plugins import utils
from snakemake_interface_executor_plugins.executors import real
del snakemake.script.ScriptBase._execute_cmd, real.RealExecutor
del utils.format_cli_value, utils.is_quoted, slurm.Executor.check_active_jobs
snakemake.cli.main()
"""

# As on Apple silicon without Rosetta. The solver is called only when jobs compete for cores.
BROKEN_SOLVER = """
import errno, pulp, snakemake.cli
def fail(*_):
    raise OSError(errno.ENOEXEC, "Bad CPU type in executable")
pulp.LpProblem.solve = fail
snakemake.cli.main()
"""


def snakemake_with(workspace, program, *arguments):
    command = [workspace.python, "-c", program, "--snakefile", workspace.root / "Snakefile"]
    result = subprocess.run([*command, *arguments], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result


def configure(workspace, duration):
    changes = f"{{box_y_m: 1750, duration_per_omega: {duration}}}"
    text = f"outputs: {{final_state: true}}\noverrides: {{run_12: {changes}}}"
    workspace.write("config/config.yaml", text)


def test_a_run_that_the_release_made_is_not_made_again(workspace):
    (workspace / RUN).parent.mkdir(parents=True)
    shutil.copyfile(open_store().checked_path(load_settings().runs[12]), workspace / RUN)
    log = workspace.run("snakemake", RUN, "--cores", 1).stderr
    assert "Nothing to be done" in log


def test_a_data_file_that_is_replaced_by_an_older_one_is_read_again(workspace):
    def write_series(scale):
        rows = [f"{8842 * index},{scale * (index % 7)},1e-6" for index in range(40)]
        workspace.write("mine.csv", "\n".join(["time_s,longitude_deg,error_deg", *rows]))
        os.utime(workspace / "mine.csv", (0, 0))

    workspace.write("config/config.yaml", "series: {mine: {file: mine.csv}}")
    command = ("snakemake", "results/paper/series/mine/data.h5", "--cores", 1)
    write_series(1e-5)
    workspace.run(*command)
    write_series(2e-5)
    assert "rule own_series" in workspace.run(*command, "--dry-run").stdout


@pytest.mark.slow
def test_a_longer_duration_goes_on_from_the_final_state(workspace):
    configure(workspace, 3)
    workspace.run(*COMMAND)
    configure(workspace, 6)
    workspace.run(*COMMAND)
    assert "from its final state" in (workspace / "results/paper/logs/run_12.log").read_text()
    assert [path.name for path in (workspace / RUN).parent.iterdir()] == ["run_12.h5"]
    unbroken = simulate(load_settings().runs[12].parameters, workspace / "unbroken.h5")
    np.testing.assert_equal(read_run(RUN).moonlet, unbroken.moonlet)


@pytest.mark.slow
def test_a_killed_workflow_goes_on_once_nothing_holds_its_folder(workspace):
    configure(workspace, 1_000_000)
    with workspace.background(*COMMAND) as snakemake:
        workspace.wait_for_progress(RUN, snakemake, share=0)
        simulation = read_progress(workspace / RUN).pid
        try:
            assert "cannot be locked" in workspace.run(*COMMAND, status=1).stderr
            snakemake.kill()
            snakemake.wait()
            assert "still has simulations" in workspace.run(*COMMAND, status=1).stderr
        finally:
            os.kill(simulation, signal.SIGKILL)
    configure(workspace, 2)
    workspace.write(RUN, "Snakemake takes this for an incomplete file.")
    assert "Removed the lock" in workspace.run("snakemake", "run_12", "--cores", 1).stderr
    assert read_run(RUN).parameters.duration_per_omega == 2


def test_the_brief_log_names_the_results_and_keeps_the_rest_in_a_file(workspace):
    log = workspace.run("regenerate", "simulations").stderr
    assert len(log.splitlines()) < 20 and "localrule" not in log and "SYNTHETIC" not in log
    [file] = (workspace / ".snakemake/log").iterdir()
    assert file.name in log and "17 of the 17 runs are stored" in log and "  runs/  " in log
    whole = file.read_text()
    assert "localrule run_12" in whole and "17 of the 17 runs are stored" in whole


@pytest.mark.slow
def test_the_brief_log_gives_a_failures_cause_and_a_summary_without_work(workspace):
    workspace.write("short.csv", "time_s,longitude_deg,error_deg\n1,2,3\n")
    workspace.write("config/config.yaml", "series: {mine: {file: short.csv}}")
    log = workspace.run("regenerate", "results/stored/series/mine/fit.h5", status=1).stderr
    assert log.count("fit_series: error: short.csv: too few points") == 1
    assert len(log.splitlines()) < 10
    log = workspace.run("regenerate", "results/stored/series/mine/data.h5").stderr
    assert "Nothing to be done" in log and "The results are in" in log


@pytest.mark.slow
def test_ctrl_c_saves_the_run_and_says_so_briefly(workspace):
    configure(workspace, 1_000_000)
    with workspace.background(*COMMAND) as snakemake:
        workspace.wait_for_progress(RUN, snakemake, share=0)
        os.killpg(snakemake.pid, signal.SIGINT)
        assert snakemake.wait(timeout=120) == 1
    log = (workspace / "background.log").read_text()
    assert "The same command goes on" in log and len(log.splitlines()) < 12
    assert "interrupted and saved" in (workspace / "results/paper/logs/run_12.log").read_text()


def test_the_workflow_loads_if_snakemake_renames_what_it_wraps(workspace):
    assert "run_12" in snakemake_with(workspace, RENAMED_SNAKEMAKE, "--list-rules").stdout


def test_no_solver_is_needed_and_the_longer_run_starts_first(workspace):
    arguments = ("run_12", "run_13", "--cores", "1", "--config", "preset=stored")
    log = snakemake_with(workspace, BROKEN_SOLVER, *arguments).stderr
    assert log.index("rule run_13:") < log.index("rule run_12:")
