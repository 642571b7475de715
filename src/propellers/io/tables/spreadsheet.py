"""One sheet of an xlsx workbook, as lines of tab-separated text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable
from contextlib import closing
from datetime import date, time
from typing import Any

from propellers.errors import InputError
from propellers.io.tables import limits
from propellers.io.tables.table import Warn, choose_sheet


def sheet_lines(path: str, data: bytes, sheet: str | int | None, warn: Warn | None) -> list[str]:
    """A line for each row. A formula gives the result that was saved with it."""
    try:
        _check_archive(path, data)
        import openpyxl  # slow to import, and most tables do without it

        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            with closing(book):
                for each in book.worksheets:
                    each.reset_dimensions()  # a wrong declared size would hide rows
                filled = [each for each in book.worksheets if next(each.values, None) is not None]
                chosen = filled[choose_sheet(path, [each.title for each in filled], sheet, warn)]
                return _as_lines(path, chosen.values)
    except InputError:
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl raise many kinds
        raise InputError(f"{path}: a binary file that is not a valid xlsx workbook") from error


def _check_archive(path: str, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(
                f"{path}: a binary archive, but not xlsx; save the table as xlsx or CSV"
            )
        limits.check_bytes(path, sum(member.file_size for member in archive.infolist()))
        for member in archive.infolist():
            if member.filename.startswith("xl/worksheets/"):
                with archive.open(member) as file:
                    content = file.read(member.file_size)
                limits.check_shape(path, content.count(b"</row>") - 1)  # less the header


def _as_lines(path: str, rows: Iterable[tuple[Any, ...]]) -> list[str]:
    lines, widths, characters = [], [], 0
    for row in rows:
        lines.append("\t".join(map(_as_text, row)))
        widths.append(max(len(row), 1))
        characters += len(lines[-1])
        limits.check_bytes(path, characters)
        limits.check_shape(path, len(lines) - 1, len(row))
    widest = max(widths)
    limits.check_shape(path, len(lines) - 1, widest)
    return [line + "\t" * (widest - width) for line, width in zip(lines, widths, strict=True)]


def _as_text(cell: object) -> str:
    if cell is None:
        return ""
    if isinstance(cell, date | time):
        return cell.isoformat()
    text = re.sub(r"\s+", " ", str(cell)).replace('"', "'")
    return f'"{text}"' if "#" in text[1:] else text
