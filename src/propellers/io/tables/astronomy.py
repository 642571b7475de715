"""Astronomers' tables, through astropy: ECSV, AAS machine-readable, IPAC, FITS and VOTable."""

import io
import math
import re
from typing import Any

import numpy as np

from propellers.errors import InputError
from propellers.io.tables import limits
from propellers.io.tables.table import Row, Table, Warn, choose_sheet, library_errors


def text_format(lines: list[str]) -> str | None:
    """Astropy's name for the format of these lines, or None for a plain table."""
    top = [line for line in lines[:5000] if line.strip()]
    if top and top[0].startswith("# %ECSV"):
        return "ecsv"
    if any(line.lower().startswith("byte-by-byte description") for line in top):
        return "mrt"
    # IPAC has bars in its header, but unlike Markdown none in its rows.
    table = [line for line in top if not line.startswith("\\")][:5]
    rows = [line for line in table if not line.startswith("|")]
    if rows and table[0].startswith("|") and rows[0].startswith(" ") and "|" not in rows[0]:
        return "ipac"
    return None


def parse_text(path: str, lines: list[str], format_name: str) -> Table:
    marks = ("#", "\\", "|") if format_name == "ipac" else "#"
    numbers = [i for i, line in enumerate(lines, 1) if line.strip() and not line.startswith(marks)]
    heading = {"ecsv": 1, "ipac": 0}.get(format_name)
    if heading is None:  # an AAS table's description ends with its last rule
        rules = (i for i, n in enumerate(numbers[:5000], 1) if lines[n - 1].startswith("------"))
        heading = max(rules, default=0)
    limits.check_rows(path, len(numbers) - heading)
    if format_name == "ipac":
        _refuse_text_under_bars(path, lines, numbers)
    with library_errors(path, f"{format_name.upper()} table"):
        from astropy.io import ascii  # slow to import, and most tables do without it

        filled = [line for line in lines if line.strip()]
        parsed = ascii.read(filled, format=format_name, guess=False)
        # In each format the rows are the last lines of the file.
        return _as_table(path, parsed, numbers[len(numbers) - len(parsed) :])


def parse_fits(path: str, data: bytes, sheet: str | int | None, warn: Warn) -> Table:
    with library_errors(path, "FITS file"):
        from astropy.io import fits
        from astropy.table import Table as AstropyTable
        from astropy.time import Time

        with fits.open(io.BytesIO(data), disable_image_compression=True) as file:
            tables = [hdu for hdu in file if isinstance(hdu, fits.BinTableHDU | fits.TableHDU)]
            chosen = tables[choose_sheet(path, [hdu.name for hdu in tables], sheet, warn)]
            limits.check_rows(path, chosen.header["NAXIS2"])
            parsed = AstropyTable.read(chosen, unit_parse_strict="silent")
            for column in chosen.columns:
                scale = (column.coord_type or "").lower()
                if scale in Time.SCALES and parsed[column.name].shape[1:] == (2,):
                    # As astropy writes a Time. Its own reader would take elapsed seconds for MJDs.
                    parsed[column.name] = Time(
                        *parsed[column.name].data.T, format="jd", scale=scale
                    )
                elif scale in Time.SCALES:
                    parsed.meta["TIMESYS"] = scale
            if "TIMESYS" in chosen.header:
                parsed.meta.setdefault("TIMESYS", chosen.header["TIMESYS"])
            return _as_table(path, parsed)


def parse_votable(path: str, data: bytes, sheet: str | int | None, warn: Warn) -> Table:
    # Astropy would fetch a linked stream, and allocates whatever sizes the file declares.
    if re.search(rb"<(\w+:)?STREAM\s[^>]*href", data) or b"<!ENTITY" in data:
        raise InputError(f"{path}: the VOTable refers to data elsewhere; save it with its rows")
    declared = [int(count) for count in re.findall(rb"nrows\s*=\s*[\"']\s*(\d{1,30})", data)]
    rows = max([data.count(b"TR>") // 2, *declared])
    limits.check_rows(path, rows)
    sizes = re.findall(rb"arraysize\s*=\s*[\"']([^\"']{1,60})", data)
    row_bytes = sum(math.prod(map(int, re.findall(rb"\d+", size))) for size in sizes)
    limits.check_bytes(path, max(rows, 1) * row_bytes)
    with library_errors(path, "VOTable"):
        from astropy.io import votable

        tables = list(votable.parse(io.BytesIO(data), verify="ignore").iter_tables())
        chosen = tables[choose_sheet(path, [each.name or "" for each in tables], sheet, warn)]
        parsed = chosen.to_table(use_names_over_ids=True)
        if found := re.search(rb"<TIMESYS[^>]* timescale=.(\w+)", data):
            parsed.meta["TIMESYS"] = found[1].decode()
        return _as_table(path, parsed)


def _refuse_text_under_bars(path: str, lines: list[str], numbers: list[int]) -> None:
    """Astropy would drop it, and with it a sign or a digit."""
    header = next(line for line in lines if line.startswith("|"))
    bars = [i for i, character in enumerate(header) if character == "|"]
    for number in numbers:
        if any(lines[number - 1][i : i + 1].strip() for i in bars):
            raise InputError(f"{path}, line {number}: a cell runs under a | of the IPAC header")


def _as_table(path: str, parsed: Any, line_numbers: list[int] | None = None) -> Table:
    limits.check_rows(path, len(parsed))
    columns, units = zip(*map(_cells_and_unit, parsed.itercols()), strict=True)
    numbers = line_numbers or range(1, len(parsed) + 1)
    rows = list(map(Row, numbers, zip(*columns, strict=True)))
    comments = [*parsed.meta.get("comments", ()), f"TIMESYS = {parsed.meta.get('TIMESYS')}"]
    word = "line" if line_numbers else "row"
    return Table(path, parsed.colnames, rows, units, row_word=word, comments=comments)


def dates_as_text(time: Any) -> list[str]:
    """An astropy Time as dates that end in their scale, or are empty where it is masked."""
    from astropy.time import Time

    dates = np.ravel(np.asarray(Time(time, precision=6).isot))
    masked = np.broadcast_to(time.mask, dates.shape)
    scale = {"ut1": "tt", "local": "tt"}.get(time.scale, time.scale).upper()  # both are uniform
    return ["" if hidden else f"{date} {scale}" for date, hidden in zip(dates, masked, strict=True)]


def _cells_and_unit(column: Any) -> tuple[list[str], str]:
    from astropy.time import Time, TimeDelta

    if isinstance(column, Time) and column.ndim == 1:
        return dates_as_text(column), ""
    if isinstance(column, TimeDelta):
        column = column.to("d" if column.format == "jd" else "s")
    unit, values = str(getattr(column, "unit", None) or ""), getattr(column, "value", None)
    if values is None or np.ndim(values) != 1:
        return ["(not one number)"] * len(column), unit
    # Every kind of masked column keeps some number under its mask, often 0.
    masked = np.broadcast_to(getattr(column, "mask", False), len(column)).tolist()
    plain = np.asarray(getattr(values, "unmasked", values)).tolist()
    return [
        "" if hidden else _as_text(cell) for cell, hidden in zip(plain, masked, strict=True)
    ], unit


def _as_text(cell: object) -> str:
    return (cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)).strip()
