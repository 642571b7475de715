"""Where the compiled kernels are kept."""

import os
import stat
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path


@cache
def cache_folder() -> Path | None:
    """The first folder that can be written, or None, and then each process compiles for itself."""
    for folder, must_be_private in _candidates():
        with suppress(OSError):
            folder.mkdir(mode=0o700 if must_be_private else 0o777, parents=True, exist_ok=True)
            if not must_be_private or _is_private(folder):
                tempfile.TemporaryFile(dir=folder).close()
                return folder.absolute()
    return None


def _candidates() -> Iterator[tuple[Path, bool]]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "propellers"), False
    users_cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    if users_cache.is_absolute():  # "~" stays as it is for a user who has no home
        yield users_cache / "propellers/kernels", False
    # What is kept gets executed, so it must not come from others who can write in these places.
    yield Path(f".snakemake/kernels-{os.getuid()}"), True
    with suppress(OSError):
        yield Path(tempfile.gettempdir(), f"propellers-kernels-{os.getuid()}"), True


def _is_private(folder: Path) -> bool:
    status = folder.lstat()
    others_write = status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
    return stat.S_ISDIR(status.st_mode) and status.st_uid == os.getuid() and not others_write
