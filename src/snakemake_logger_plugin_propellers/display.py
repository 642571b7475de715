"""A workflow's progress: one live line on a terminal, and a few plain lines anywhere else."""

import threading
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TextIO

from tqdm import tqdm

from propellers.pipeline.progress_file import read_progress
from propellers.terminal import duration_text

PLAIN_LINES = 5  # at most, over the whole workflow
REFRESH_SECONDS = 1.0


class Display:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._running: dict[int, tuple[str, Sequence[str]]] = {}  # each job's name and outputs
        self._done = self._total = 0
        self._began = time.monotonic()
        self._bar: Any = None
        self._ended = threading.Event()
        self._lock = threading.RLock()  # the live line is also redrawn by a thread of its own

    def write(self, text: str) -> None:
        with self._lock:
            if text:
                tqdm.write(text, file=self._stream)
                self._stream.flush()

    def begin(self, total: int) -> None:
        self._total, self._began = total, time.monotonic()
        if self._stream.isatty():
            self._bar = tqdm(
                total=total,
                file=self._stream,
                bar_format="{n} of {total} steps |{bar:20}| {elapsed}  {desc}",
                dynamic_ncols=True,
                leave=False,
            )
            threading.Thread(target=self._keep_refreshing, daemon=True).start()

    def job_started(self, job_id: int, name: str, outputs: Sequence[str]) -> None:
        with self._lock:
            self._running[job_id] = name, outputs
            self._refresh()

    def job_failed(self, job_id: int) -> None:
        with self._lock:
            self._running.pop(job_id, None)

    def job_finished(self, job_id: int) -> None:
        with self._lock:
            self._running.pop(job_id, None)
            self._done += 1
            if self._done == self._total:
                self.end()
            elif self._bar is not None:
                self._refresh()
            elif self._part(self._done) > self._part(self._done - 1):
                self._write_plain_line()

    def end(self) -> None:
        with self._lock:
            self._ended.set()
            if self._bar is not None:
                self._bar.close()
                self._bar = None

    def _write_plain_line(self) -> None:
        if (seconds := time.monotonic() - self._began) >= REFRESH_SECONDS:
            self.write(f"{self._done} of {self._total} steps done after {duration_text(seconds)}")

    def _part(self, done: int) -> int:
        return PLAIN_LINES * done // max(self._total, 1)

    def _keep_refreshing(self) -> None:
        while not self._ended.wait(REFRESH_SECONDS):
            self._refresh()

    def _refresh(self) -> None:
        with self._lock:
            if self._bar is not None:
                self._bar.n = self._done
                jobs = (_with_share(*job) for job in self._running.values())
                self._bar.set_description_str(", ".join(jobs))


def _with_share(name: str, outputs: Sequence[str]) -> str:
    """A simulation also says how far it has come."""
    progress = read_progress(Path(outputs[0])) if outputs else None
    if progress and progress.state == "compiling":
        return f"{name} (compiling)"
    if progress and progress.state == "running":
        return f"{name} ({progress.share:.0%})"
    return name
