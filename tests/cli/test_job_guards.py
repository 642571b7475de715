"""What keeps a run from losing work, or from ending without a word."""

import errno
import os
import resource
import signal
import subprocess
import sys

import pytest

from propellers.cli.job import run_to_file
from propellers.cli.progress import Reporter
from propellers.config.load import load_settings
from propellers.errors import InputError
from propellers.io.atomic import write_atomically
from propellers.io.hdf5 import create_hdf5
from propellers.io.locks import LockedError, exclusive_lock
from propellers.pipeline.progress_file import progress_path, read_progress
from propellers.ring import memory
from propellers.ring.spec import RunParameters

BRIEF = RunParameters(
    run=1,
    moonlet_radius_m=40.0,
    surface_density_kg_m2=400.0,
    bulk_density_kg_m3=400.0,
    r_min_m=3.0,
    r_max_m=8.0,
    size_index=3.0,
    box_x_m=400.0,
    box_y_m=800.0,
    box_z_m=400.0,
    duration_per_omega=2.0,
    burn_in_per_omega=1.0,
)
HOLDER = """
import sys, pathlib
from propellers.io.locks import exclusive_lock
with exclusive_lock(pathlib.Path(sys.argv[1]), wait=False):
    print(flush=True)
    input()
"""


def run(parameters, output, **options):
    run_to_file(parameters, output, reduced="", threads=1, checkpoint_seconds=60, **options)


def test_a_second_copy_is_refused_until_the_first_is_killed(tmp_path):
    output = tmp_path / "run.h5"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLDER, output], **pipes) as first:
        first.stdout.readline()
        Reporter(output, 1.0)
        progress = progress_path(output).read_bytes()
        with pytest.raises(InputError, match=r"run.h5: another run is already .* \(process \d+"):
            run(BRIEF, output)
        assert progress_path(output).read_bytes() == progress
        first.kill()
    run(BRIEF, output)
    assert list(tmp_path.iterdir()) == [output]


def test_a_refused_copy_leaves_the_lock_in_force(tmp_path):
    with exclusive_lock(tmp_path / "file", wait=False):
        for _ in range(2):
            with pytest.raises(LockedError), exclusive_lock(tmp_path / "file", wait=False):
                pass


def test_a_file_system_without_locks_stops_nothing(tmp_path, monkeypatch):
    def unsupported(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr("fcntl.flock", unsupported)
    run(BRIEF, tmp_path / "run.h5")
    assert list(tmp_path.iterdir()) == [tmp_path / "run.h5"]


@pytest.mark.parametrize("kind", ["bytes", "hdf5"])
def test_a_full_disk_names_the_path(tmp_path, kind):
    path, limits = tmp_path / "result", resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(OSError) as failure:
            if kind == "bytes":
                write_atomically(path, bytes(1000))
            else:
                with create_hdf5(path, "a test"):
                    pass
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (failure.value.filename, failure.value.errno) == (str(path), errno.EFBIG)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("variables", "own_groups", "files", "source"),
    [
        ({"SLURM_MEM_PER_NODE": "400"}, "", {}, "SLURM job was given 0.42 GB"),
        ({"SLURM_MEM_PER_CPU": "100", "SLURM_CPUS_ON_NODE": "4"}, "", {}, "was given 0.42 GB"),
        ({}, "0::/a/b", {"a/b/memory.max": "max", "a/memory.max": "400000000"}, "use 0.40 GB"),
        ({}, "4:memory:/a", {"memory/memory.limit_in_bytes": "400000000\n"}, "use 0.40 GB"),
    ],
    ids=["slurm_node", "slurm_cpu", "cgroup_2", "cgroup_1"],
)
def test_a_row_too_large_for_the_memory(
    tmp_path, monkeypatch, variables, own_groups, files, source
):
    for name, text in {**files, "own": own_groups}.items():
        write_atomically(tmp_path / name, text.encode())
    monkeypatch.setattr(memory, "_OWN_CGROUPS", tmp_path / "own")
    monkeypatch.setattr(memory, "_CGROUP_ROOT", tmp_path)
    monkeypatch.setenv("SLURM_MEM_PER_NODE", "0")  # all of it
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    memory.check_memory(BRIEF)
    rows = [each.parameters for each in load_settings().runs.values()]
    largest = max(rows, key=lambda row: row.expected_particles)
    with pytest.raises(InputError, match=f"run.h5: needs about .* GB of memory .*{source}"):
        run(largest, tmp_path / "out/run.h5")
    assert not (tmp_path / "out").exists()


def test_no_time_left_is_shown_before_the_compiler_is_done(tmp_path, capsys):
    output = tmp_path / "run.h5"
    reporter = Reporter(output, 40.0)
    reporter(0, 100)
    reporter.compiling()
    reporter.compiling()
    [line] = capsys.readouterr().err.splitlines()
    assert line.startswith("run.h5: compiling") and read_progress(output).state == "compiling"
    reporter(25, 100)
    assert capsys.readouterr().err == "run.h5: 25% done, about 30 s left\n"
    assert read_progress(output).state == "running"


def test_a_first_run_says_compiling_and_answers_ctrl_c(workspace):
    workspace.environment["NUMBA_CACHE_DIR"] = str(workspace / "empty")
    with workspace.background("propellers", "simulate", "--run", 12, "-o", "run.h5") as process:

        def compiling():
            progress = read_progress(workspace / "run.h5")
            return progress and progress.state == "compiling"

        workspace.wait_for(compiling, process)
        os.kill(process.pid, signal.SIGINT)
        assert process.wait() == 130
    log = (workspace / "background.log").read_text()
    assert "interrupted while compiling" in log and "% done" not in log
    assert read_progress(workspace / "run.h5").state == "stopped"
