"""The simulation table, read and checked."""

import difflib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from propellers.config.checking import checked
from propellers.config.run_models import Changes, Outputs, Physics, Row
from propellers.errors import InputError
from propellers.io import tables

Table = dict[int, dict[str, Any]]  # by run number, in the columns' own units

_OUTPUT_COLUMNS = {f"outputs_{key}": key for key in Outputs.model_fields}  # written outputs.KEY
_COLUMNS = [*Row.model_fields, *_OUTPUT_COLUMNS]
_LIKENESS_OF_A_SLIP = 0.85


def read_simulation_table(path: Path) -> tuple[Table, list[str]]:
    """The rows, and a warning for each ignored column that seems meant to set something."""
    source = tables.read_table(path, expected=Row.model_fields)
    source.require(*(name for name, field in Row.model_fields.items() if field.is_required()))
    columns = [name for name in _COLUMNS if source.has(name)]

    table: Table = {}
    lines: dict[int, int] = {}
    for row in source.rows:
        cells = {name: _cell(source, row, name) for name in columns}
        run = f", run {cells['run']:g}" if cells["run"] is not None else ""
        filled = {name: value for name, value in cells.items() if value is not None}
        outputs = {key: filled.pop(name) for name, key in _OUTPUT_COLUMNS.items() if name in filled}
        where = f"{path}, line {row.line}{run}"
        values = checked(filled, Row, where)
        if outputs:
            values |= checked({"outputs": outputs}, Changes, where)
        number = values["run"]
        if number in table:
            raise source.refusal(row, f"run {number} is repeated from line {lines[number]}")
        table[number], lines[number] = values, row.line
    return dict(sorted(table.items())), list(_ignored_settings(source))


def _cell(source: tables.Table, row: tables.Row, column: str) -> Any:
    """A number, None for an empty cell, or in a column of settings a word such as `inflow`."""
    try:
        return source.number(row, column)
    except InputError:
        text = source.text(row, column).strip()
        if (column in Physics.model_fields or column in _OUTPUT_COLUMNS) and text[:1].isalpha():
            return text.lower()
        raise


def _ignored_settings(source: tables.Table) -> Iterator[str]:
    """A table may have columns of notes, so these cannot be refused."""
    absent = [name for name in _COLUMNS if not source.has(name)]
    for name, heading in zip(source.names, source.header, strict=True):
        if name in _COLUMNS:
            continue
        if name in Outputs.model_fields:
            advice = f"did you mean outputs.{name}?"
        elif name in Changes.model_fields:
            advice = f"set a row's {name} under `overrides` in the config"
        elif close := difflib.get_close_matches(name, absent, 1, _LIKENESS_OF_A_SLIP):
            advice = f"did you mean {close[0].replace('outputs_', 'outputs.')}?"
        else:
            continue
        yield f"{source.path}: the column {heading!r} is ignored; {advice}"
