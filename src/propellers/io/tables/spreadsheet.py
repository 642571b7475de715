"""One sheet of an xlsx workbook, as lines of tab-separated text."""

import io
import zipfile
from collections.abc import Iterable
from contextlib import closing

from propellers.errors import InputError
from propellers.io.tables import limits
from propellers.io.tables.numerals import looks_numeric
from propellers.io.tables.table import Warn, choose_sheet, library_errors


def sheet_lines(path: str, data: bytes, sheet: str | int | None, warn: Warn) -> list[str]:
    """A line for each row. A formula gives the result that was saved with it."""
    with library_errors(path, "xlsx workbook"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(f"{path}: an archive, but not xlsx; save the table as xlsx or CSV")
        limits.check_bytes(path, sum(member.file_size for member in archive.infolist()))
        for name in archive.namelist():
            limits.check_rows(path, archive.read(name).count(b"</row>") - 1)  # less the header
        import openpyxl  # slow to import, and most tables do without it

        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        with closing(book):
            for each in book.worksheets:
                each.reset_dimensions()  # a wrong declared size would hide rows
            filled = [each for each in book.worksheets if next(each.values, None) is not None]
            titles = [each.title for each in filled]
            first = next((i for i, each in enumerate(filled) if _has_numbers(each.values)), 0)
            chosen = filled[choose_sheet(path, titles, sheet, warn, first)]  # past a cover sheet
            rows = [list(map(_as_text, row)) for row in chosen.values]
    width = max(map(len, rows))
    limits.check_bytes(path, width * len(rows))
    return ["\t".join(row + [""] * (width - len(row))) for row in rows]


def _has_numbers(rows: Iterable[tuple[object, ...]]) -> bool:
    return any(looks_numeric(str(cell)) for row in rows for cell in row)


def _as_text(cell: object) -> str:
    text = "" if cell is None else " ".join(str(cell).split()).replace('"', "'")
    return f'"{text}"' if "#" in text[1:] else text
