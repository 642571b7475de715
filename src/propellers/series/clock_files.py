"""Tempo2's clock files: an MJD and an offset in seconds, and then anything at all."""

from dataclasses import replace
from pathlib import Path

from propellers.io.tables import Table, Warn
from propellers.io.tables.cells import without_comment
from propellers.io.tables.decoding import decode_lines, read_bytes
from propellers.io.tables.delimited import parse_delimited
from propellers.series.layout import Layout


def is_clock_file(path: Path, layout: Layout) -> bool:
    """Whether the name says so, and the options ask for nothing but its first two columns."""
    asked = {(name, str(value)) for name, value in vars(layout).items() if value}
    others = {name for name, _ in asked - {("time_column", "1"), ("value_column", "2")}}
    is_named_so = path.name.removesuffix(".gz").endswith(".clk")
    return is_named_so and others <= {"time_unit", "value_unit"}


def read_clock_table(path: Path, layout: Layout, warn: Warn) -> tuple[Table, Layout]:
    """The two columns, and the layout that describes them."""
    lines = decode_lines(str(path), read_bytes(path))
    pairs = [" ".join(without_comment(line).split(maxsplit=2)[:2]) for line in lines]
    return parse_delimited(str(path), pairs, (), warn), replace(
        layout,
        time_column=1,
        time_unit=layout.time_unit or "mjd",
        value_column=2,
        value_unit=layout.value_unit or (None if layout.value_column else "s"),
    )
