"""Finding where a text table starts: its delimiter, its header and its row of units."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from statistics import median_low
from typing import NamedTuple

from propellers.errors import InputError
from propellers.io.tables import cells as text_cells
from propellers.io.tables.cells import DELIMITERS, SPACES, is_comment, is_datum, is_word, split
from propellers.io.tables.delimiter import likeliest_delimiter, tabs_are_only_white_space
from propellers.io.tables.fixed_width import Grid
from propellers.io.tables.table import normalise_name
from propellers.io.tables.units import split_unit, units_in_row, usual_unit

_ROWS_SEARCHED = 1000
_CHARACTERS_SEARCHED = 300_000
_ROWS_COMPARED = 30
_LONGEST_HEADER = 20_000  # characters
_DIGIT = re.compile(r"\d")
_NAME_WITH_UNIT = re.compile(r'"([^"]*)"|(\S+(?: ?[(\[][^()\[\]]*[)\]](?!\S))?)')


class Start(NamedTuple):
    delimiter: str
    first_row: int  # index of the first line that may hold data
    header: list[str] | None = None
    header_line: int | None = None
    units: tuple[str, ...] = ()
    units_line: int | None = None


class TableTop:
    """The top of a file, and the column names that would tell its header from a title."""

    def __init__(self, path: str, lines: list[str], expected: Iterable[str]) -> None:
        self.path = path
        self.lines = lines
        self.names = {normalise_name(name) for name in expected}
        self.texts: dict[int, str] = {}  # the lines with a digit, outside comments
        self.end, characters = len(lines), 0
        for index, line in enumerate(lines):
            if _DIGIT.search(line) and text_cells.has_content(line):
                self.texts[index] = self._row_text(line)[:_LONGEST_HEADER]
                characters += len(self.texts[index])
                if len(self.texts) == _ROWS_SEARCHED or characters > _CHARACTERS_SEARCHED:
                    self.end = index
                    break
        self.numbered = list(self.texts)

    def start(self) -> Start:
        start = self._start_by_names() or self._start_by_numbers()
        if start is None:
            raise InputError(f"{self.path}: found no table: no known header, and no row of numbers")
        return start

    def matches(self, cells: Iterable[str]) -> int:
        """How many of the expected names these cells hold, with or without a unit."""
        spellings = ({normalise_name(cell), normalise_name(split_unit(cell)[0])} for cell in cells)
        return len({min(found) for each in spellings if (found := each & self.names)})

    def _start_by_names(self) -> Start | None:
        """Take as the header the line that holds most of the expected names."""
        candidates = []
        for index in self._possible_headers():
            commented = is_comment(self.lines[index])
            for delimiter in DELIMITERS:
                text = self._heading(index, delimiter)
                cells = split(text, delimiter)
                if not self.matches(cells) and not self.matches(re.split(r"\s{2,}", text.strip())):
                    continue
                fitted = self._fitted_names(index, delimiter)
                cells = fitted or cells
                matches = self.matches(cells)
                is_doubtful = any(map(is_datum, cells)) or (commented and len(cells) > 2)
                if not matches or (matches == 1 and is_doubtful) or is_datum(cells[0]):
                    continue
                if fitted or (not commented and 2 * matches >= len(cells)):
                    rank = (matches, bool(fitted), not commented, -sum(map(bool, cells)))
                    candidates.append((rank, index, delimiter, cells))
        if not candidates:
            return None
        _, index, delimiter, cells = max(candidates, key=lambda candidate: candidate[0])
        return self._below_header(index, delimiter, cells)

    def _possible_headers(self) -> Iterator[int]:
        """The lines with a word in them, at the top of the file or around its first numbers."""
        first = self.numbered[0] if self.numbered else 0
        near = range(max(first - _ROWS_SEARCHED, 0), min(first + 5 * _ROWS_SEARCHED, self.end))
        for index in sorted({*range(min(_ROWS_SEARCHED, self.end)), *near}):
            line = self.lines[index]
            if len(line) < _LONGEST_HEADER and re.search(r"[^\W\d_eE]", line):
                yield index

    def _start_by_numbers(self) -> Start | None:
        """Find the first row of numbers. The line above is its header, if it is as wide."""
        delimiter = likeliest_delimiter(list(self.texts.values()))
        if delimiter == "\t":
            spaced = [text for text in self.texts.values() if _leading_data(text) > 1]
            if spaced and tabs_are_only_white_space(spaced):
                delimiter = SPACES
        rows = {index: split(text, delimiter) for index, text in self.texts.items()}
        rows = {index: row for index, row in rows.items() if any(map(is_datum, row))}
        if not rows:
            return None
        typical = [row for row in rows.values() if not is_word(row[0])]
        if 3 * len(typical) < len(rows):  # the first column holds labels
            typical = list(rows.values())
        numeric = text_cells.numeric_columns(typical, median_low(map(len, typical)))
        for first, text in self.texts.items():
            row = rows.get(first, [])
            conforms = row and all(i < len(row) and not is_word(row[i]) for i in numeric[:2])
            # A row with another delimiter starts the table too, so that it is refused.
            if conforms or _leading_data(text) >= max(len(numeric), 2):
                return self._with_header_above(first, delimiter)
        return None

    def _with_header_above(self, first: int, delimiter: str) -> Start:
        above = (i for i in reversed(range(first)) if not text_cells.is_blank(self._text(i)))
        index = next(above, None)
        if index is not None and units_in_row(split(self._text(index), delimiter)):
            higher = next(above, None)
            if higher is not None and self._fitted_names(higher, delimiter):
                index = higher
        if index is not None and (names := self._fitted_names(index, delimiter)):
            is_row = re.match(r"[-+.]?\d", names[0]) or any(map(is_datum, names))
            rows = self._rows_below(index, delimiter)
            is_as_wide = any(len(split(text, delimiter)) == len(names) for text in rows)
            if not is_row and is_as_wide and any(map(is_word, names)):
                return self._below_header(index, delimiter, names)
        return Start(delimiter, first)

    def _below_header(self, index: int, delimiter: str, header: list[str]) -> Start:
        below = range(index + 1, len(self.lines))
        following = next((i for i in below if not text_cells.is_blank(self._text(i))), None)
        units = None if following is None else self._units(following, delimiter, header)
        if following is None or units is None:
            return Start(delimiter, index + 1, header, index)
        return Start(delimiter, following + 1, header, index, tuple(units), following)

    def _units(self, index: int, delimiter: str, header: list[str]) -> list[str] | None:
        """Each column's unit, if this line is a row of units."""
        text, width = self._text(index), len(header)
        spaced = units_in_row(split(text, SPACES)) or []
        is_plain = all(usual_unit(unit) or not unit for unit in spaced)
        if delimiter == "\t" and is_plain and len(spaced) == sum(map(bool, header)):
            return [spaced.pop(0) if name else "" for name in header]  # however tabs are used
        units = units_in_row(split(text, delimiter))
        if units is None or len(units) == width:
            return units
        if len(units) == 1 and is_comment(self.lines[index]):
            return None
        if delimiter != SPACES and not any(units[width:]):
            return (units + [""] * width)[:width]
        grid = self._grid(self._rows_below(index, SPACES), width)
        units = units_in_row((grid and grid.label(text)) or [])
        if units is None and not is_comment(self.lines[index]):
            raise InputError(
                f"{self.path}, line {index + 1}: cannot tell which column each unit is for;"
                " write - for a column without one"
            )
        return units

    def _fitted_names(self, index: int, delimiter: str) -> list[str] | None:
        """A line's cells, if they can be the names of the columns below it."""
        texts = self._rows_below(index, delimiter)
        rows = [split(text, delimiter) for text in texts]
        if not rows:
            return None
        usual = median_low(map(len, rows))
        extents = [text_cells.data_span(row)[1] for row in rows]
        # Rows may end in notes, and an empty cell or two touching numbers may shorten them.
        widths = {usual, max(extents), len(rows[0])}
        widths.update(range(median_low(extents), usual))
        text = self._heading(index, delimiter)
        readings = [split(text, delimiter)]
        if delimiter == SPACES:
            readings += self._names_with_spaces(text, texts, widths)
        fitting = [names for names in readings if len(names) in widths]

        def rank(names: list[str]) -> tuple[int, bool, bool]:
            return self.matches(names), len(set(names)) == len(names), len(names) == usual

        return max(fitting, key=rank, default=None)

    def _names_with_spaces(self, text: str, rows: list[str], widths: set[int]) -> list[list[str]]:
        joined = [quoted or bare for quoted, bare in _NAME_WITH_UNIT.findall(text)]
        readings = [joined, self._join_expected(joined)]
        if len(widely_spaced := re.split(r"\s{2,}|\t", text.strip())) > 1:
            readings.insert(1, widely_spaced)
        if self.matches(joined):  # or else any title could be spread over the columns
            for width in sorted(widths):
                grid = self._grid(rows, width)
                if grid and (names := grid.label(text)) and all(names):
                    readings.append(names)
        return readings

    def _join_expected(self, words: list[str]) -> list[str]:
        names: list[str] = []
        for word in words:
            are_words = names and normalise_name(names[-1]) and normalise_name(word)
            if are_words and self.matches([f"{names[-1]} {word}"]):
                names[-1] += f" {word}"
            else:
                names.append(word)
        return names

    def _rows_below(self, index: int, delimiter: str) -> list[str]:
        after = bisect_right(self.numbered, index)
        texts = (self.texts[i] for i in self.numbered[after : after + _ROWS_COMPARED])
        return [text for text in texts if any(map(is_datum, split(text, delimiter)))]

    def _grid(self, rows: list[str], width: int) -> Grid | None:
        return Grid.of([text for text in rows if len(split(text, SPACES)) == width], width)

    def _heading(self, index: int, delimiter: str) -> str:
        """A line that may be a header. A column may be called #, or have one in its name."""
        line = self.lines[index]
        if delimiter == SPACES or "#" not in line:
            return self._text(index)
        if re.match(rf"#\s*[{delimiter}]", line):
            return line
        cells = len(split(line, delimiter))
        return text_cells.uncommented(line, delimiter, cells)

    def _row_text(self, line: str) -> str:
        delimiter = max(DELIMITERS[:-1], key=line.count)
        if delimiter not in line.partition("#")[0]:
            return text_cells.without_comment(line)
        return text_cells.without_comment(line, delimiter, len(split(line, delimiter)))

    def _text(self, index: int) -> str:
        return text_cells.uncommented(self.lines[index])


def _leading_data(text: str) -> int:
    """How many numbers a line starts with, between white space of any kind."""
    start, end = text_cells.data_span(split(text, SPACES))
    return end if start == 0 else 0
