"""A run's progress: a bar on a terminal, lines in a log, and a file for `propellers status`."""

import json
import os
import socket
import sys
import threading
import time
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from tqdm import tqdm

from propellers.io.atomic import write_atomically
from propellers.pipeline.progress_file import Progress, progress_path
from propellers.terminal import duration_text

FILE_SECONDS = 2.0
LOG_SECONDS = 30.0
COMPILING = "compiling for this processor, which can take a few minutes; later runs skip this"


class Reporter:
    """Call it with (steps done, steps in all) as a run goes, and close it at the end."""

    def __init__(self, output: Path, estimated_seconds: float) -> None:
        self.simulated_seconds = 0.0  # without starting up and compiling
        self._output = output
        self._estimated_seconds = estimated_seconds
        self._progress = Progress("running", 0.0, 0.0, 0.0, socket.gethostname(), os.getpid())
        self._simulated_share = 0.0
        self._called: float | None = None
        self._logged: float | None = None
        self._said_compiling = False
        self._lock = threading.RLock()  # `compiling` is called from another thread
        self._bar = tqdm(
            desc=output.name,
            total=1.0,
            bar_format="{l_bar}{bar}| {elapsed}{postfix}",
            disable=not sys.stderr.isatty(),
        )
        self._save()

    def __call__(self, done: int, total: int) -> None:
        with self._lock:
            now, share, progress = time.monotonic(), done / total, self._progress
            before, self._called = self._called, now
            gained, progress.share = share - progress.share, share
            if before is None:  # no step has been taken, and more may have to be compiled
                self._save()
                return
            news = progress.state == "compiling" or self._logged is None
            if progress.state == "running":
                self.simulated_seconds += now - before
                self._simulated_share += gained
            pace = self._estimated_seconds
            if self._simulated_share > 0:
                pace = self.simulated_seconds / self._simulated_share
            progress.state, progress.seconds_left = "running", pace * (1 - share)
            self._show(now)
            if news or time.time() - progress.updated >= FILE_SECONDS:
                self._save()

    def compiling(self) -> None:
        """Show that kernels are being compiled, until the next report of steps."""
        with self._lock:
            progress = self._progress
            if not self._said_compiling:
                self._said_compiling = True
                self.notify(f"{self._output.name}: {COMPILING}")
            if progress.state != "compiling" or time.time() - progress.updated >= FILE_SECONDS:
                progress.state, progress.seconds_left = "compiling", 0.0
                self._bar.set_postfix_str("compiling")
                self._save()

    def notify(self, message: str) -> None:
        tqdm.write(message, file=sys.stderr)

    def close(self, state: str) -> None:
        with self._lock:
            self._bar.close()
            if state == "done":
                progress_path(self._output).unlink(missing_ok=True)
            else:
                self._progress.state = state
                self._save()

    def _show(self, now: float) -> None:
        share = self._progress.share
        left = f"about {duration_text(self._progress.seconds_left)} left"
        self._bar.set_postfix_str(left, refresh=False)
        self._bar.update(share - self._bar.n)
        if self._logged is None or now - self._logged >= LOG_SECONDS:
            self._logged = now
            if self._bar.disable:
                self.notify(f"{self._output.name}: {share:.0%} done, {left}")

    def _save(self) -> None:
        self._progress.updated = time.time()
        content = json.dumps(asdict(self._progress)).encode()
        with suppress(OSError):  # a report is no reason to lose a run
            write_atomically(progress_path(self._output), content)
