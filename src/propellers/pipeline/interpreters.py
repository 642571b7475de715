"""Python processes that run one script after another, so that libraries are imported only once.

Importing SciPy, Matplotlib and numba takes longer than most analyses and figures do.
"""

import gc
import json
import os
import runpy
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from queue import Empty, Full, LifoQueue

MAX_IDLE = 4  # each holds a few hundred MB, perhaps through hours of simulations
# As Snakemake sets them for a job with one thread. The last bits of a result can depend on them.
_ONE_THREAD = dict.fromkeys(
    (
        "OMP_NUM_THREADS",
        "OPENBLAS_NUM_THREADS",
        "MKL_NUM_THREADS",
        "VECLIB_MAXIMUM_THREADS",
    ),
    "1",
)


class Interpreters:
    """Any number of threads may call `run`. Each gets an idle interpreter, or a new one."""

    def __init__(self) -> None:
        self._idle: LifoQueue[subprocess.Popen[str]] = LifoQueue(MAX_IDLE)

    def run(self, script: Path, log: Path) -> int:
        """Run a script with its output in `log`, and return its exit status."""
        log.write_bytes(b"")  # the interpreter may die before it opens the log
        process = self._take()
        assert process.stdin and process.stdout
        with suppress(BrokenPipeError):
            print(json.dumps([str(script), str(log)]), file=process.stdin, flush=True)
        if not process.stdout.readline():  # a script that fails takes its interpreter with it
            return _stop(process)
        try:
            self._idle.put_nowait(process)
        except Full:
            _stop(process)
        return 0

    def close(self) -> None:
        while not self._idle.empty():
            _stop(self._idle.get())

    def _take(self) -> subprocess.Popen[str]:
        with suppress(Empty):
            while (process := self._idle.get_nowait()).poll() is not None:
                _stop(process)
            return process
        return subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD,
            text=True,
        )


def _stop(process: subprocess.Popen[str]) -> int:
    process.communicate()  # which closes its input
    return process.returncode


def _serve() -> None:
    """Run the script that each line of the input names, and answer with a line if it succeeds."""
    requests, answers = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    search_path = list(sys.path)
    gc.set_threshold(100_000)  # at the usual 700, the collector keeps walking over the libraries
    for request in requests:
        script, log = json.loads(request)
        with open(log, "wb") as file:
            os.dup2(file.fileno(), 1)
            os.dup2(file.fileno(), 2)
        sys.path[:] = search_path
        runpy.run_path(script, run_name="__main__")
        sys.stdout.flush()
        with suppress(BrokenPipeError):  # the workflow was killed
            print("done", file=answers, flush=True)
    os._exit(0)  # unloading the libraries would take most of a second


if __name__ == "__main__":
    try:
        _serve()
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
