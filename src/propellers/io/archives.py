"""NumPy archives in which a change of any byte is noticed.

A zip file has a checksum for each member, but none for its directory, where one changed byte can
hide a member. So the file's comment, at its very end, holds a checksum of all that precedes it.
"""

import os
import struct
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

_CHECKSUM = b"crc32 %08x"
_CHECKSUM_BYTES = len(_CHECKSUM % 0)
_BLOCK_BYTES = 2**20
# The end of a zip file: the number of members, the directory's size and place, the comment's size.
_ENDING = struct.Struct("<HIIH")


class DamagedArchiveError(Exception):
    """The file cannot be read back as it was written."""


def write_archive(path: Path, arrays: Mapping[str, Any]) -> None:
    """Write a file that `numpy.load` opens."""
    with path.open("wb+") as file:
        np.savez(file, **arrays)
        file.seek(-2, os.SEEK_END)
        file.write(struct.pack("<H", _CHECKSUM_BYTES))
        file.write(_checksum(file, file.tell()))


def read_archive(path: Path) -> tuple[dict[str, np.ndarray], bool]:
    """The arrays, and whether the file ends in our checksum, which plain `numpy.savez` omits."""
    with path.open("rb") as file:
        try:
            size = file.seek(0, os.SEEK_END)
            has_checksum = _checksum(file, size - _CHECKSUM_BYTES) == file.read()
            if not has_checksum:
                _check_members(file)
            file.seek(0)
            with np.load(file) as archive:
                return dict(archive), has_checksum
        except MemoryError:
            raise
        except Exception as error:  # zipfile answers damage with a dozen kinds of error
            raise DamagedArchiveError(path) from error


def _checksum(file: BinaryIO, n_bytes: int) -> bytes:
    """Of the file's first bytes. It leaves the file just after them."""
    file.seek(0)
    checksum = 0
    for start in range(0, n_bytes, _BLOCK_BYTES):
        checksum = zlib.crc32(file.read(min(_BLOCK_BYTES, n_bytes - start)), checksum)
    return _CHECKSUM % checksum


def _check_members(file: BinaryIO) -> None:
    file.seek(-_ENDING.size, os.SEEK_END)
    n_members, *_, comment_bytes = _ENDING.unpack(file.read())
    with zipfile.ZipFile(file) as archive:
        if comment_bytes or len(set(archive.namelist())) != n_members or archive.testzip():
            raise zipfile.BadZipFile("a member is hidden or changed")
