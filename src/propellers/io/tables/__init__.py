"""The one reader for every table: the simulations and the users' series alike."""

from collections.abc import Iterable
from pathlib import Path

from propellers.io.tables.astronomy import astronomy_format, parse_astronomy_table
from propellers.io.tables.decoding import read_lines
from propellers.io.tables.delimited import parse_delimited
from propellers.io.tables.table import Row, Table

__all__ = ["Row", "Table", "read_table"]


def read_table(path: str | Path, expected: Iterable[str] = ()) -> Table:
    """Read a text table, however it was saved, or raise InputError.

    The `expected` column names tell the header from a title. None of them is required here.
    """
    lines = read_lines(Path(path))
    if format_name := astronomy_format(lines):
        return parse_astronomy_table(str(path), lines, format_name)
    return parse_delimited(str(path), lines, expected)
