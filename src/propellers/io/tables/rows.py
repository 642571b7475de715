"""Bringing a text table's rows to one width, where there is only one way to read them."""

import re
from statistics import median_low
from typing import NamedTuple

from propellers.errors import InputError
from propellers.io.tables.cells import SPACES, data_span, is_datum, is_word, numeric_columns
from propellers.io.tables.fixed_width import Grid
from propellers.io.tables.numerals import looks_numeric
from propellers.io.tables.table import Row, count_of, quote

_SAMPLED_CELLS = 10_000
_NOTE_IN_CELL = re.compile(r"(\S+)\s+([(!;%*].*|[^\W\d]\S*\s+\S.*)")  # one word may be a unit


class Line(NamedTuple):
    number: int
    text: str
    cells: list[str]


def sample(lines: list[Line]) -> list[Line]:
    """Enough lines, from all over the table, to show what its columns hold."""
    cell_count = sum(len(line.cells) for line in lines)
    return lines[:: 1 + min(cell_count // _SAMPLED_CELLS, len(lines) // 20)]


def even_rows(
    path: str, lines: list[Line], delimiter: str, header_width: int, allow_notes: bool
) -> tuple[list[Row], list[int]]:
    """Rows of equal width, and the numbers of the lines from which a note was dropped."""
    width = header_width or median_low(len(line.cells) for line in lines)
    if not header_width and delimiter != SPACES:
        # Later rows may leave out their last cells. A decimal comma could widen one row, though.
        leading = lines[:2] if delimiter == "," else lines[:1]
        width = max(width, min(data_span(line.cells)[1] for line in leading))
    elif not header_width:
        # Blank cells, or numbers that touch, can hide columns in most of the rows.
        uneven = (line for line in lines if len(line.cells) > width)
        widest = max((data_span(line.cells)[1] for line in uneven), default=0)
        if widest > width:
            try:
                return _Columns(path, lines, delimiter, widest, False, allow_notes).even()
            except InputError:
                pass
    return _Columns(path, lines, delimiter, width, bool(header_width), allow_notes).even()


class _Columns:
    """What the complete rows show about each column, and so about the other rows."""

    def __init__(
        self, path: str, lines: list[Line], delimiter: str, width: int, named: bool, notes: bool
    ) -> None:
        self.path, self.lines, self.delimiter, self.width = path, lines, delimiter, width
        self.has_header, self.allow_notes = named, notes
        full = [line for line in lines if len(line.cells) == width]
        self.numeric = numeric_columns([line.cells for line in sample(full or lines)], width)
        complete = [line for line in sample(full) if not self._has_stray_word(line.cells)]
        self.formats = [{_format(line.cells[i]) for line in complete} for i in range(width)]
        self.has_full_rows = bool(full)
        self.lengths_differ = len({len(line.cells) for line in lines}) > 1
        self.grid = (
            Grid.of([line.text for line in complete], width) if delimiter == SPACES else None
        )

    def even(self) -> tuple[list[Row], list[int]]:
        rows, noted = [], []
        for line in self.lines:
            cells = line.cells
            if len(cells) != self.width or not is_datum(cells[-1]):
                cells = self._mended(line)
                if any(cells[self.width :]):
                    noted.append(line.number)
                cells = cells[: self.width]
            rows.append(Row(line.number, cells))
        return rows, noted

    def _mended(self, line: Line) -> list[str]:
        """A line's cells, followed by any note."""
        cells = line.cells
        if self.delimiter != SPACES:
            cells = self._with_note_apart(cells + [""] * (self.width - len(cells)))
        elif self._has_stray_word(cells):
            cells = self._by_position(line) or self._with_stray_word(line)
        elif len(cells) < self.width:
            cells = self._by_position(line) or self._padded(cells)
        if len(cells) < self.width or (any(cells[self.width :]) and not self._ends_in_note(cells)):
            raise self._refusal(line)
        if self.width - 1 not in self.numeric and self.delimiter == SPACES:
            return [*cells[: self.width - 1], " ".join(cells[self.width - 1 :]).strip()]
        return cells

    def _has_stray_word(self, cells: list[str]) -> bool:
        return any(i < len(cells) and is_word(cells[i]) for i in self.numeric)

    def _with_stray_word(self, line: Line) -> list[str]:
        """A word among the numbers is a cell, unless the row may have closed up over a gap."""
        cells = line.cells
        stray = next(i for i in self.numeric if i < len(cells) and is_word(cells[i]))
        may_have_moved = stray > 1 and _format(cells[stray - 1]) in self.formats[stray]
        if len(cells) != self.width or (may_have_moved and not any(map(is_datum, cells[stray:]))):
            raise InputError(
                f"{self.path}, line {line.number}: {quote(cells[stray])} stands where column"
                f" {stray + 1} has numbers; write NA for a missing value, and # before a note"
            )
        return cells

    def _with_note_apart(self, cells: list[str]) -> list[str]:
        last = self.width - 1
        found = _NOTE_IN_CELL.fullmatch(cells[last]) if self.allow_notes else None
        if found and last in self.numeric and looks_numeric(found[1]) and is_word(cells[last]):
            return [*cells[:last], found[1], found[2], *cells[self.width :]]
        return cells

    def _by_position(self, line: Line) -> list[str] | None:
        cells = self.grid.cut(line.text) if self.grid and "\t" not in line.text else None
        if cells is None or self._has_stray_word(cells):
            return None
        # A row that merely stops early may have closed up over its missing cell.
        closed_up = cells[: len(line.cells)] == line.cells
        return None if closed_up else cells

    def _padded(self, cells: list[str]) -> list[str]:
        """A short row between spaces, filled up if it is clear that its last cells are missing."""
        absent = [i for i in self.numeric if i >= len(cells)]
        if absent:
            own = {_format(cells[-1])}
            if own != self.formats[len(cells) - 1] or any(own & self.formats[i] for i in absent):
                return cells
        elif not self.has_full_rows:
            return cells
        return cells + [""] * (self.width - len(cells))

    def _ends_in_note(self, cells: list[str]) -> bool:
        """Whether the extra cells cannot come from a cell that was split in two."""
        last, extra = cells[self.width - 1], [cell for cell in cells[self.width :] if cell]
        if not self.allow_notes:
            return False
        if self.width - 1 not in self.numeric:
            return is_word(last)
        if not self.has_full_rows:
            # Rows that are all alike may instead start with a column that the header lacks.
            is_remark = self.lengths_differ or extra[0][0] in "(!;%*"
            return is_remark and is_word(extra[0]) and len(self.numeric) == self.width
        if (
            self.delimiter == SPACES
            and last.isdigit()
            and last != "0"
            and "" not in self.formats[-1]
        ):
            return False  # as in "2 cables swapped", where a cell is missing
        if not is_datum(extra[0]):
            return True
        if self.delimiter != SPACES or len(self.numeric) < self.width:
            return False
        if any(looks_numeric(" ".join(cells[i : i + 2])) for i in range(self.width)):
            return False  # grouped thousands
        alike = all(_format(cells[i]) in self.formats[i] for i in self.numeric)
        return alike and (not self.has_header or any(map(is_word, extra)))

    def _refusal(self, line: Line) -> InputError:
        if len(line.cells) < self.width:
            advice = "write NA for a missing value"
        elif self.delimiter == ",":
            advice = "quote any decimal comma, and put # before a note"
        else:
            advice = "put # before a note, and quotes around a cell that holds a space"
        if not self.has_full_rows:
            advice = "the header must have one name for each column; quote a name with a space"
        return InputError(
            f"{self.path}, line {line.number}: {count_of(len(line.cells), 'cell')} in a table of"
            f" {count_of(self.width, 'column')}; {advice}"
        )


def _format(cell: str) -> str:
    """How a number is written from its decimal mark on, such as ".000e+00"."""
    return re.sub(r"\d", "0", cell.lstrip("+-0123456789")).replace("-", "+")
