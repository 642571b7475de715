"""Astronomers' ECSV and AAS machine-readable tables, through astropy."""

import warnings

from propellers.errors import InputError
from propellers.io.tables.table import Row, Table


def astronomy_format(lines: list[str]) -> str | None:
    """Astropy's name for the format of these lines, or None for a plain table."""
    if lines[0].startswith("# %ECSV"):
        return "ecsv"
    if any(line.lower().startswith("byte-by-byte description") for line in lines[:200]):
        return "mrt"
    return None


def parse_astronomy_table(path: str, lines: list[str], format_name: str) -> Table:
    from astropy.io import ascii  # slow to import, and most tables do without it

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            filled = [line for line in lines if line.strip()]
            parsed = ascii.read(filled, format=format_name, guess=False)
    except Exception as error:  # astropy's readers raise many kinds
        cause = " ".join(str(error).split())[:200]
        raise InputError(f"{path}: not a valid {format_name.upper()} table: {cause}") from error
    columns, units = [], []
    for column in parsed.itercols():
        if getattr(column, "scale", None):  # a Time, in whatever format
            columns.append([str(cell) for cell in column.isot])
            units.append("utc")
        else:
            cells = column.value.tolist() if hasattr(column, "value") else [None] * len(parsed)
            columns.append([_as_text(cell) for cell in cells])
            units.append(str(getattr(column, "unit", None) or ""))
    # In both formats the rows are the last lines of the file.
    numbers = [i for i, line in enumerate(lines, 1) if line.strip() and not line.startswith("#")]
    rows = list(map(Row, numbers[len(numbers) - len(parsed) :], zip(*columns, strict=True)))
    return Table(path, parsed.colnames, rows, units)


def _as_text(cell: object) -> str:
    if isinstance(cell, bytes):
        return cell.decode(errors="replace")
    return "" if cell is None else str(cell)
