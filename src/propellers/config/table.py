"""The simulation table, read and checked against its schema."""

from pathlib import Path
from typing import Any

from propellers.config.schema import checked, row_schema
from propellers.io.tables import read_table

Table = dict[int, dict[str, Any]]  # by run number, in the columns' own units


def read_simulation_table(path: Path) -> Table:
    schema = row_schema()
    source = read_table(path, expected=schema["properties"])
    source.require(*schema["required"])
    columns = [name for name in schema["properties"] if source.has(name)]

    table: Table = {}
    lines: dict[int, int] = {}
    for row in source.rows:
        cells = {name: source.number(row, name) for name in columns}
        run = f", run {cells['run']:g}" if cells["run"] is not None else ""
        filled = {name: value for name, value in cells.items() if value is not None}
        values = checked(filled, schema, f"{path}, line {row.line}{run}")
        number = values["run"]
        if number in table:
            raise source.refusal(row, f"run {number} is repeated from line {lines[number]}")
        table[number], lines[number] = values, row.line
    return dict(sorted(table.items()))
