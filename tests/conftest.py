"""Shared fixtures: a scratch directory in which the real commands run as a user runs them."""

import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

ROOT = Path(__file__).parents[1]
TIMEOUT_SECONDS = 1500
AWKWARD_NAME = 'it\'s a "$HOME" folder'


class Workspace:
    """A working directory, with the project in `root`."""

    tiny = ("--configfile", ROOT / "tests/workflow/tiny.yaml")

    def __init__(self, path, root=ROOT):
        path.mkdir(parents=True, exist_ok=True)
        self.path = path
        self.root = root
        self.environment = dict(os.environ)
        self.python = sys.executable

    def __truediv__(self, name):
        return self.path / name

    def write(self, name, text):
        (self / name).parent.mkdir(parents=True, exist_ok=True)
        (self / name).write_text(text)

    def edit(self, name, old, new):
        """Change a file, starting from the project's copy if there is none here."""
        text = (self / name if (self / name).exists() else self.root / name).read_text()
        assert old in text
        self.write(name, text.replace(old, new))

    def copy_to(self, path):
        """The same files with the same dates, Snakemake's records included."""
        shutil.copytree(self.path, path, symlinks=True, ignore=shutil.ignore_patterns("cache"))
        return Workspace(path, self.root)

    def command(self, program, *arguments):
        start = {
            "snakemake": ["-m", "snakemake", "--snakefile", self.root / "Snakefile"],
            "propellers": ["-m", "propellers.cli"],
            "regenerate": ["-c", "from propellers.cli.regenerate import main; main()"],
        }[program]
        return [str(part) for part in (self.python, *start, *arguments)]

    def run(self, *command, status=0):
        result = subprocess.run(
            self.command(*command),
            cwd=self.path,
            env=self.environment,
            capture_output=True,
            text=True,
            timeout=TIMEOUT_SECONDS,
        )
        assert result.returncode == status, result.stdout + result.stderr
        return result

    def refusal(self, *command):
        """The one line that a refused command prints, after Snakemake's names for its files."""
        lines = self.run(*command, status=2).stderr.splitlines()
        [line] = [each for each in lines if not each.startswith(("Using workflow", "Config file"))]
        return line

    @contextmanager
    def background(self, *command):
        """Yield the running command, whose output goes to background.log."""
        with (self / "background.log").open("w") as log:
            process = subprocess.Popen(
                self.command(*command),
                cwd=self.path,
                env=self.environment,
                stdout=log,
                stderr=log,
                start_new_session=True,
                # A shell starts its own background jobs deaf to Ctrl-C.
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )
        try:
            yield process
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()

    def wait_for(self, condition, process):
        deadline = time.monotonic() + TIMEOUT_SECONDS
        while not condition():
            alive = process.poll() is None and time.monotonic() < deadline
            assert alive, (self / "background.log").read_text()
            time.sleep(0.05)

    def wait_for_progress(self, output, process, share=0.05):
        from propellers.pipeline.progress_file import read_progress

        def under_way():
            progress = read_progress(self / output)
            return progress and progress.state == "running" and progress.share > share

        self.wait_for(under_way, process)


@pytest.fixture(scope="session")
def make_workspace(tmp_path_factory):
    """The directory and the interpreter have paths that would break an unquoted command."""
    environment = tmp_path_factory.mktemp("python") / AWKWARD_NAME
    environment.symlink_to(sys.prefix)

    def make():
        workspace = Workspace(tmp_path_factory.mktemp("work") / AWKWARD_NAME)
        workspace.python = environment / Path(sys.executable).relative_to(sys.prefix)
        return workspace

    return make


@pytest.fixture
def workspace(make_workspace, monkeypatch):
    workspace = make_workspace()
    monkeypatch.chdir(workspace.path)
    return workspace
