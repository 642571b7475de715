"""The hidden file beside a run's output that says how far the run has come."""

import json
import os
import socket
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

SUFFIX = ".progress"
SILENT_SECONDS = 300.0  # after so long without news, a run on another host counts as stopped


@dataclass
class Progress:
    state: str  # compiling, running, stopped or failed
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
    if progress.state in ("compiling", "running") and not progress.is_alive():
        progress.state = "stopped"
    return progress
