"""The one reader for every table: the simulations and the users' series alike."""

import warnings
from collections.abc import Iterable
from pathlib import Path

from propellers.errors import InputError
from propellers.io.tables import astronomy
from propellers.io.tables.decoding import decode_lines, read_bytes
from propellers.io.tables.delimited import parse_delimited
from propellers.io.tables.spreadsheet import sheet_lines
from propellers.io.tables.table import Row, Table, Warn, normalise_name

__all__ = ["Row", "Table", "Warn", "normalise_name", "read_table"]


def read_table(
    path: str | Path,
    expected: Iterable[str] = (),
    warn: Warn = warnings.warn,
    sheet: str | int | None = None,
    strict: bool = False,
) -> Table:
    """Read a table, however it was saved, or raise InputError. Its content tells its format.

    Args:
        path: Text, ECSV, AAS, IPAC, FITS, VOTable or xlsx, gzipped or not.
        expected: Column names that tell the header from a title. None of them is required here.
        warn: Is told of whatever is left out.
        sheet: Which table of a workbook, FITS file or VOTable, by name or by number from 1.
        strict: Refuse text among the rows, in place of leaving it out.

    Example:
        >>> table = read_table("config/simulations.tsv", expected=["run"])
        >>> table.number(table.rows[0], table.index("run"))
        1.0
    """
    name, data = str(path), read_bytes(Path(path))
    if data.startswith(b"SIMPLE  ="):
        return astronomy.parse_fits(name, data, sheet, warn)
    if data[:100].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") and b"VOTABLE" in data[:10_000]:
        return astronomy.parse_votable(name, data, sheet, warn)
    if data.startswith(b"PK\x03\x04"):
        lines = sheet_lines(name, data, sheet, warn)
        return parse_delimited(name, lines, expected, warn, strict, is_sheet=True)
    if sheet is not None:
        raise InputError(f"{name}: a text file holds one table, so --sheet does not apply")
    lines = decode_lines(name, data)
    if format_name := astronomy.text_format(lines):
        return astronomy.parse_text(name, lines, format_name)
    return parse_delimited(name, lines, expected, warn, strict)
