"""Scripts take turns in one interpreter, and a failure stays with its own script."""

import os
import shutil
import signal

import pytest

from propellers.pipeline.failures import lasting_cause
from propellers.pipeline.interpreters import Interpreters

PROCESS_ID = "import os; print(os.getpid())"


@pytest.fixture
def run(tmp_path):
    interpreters, script, log = Interpreters(), tmp_path / "script.py", tmp_path / "log"

    def run(source):
        script.write_text(source)
        return interpreters.run(script, log), log.read_text()

    yield run
    interpreters.close()


def test_scripts_share_a_process_but_not_their_names_or_logs(run):
    assert run(f"name = 1; {PROCESS_ID}") == run(f"assert 'name' not in dir(); {PROCESS_ID}")
    assert run("import os; print(os.environ['OMP_NUM_THREADS'])") == (0, "1\n")


def test_a_failure_gives_its_status_and_cause_and_spares_the_next_script(run, tmp_path):
    assert run("1 / 0")[0] == 1
    assert "ZeroDivisionError" in lasting_cause(tmp_path / "log")
    assert run("raise SystemExit(2)") == (2, "")
    assert run("raise KeyboardInterrupt") == (130, "")
    assert run("import os; os.kill(os.getpid(), 9)")[0] == -signal.SIGKILL
    assert run("print('fine')") == (0, "fine\n")


def test_an_interpreter_that_died_while_idle_is_replaced(run):
    first = int(run(PROCESS_ID)[1])
    os.kill(first, signal.SIGKILL)
    os.waitid(os.P_PID, first, os.WEXITED | os.WNOWAIT)
    status, second = run(PROCESS_ID)
    assert status == 0 and int(second) != first


def test_an_interpreter_that_cannot_start_gives_its_status_and_an_empty_log(run, monkeypatch):
    monkeypatch.setattr("sys.executable", shutil.which("false"))
    assert run(PROCESS_ID) == (1, "")
