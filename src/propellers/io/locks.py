"""Locks on files. The operating system holds them, so a killed process leaves none behind."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from propellers.errors import InputError


class LockedError(InputError):
    """Another process holds the lock."""


@contextmanager
def exclusive_lock(path: Path, *, wait: bool) -> Iterator[None]:
    """Keep others who ask for the same lock away from `path`, by way of a hidden file beside it.

    Some cluster file systems have no locks. There the block runs unguarded.
    """
    marker = path.with_name(f".{path.name}.lock")
    marker.parent.mkdir(parents=True, exist_ok=True)
    while True:
        with marker.open("ab") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise LockedError(f"{path}: another run is writing this file") from None
            except OSError:
                pass
            if not _still_names(marker, file.fileno()):
                continue  # the last holder removed it, and a newcomer may have locked a new one
            try:
                yield
            finally:
                with suppress(OSError):
                    marker.unlink()
            return


def _still_names(path: Path, descriptor: int) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(descriptor))
    except OSError:
        return False
