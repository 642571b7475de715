"""Who is at work in a folder. The operating system keeps count, so the killed drop out."""

import fcntl
import os
from contextlib import suppress
from pathlib import Path
from typing import Literal

SCRATCH = Path(".snakemake/propellers")
Role = Literal["workflow", "simulation"]


def hold(role: Role) -> None:
    """Count this process as one at work in the working directory, until it ends."""
    with suppress(OSError):
        fcntl.flock(_open(role), fcntl.LOCK_SH)


def is_held(role: Role) -> bool:
    """Whether any process holds the folder. True where the file system has no locks to tell by."""
    descriptor = _open(role)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return True
    finally:
        os.close(descriptor)
    return False


def _open(role: Role) -> int:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    return os.open(SCRATCH / f"{role}.lock", os.O_RDWR | os.O_CREAT, 0o666)
