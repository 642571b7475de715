"""Picking a table's rows by their cells, and grouping them by instrument."""

from collections import Counter

import numpy as np

from propellers.errors import InputError
from propellers.io.tables import Row, Table
from propellers.io.tables.table import quote
from propellers.series.columns import Columns, named_column
from propellers.series.layout import Layout

_OBJECTS = ("object", "target", "body", "moonlet", "propeller", "star", "planet", "pulsar", "name")
_INSTRUMENTS = ("instrument", "telescope", "observatory", "camera", "backend")
_CELLS_LISTED = 6


def pick_rows(table: Table, layout: Layout) -> list[Row]:
    """The rows that hold, in each column of `where`, one of the wanted cells."""
    rows = table.rows
    for name, wanted in layout.wanted_cells().items():
        column = named_column(table, name)
        assert column is not None
        present = dict.fromkeys(row.cells[column] for row in rows)
        chosen: set[str] = set()
        for cell in wanted:
            alike = [cell] if cell in present else [each for each in present if _same(each, cell)]
            if not alike:
                raise InputError(
                    f"{table.path}: no row has {name} = {quote(cell)}; there are {_listed(present)}"
                )
            chosen.update(alike)
        rows = [row for row in rows if row.cells[column] in chosen]
    return rows


def instruments(rows: list[Row], column: int) -> tuple[np.ndarray, tuple[str, ...]]:
    """Each row's instrument, and the instruments' names, the one with most rows first."""
    labels = [row.cells[column] or "(blank)" for row in rows]
    names = tuple(name for name, _ in Counter(labels).most_common())
    index = {name: number for number, name in enumerate(names)}
    return np.array([index[label] for label in labels]), names


def pooling_warnings(table: Table, rows: list[Row], columns: Columns, layout: Layout) -> list[str]:
    """Several objects or instruments would otherwise be taken for one in silence."""
    settled = [*columns.used, *(named_column(table, name) for name in layout.wanted_cells())]
    warnings = []
    for column, (name, header) in enumerate(zip(table.names, table.header, strict=True)):
        if column in settled or name not in (*_OBJECTS, *_INSTRUMENTS):
            continue
        present = dict.fromkeys(row.cells[column] for row in rows)
        if not 1 < len(present) <= len(rows) / 2:
            continue
        pooled = f"rows of {header} {_listed(present)} are pooled"
        if name in _OBJECTS:
            warnings.append(f"{pooled}; pick one with --where {header}={next(iter(present))}")
        elif columns.instrument is None:
            warnings.append(f"{pooled}; --instrument-column {header} fits an offset for each")
    return warnings


def _same(cell: str, wanted: str) -> bool:
    try:
        return float(cell) == float(wanted)
    except ValueError:
        return cell.casefold() == wanted.casefold()


def _listed(cells: dict[str, None]) -> str:
    shown = [quote(cell) for cell in list(cells)[:_CELLS_LISTED]]
    return ", ".join(shown if len(cells) <= _CELLS_LISTED else [*shown, "…"])
