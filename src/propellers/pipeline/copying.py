"""Copying a stored run into the results. The workflow's own process does it, in milliseconds."""

from pathlib import Path

from propellers.errors import InputError
from propellers.io.atomic import write_atomically
from propellers.io.locks import LockedError, exclusive_lock
from propellers.pipeline.stored import Store
from propellers.terminal import error_line


def copy_stored_run(store: Store, name: str, output: Path, log: Path) -> None:
    """Write the stored run `name` to `output`, and the outcome to `log`."""
    try:
        _copy(store, name, output)
    except (InputError, OSError) as error:
        log.write_text(f"{error_line(error)}\n", encoding="utf-8")
        raise
    log.write_text(f"Copied the stored {name}; its checksum is right.\n", encoding="utf-8")


def _copy(store: Store, name: str, output: Path) -> None:
    try:
        with exclusive_lock(output, wait=False):
            write_atomically(output, store.read(name))
    except LockedError:
        raise InputError(
            f"{output}: another run is already writing this file; wait for it, or stop it"
        ) from None
