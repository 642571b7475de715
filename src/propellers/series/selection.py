"""Picking a table's rows by their cells, and grouping them by instrument."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

import numpy as np

from propellers.errors import InputError
from propellers.io.tables import Row, Table
from propellers.io.tables.numerals import is_missing
from propellers.io.tables.table import listed, quote
from propellers.series.columns import Columns, named_column
from propellers.series.layout import Layout

_NAMING = "(_?(name|id))?"
_OBJECTS = re.compile(
    f"(obj|object|target|body|moon|moonlet|satellite|propeller|star|pl|planet|pulsar|psr){_NAMING}"
)
_INSTRUMENTS = re.compile(
    f"(inst|instr|instrument|telescope|observatory|camera|detector|backend|spacecraft){_NAMING}"
)
_KINDS_OF_EVENT = ("kind", "type", "event", "event_type")  # transits and occultations


def pick_rows(table: Table, layout: Layout, columns: Columns) -> list[Row]:
    """The rows that hold, in each column of `where`, one of the wanted cells."""
    rows, settled = table.rows, columns.used
    for name, wanted in layout.wanted_cells().items():
        column = named_column(table, name)
        assert column is not None
        present = dict.fromkeys(row.cells[column] for row in rows)
        chosen: set[str] = set()
        for cell in wanted:
            alike = [each for each in present if _spelling(each) == _spelling(cell)]
            if not alike:
                raise InputError(
                    f"{table.path}: no row has {name} = {quote(cell)}; there are {listed(present)}"
                )
            chosen.update(alike)
        rows = [row for row in rows if row.cells[column] in chosen]
        settled.append(column)
    for column, (name, header) in enumerate(zip(table.names, table.header, strict=True)):
        if column not in settled and (_OBJECTS.fullmatch(name) or name == "name"):
            cells = [row.cells[column] for row in rows if not is_missing(row.cells[column])]
            objects = list(dict.fromkeys(_one_spelling(cells)))
            # A `name` that seldom repeats is that of an image or an observer.
            if 1 < len(objects) <= (len(rows) / 2 if name == "name" else len(rows)):
                raise InputError(
                    f"{table.path}: holds several objects, {listed(objects)};"
                    f" pick one with --where {header}={objects[0]}"
                )
    return rows


def instrument_labels(
    table: Table, rows: list[Row], layout: Layout, columns: Columns
) -> tuple[list[str], str]:
    """Each row's instrument, if there are several, and a note if their column was not named."""

    def labels(column: int) -> list[str]:
        return _one_spelling([row.cells[column] or "(blank)" for row in rows])

    if layout.instrument_column is not None:
        return [] if columns.instrument is None else labels(columns.instrument), ""
    found = {
        table.header[column]: labels(column)
        for column, name in enumerate(table.names)
        if _INSTRUMENTS.fullmatch(name) or (columns.value is None and name in _KINDS_OF_EVENT)
    }
    found = {header: each for header, each in found.items() if len(set(each)) > 1}
    joined, headers = list(map(" ".join, zip(*found.values(), strict=True))), " and ".join(found)
    if len(set(joined)) > len(rows) / 2:
        return [], f"There are too few rows for an offset for each {headers}, so they are pooled."
    return joined, headers and f"Each {headers} gets an offset of its own."


def numbered(labels: Iterable[str]) -> tuple[np.ndarray | None, tuple[str, ...]]:
    """Each label's number, and the distinct labels, the commonest first."""
    labels = list(labels)
    numbers = {name: i for i, (name, _) in enumerate(Counter(labels).most_common())}
    return np.array([numbers[label] for label in labels]) if labels else None, tuple(numbers)


def _one_spelling(cells: list[str]) -> list[str]:
    """Such as "WASP-12 b" and "wasp-12b" become whichever comes first."""
    first: dict[str | float, str] = {}
    spelt = {cell: first.setdefault(_spelling(cell), cell) for cell in dict.fromkeys(cells)}
    return [spelt[cell] for cell in cells]


def _spelling(cell: str) -> str | float:
    if re.fullmatch(r"[-+]?\d+\.?\d*", cell):
        return float(cell)
    return "".join(unicodedata.normalize("NFKC", cell).casefold().split()).rstrip(".")
