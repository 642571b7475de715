"""CSV files that a program or a spreadsheet can open safely."""

import csv
import io
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from propellers.report.documents import write_text

_STARTS_OF_A_FORMULA = ("=", "+", "-", "@")


def write_csv(path: str | Path, rows: Sequence[Mapping[str, Any]]) -> None:
    """Write one line for each row, under the first row's keys. None and NaN become empty cells."""
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]) if rows else [], lineterminator="\n")
    writer.writeheader()
    writer.writerows({key: _cell(value) for key, value in row.items()} for row in rows)
    write_text(path, text.getvalue())


def _cell(value: Any) -> str:
    if isinstance(value, str):
        text = " ".join(value.split())
        return f"'{text}" if text.startswith(_STARTS_OF_A_FORMULA) else text
    if isinstance(value, bool):
        return "true" if value else "false"
    if value is None or math.isnan(value):
        return ""
    return repr(float(value)).removesuffix(".0")
