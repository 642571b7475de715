"""The simulation table, read and checked."""

from pathlib import Path
from typing import Any

from propellers.config.checking import checked
from propellers.config.run_models import Physics, Row
from propellers.errors import InputError
from propellers.io import tables

Table = dict[int, dict[str, Any]]  # by run number, in the columns' own units


def read_simulation_table(path: Path) -> Table:
    source = tables.read_table(path, expected=Row.model_fields)
    source.require(*(name for name, field in Row.model_fields.items() if field.is_required()))
    columns = [name for name in Row.model_fields if source.has(name)]

    table: Table = {}
    lines: dict[int, int] = {}
    for row in source.rows:
        cells = {name: _cell(source, row, name) for name in columns}
        run = f", run {cells['run']:g}" if cells["run"] is not None else ""
        filled = {name: value for name, value in cells.items() if value is not None}
        values = checked(filled, Row, f"{path}, line {row.line}{run}")
        number = values["run"]
        if number in table:
            raise source.refusal(row, f"run {number} is repeated from line {lines[number]}")
        table[number], lines[number] = values, row.line
    return dict(sorted(table.items()))


def _cell(source: tables.Table, row: tables.Row, column: str) -> Any:
    """A number, None for an empty cell, or in a column of physics a word such as `inflow`."""
    try:
        return source.number(row, column)
    except InputError:
        text = source.text(row, column).strip()
        if column in Physics.model_fields and text[:1].isalpha():
            return text.lower()
        raise
