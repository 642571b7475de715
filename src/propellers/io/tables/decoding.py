"""From the bytes of a file to lines of text."""

import codecs
import gzip
import re
import zlib
from pathlib import Path

from propellers.errors import InputError
from propellers.io.tables import limits

_GZIP_MARK = b"\x1f\x8b"
_UNREAD_FORMATS = {
    b"\xd0\xcf\x11\xe0": "a binary spreadsheet of the old kind; save it as xlsx or CSV",
    b"\xfd7zXZ": "a binary file, compressed with xz; unpack it, or use gzip",
    b"BZh91AY": "a binary file, compressed with bzip2; unpack it, or use gzip",
}
# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL_CHARACTERS = [chr(code) for code in (*range(0x09), *range(0x0E, 0x20))]
_INVISIBLE = "\ufeff\u200b\u200e\u200f"
_DOS_END_OF_FILE = "\x1a"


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


def decode_lines(path: str, data: bytes) -> list[str]:
    """The lines of a text file in any common encoding, with any line ending."""
    for mark, kind in _UNREAD_FORMATS.items():
        if data.startswith(mark):
            raise InputError(f"{path}: {kind}")
    if max(data.count(b"\n"), data.count(b"\r")) > limits.MAX_LINES:
        raise InputError(
            f"{path}: has more than {limits.MAX_LINES} lines; the limit is {limits.MAX_ROWS} rows"
        )
    text = _decode(data).rstrip(_DOS_END_OF_FILE)
    if any(character in text for character in _CONTROL_CHARACTERS):
        raise InputError(f"{path}: a binary file, not a text table")
    if not text or text.isspace():
        raise InputError(f"{path}: the file is empty")
    for character in _INVISIBLE:
        text = text.replace(character, "")
    lines = re.split("\r+\n|\n|\r", text) if "\r" in text else text.split("\n")
    if max(map(len, lines)) > limits.MAX_LINE_LENGTH:
        raise InputError(f"{path}: a line exceeds the limit of {limits.MAX_LINE_LENGTH} characters")
    return lines


def _decode(data: bytes) -> str:
    try:
        return data.decode(_encoding(data))
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: in mostly ASCII text, every other byte is zero.
    start = data[:400]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros):
            return encoding
    return "utf-8"
