"""From the bytes of a file to lines of text."""

import gzip
import re
import zlib
from pathlib import Path

from charset_normalizer import from_bytes

from propellers.errors import InputError
from propellers.io.tables import limits

_GZIP_MARK = b"\x1f\x8b"
_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252"]
_UNMARKED_UTF_16 = ["utf_16_le", "utf_16_be"]
_RANK = {"utf_8": 0, "utf_32": 1, "utf_16": 2, "cp1252": 3}
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f]")
# Zero-width marks, and the one with which DOS ends a file.
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\x1a]")


def read_bytes(path: Path) -> bytes:
    """The content of a file, unpacked if it is gzipped."""
    try:
        with path.open("rb") as file:
            source = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == _GZIP_MARK else file
            data = source.read(limits.MAX_FILE_BYTES + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path}: a damaged or truncated gzip file") from error
    except OSError as error:
        raise InputError(f"{path}: {(error.strerror or 'cannot be read').lower()}") from error
    limits.check_bytes(str(path), len(data))
    return data


def decode(path: str, data: bytes) -> str:
    """The text of a file in any common encoding."""
    # A table in UTF-16 is full of NULs. Other text with a stray one would read as Chinese.
    encodings = _ENCODINGS + _UNMARKED_UTF_16 * (10 * data.count(0) > len(data))
    # The library judges by how much a text looks like prose, so tables need our own order.
    matches = from_bytes(data, cp_isolation=encodings, threshold=100, preemptive_behaviour=False)
    for match in sorted(matches, key=lambda each: _RANK.get(each.encoding, len(_RANK))):
        if not _CONTROL_CHARACTER.search(text := _INVISIBLE.sub("", str(match))):
            return text
    if b"\0" in data:
        raise InputError(f"{path}: holds NUL bytes, so it is a binary file, or damaged text")
    raise InputError(f"{path}: a binary file, or text that is not UTF-8, UTF-16 or Windows-1252")


def decode_lines(path: str, data: bytes) -> list[str]:
    """The lines of a text table, with any line ending."""
    lines = re.split("\r+\n|\n|\r", decode(path, data))
    if not any(map(str.strip, lines)):
        raise InputError(f"{path}: the file is empty")
    return lines
