"""A table in memory: cells as text, each row with its line in the file."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from propellers.errors import InputError
from propellers.io.tables.numerals import decimal_marks, is_missing, parse_number

Warn = Callable[[str], None]
_LINES_LISTED = 5


class Row(NamedTuple):
    line: int
    cells: Sequence[str]


def normalise_name(name: str) -> str:
    """One spelling for "Time (s)", "TIME_S" and "time s"."""
    return re.sub(r"[\W_]+", "_", name.lower()).strip("_")


def quote(cell: str) -> str:
    """A cell as it is shown in a one-line message."""
    return repr(cell if len(cell) <= 40 else cell[:40] + "…")


def listed(cells: Iterable[str], most: int = 6) -> str:
    shown = list(map(quote, cells))
    return ", ".join(shown if len(shown) <= most else [*shown[:most], "…"])


def count_of(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def list_lines(numbers: Sequence[int], word: str = "line") -> str:
    """Such as "lines 6, 7", with only the first few of many."""
    listed = ", ".join(map(str, numbers[:_LINES_LISTED]))
    if len(numbers) > _LINES_LISTED:
        listed += ", …"
    return f"{word} {listed}" if len(numbers) == 1 else f"{word}s {listed}"


@dataclass
class Table:
    """Rows of equal width. Without a header, the columns are named "1", "2" and so on."""

    path: str
    header: Sequence[str]
    rows: list[Row]
    units: Sequence[str] = ()  # those stated apart from the names
    row_word: str = "line"  # a binary table has rows, but no lines
    delimiter: str = ""
    comments: Sequence[str] = ()  # those above the first row

    def __post_init__(self) -> None:
        if not self.rows:
            raise InputError(f"{self.path}: the table has no rows")
        self.has_header = bool(self.header)
        self.header = self.header or [str(i + 1) for i in range(len(self.rows[0].cells))]
        self.names = tuple(map(normalise_name, self.header))
        self.units = self.units or ("",) * len(self.header)
        self._marks: dict[int, set[str]] = {}

    def has(self, name: str) -> bool:
        return normalise_name(name) in self.names

    def index(self, name: str) -> int:
        """Where a column is. The exact spelling wins over the normalised one."""
        found = [i for i, each in enumerate(self.names) if each == normalise_name(name)]
        if len(found) > 1 and name != normalise_name(name):
            found = [i for i in found if self.header[i] == name] or found
        if not found:
            raise InputError(f"{self.path}: no column {name}; {self.describe_columns()}")
        if len(found) > 1:
            raise InputError(f"{self.path}: the column {name} appears {len(found)} times")
        return found[0]

    def describe_columns(self) -> str:
        if not self.has_header:
            return f"the table has {count_of(len(self.header), 'column')} and no header"
        return f"the columns are {listed(self.header, 20)}"

    def number(self, row: Row, index: int) -> float | None:
        """A finite number, or None for a missing value."""
        if is_missing(row.cells[index]):
            return None
        if index not in self._marks:
            own = decimal_marks(other.cells[index] for other in self.rows)
            self._marks[index] = own or self._marks_in_file
        try:
            return parse_number(row.cells[index], self._marks[index])
        except ValueError as error:
            raise self.cell_refusal(row, index, str(error)) from None

    def numbers(self, rows: list[Row], column: int) -> np.ndarray:
        """With NaN for the missing ones."""
        return np.array([self.number(row, column) for row in rows], dtype=float)

    def refusal(self, row: Row, cause: str) -> InputError:
        return InputError(f"{self.path}, {self.row_word} {row.line}: {cause}")

    def cell_refusal(self, row: Row, index: int, cause: str) -> InputError:
        name = self.header[index] if self.has_header else f"column {index + 1}"
        return self.refusal(row, f"{name} {quote(row.cells[index])} {cause}")

    @cached_property
    def _marks_in_file(self) -> set[str]:
        return decimal_marks(cell for row in self.rows for cell in row.cells)


def choose_sheet(
    path: str, names: list[str], wanted: str | int | None, warn: Warn, default: int = 0
) -> int:
    """Which of a file's tables to read: the one named, or numbered from 1, or else the default."""
    if not names:
        raise InputError(f"{path}: holds no table")
    listed = ", ".join(f"{number} {quote(name)}" for number, name in enumerate(names[:20], 1))
    if wanted is None:
        if len(names) > 1:
            warn(f"read only number {default + 1} of its tables ({listed}); choose with --sheet")
        return default
    numbers = [str(number) for number in range(1, len(names) + 1)]
    for choices in ([name.lower() for name in names], numbers):
        if str(wanted).lower() in choices:
            return choices.index(str(wanted).lower())
    raise InputError(f"{path}: has no table {quote(str(wanted))}; its tables are {listed}")


@contextmanager
def library_errors(path: str, kind: str) -> Iterator[None]:
    """Astropy, zipfile and openpyxl raise many kinds of error, and warn of harmless things."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:200]
        raise InputError(f"{path}: not a valid {kind}: {cause}") from error
