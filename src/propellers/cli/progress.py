"""A run's progress: a bar on a terminal, lines in a log, and a file for `propellers status`."""

import json
import os
import socket
import sys
import time
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from tqdm import tqdm

from propellers.cli.messages import duration_text
from propellers.io.atomic import write_atomically

SUFFIX = ".progress"
FILE_SECONDS = 2.0
LOG_SECONDS = 30.0
SILENT_SECONDS = 300.0  # after so long without news, a run on another host counts as stopped


@dataclass
class Progress:
    state: str  # running, stopped or failed
    share: float
    seconds_left: float
    updated: float
    host: str
    pid: int

    def is_alive(self) -> bool:
        """A killed run cannot say that it has stopped, so look for its process."""
        if self.host != socket.gethostname():
            return time.time() - self.updated < SILENT_SECONDS
        try:
            with suppress(PermissionError):
                os.kill(self.pid, 0)
        except ProcessLookupError:
            return False
        return True


def progress_path(output: Path) -> Path:
    return output.with_name(f".{output.name}{SUFFIX}")


def read_progress(output: Path) -> Progress | None:
    try:
        progress = Progress(**json.loads(progress_path(output).read_bytes()))
    except (OSError, ValueError, TypeError):
        return None
    if progress.state == "running" and not progress.is_alive():
        progress.state = "stopped"
    return progress


class Reporter:
    """Call it with (steps done, steps in all) as a run goes, and close it at the end."""

    def __init__(self, output: Path, estimated_seconds: float) -> None:
        self._output = output
        self._estimated_seconds = estimated_seconds
        self._progress = Progress(
            "running", 0.0, estimated_seconds, 0.0, socket.gethostname(), os.getpid()
        )
        self._calls = 0
        self._origin = (0.0, 0.0)
        self._logged = 0.0
        self._bar = tqdm(
            desc=output.name,
            total=1.0,
            bar_format="{l_bar}{bar}| {elapsed}{postfix}",
            disable=not sys.stderr.isatty(),
        )
        self._save()

    def __call__(self, done: int, total: int) -> None:
        now, share = time.monotonic(), done / total
        # The pace is taken from the second call on, since the first chunk includes compiling.
        self._calls += 1
        if self._calls <= 2:
            self._origin = (now, share)
        since, start = self._origin
        pace = (now - since) / (share - start) if share > start else self._estimated_seconds
        self._progress.share, self._progress.seconds_left = share, pace * (1 - share)

        left = f"about {duration_text(self._progress.seconds_left)} left"
        self._bar.set_postfix_str(left, refresh=False)
        self._bar.update(share - self._bar.n)
        if self._bar.disable and (self._calls == 1 or now - self._logged >= LOG_SECONDS):
            self._logged = now
            self.notify(f"{self._output.name}: {share:.0%} done, {left}")
        if self._calls <= 2 or time.time() - self._progress.updated >= FILE_SECONDS:
            self._save()

    def notify(self, message: str) -> None:
        tqdm.write(message, file=sys.stderr)

    def close(self, state: str) -> None:
        self._bar.close()
        if state == "done":
            progress_path(self._output).unlink(missing_ok=True)
        else:
            self._progress.state = state
            self._save()

    def _save(self) -> None:
        self._progress.updated = time.time()
        content = json.dumps(asdict(self._progress)).encode()
        with suppress(OSError):  # a report is no reason to lose a run
            write_atomically(progress_path(self._output), content)
