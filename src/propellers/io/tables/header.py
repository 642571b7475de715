"""Finding where a text table starts: its delimiter, its header and its row of units."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product
from statistics import median_low
from typing import NamedTuple

from propellers.errors import InputError
from propellers.io.tables import cells
from propellers.io.tables.cells import DELIMITERS, SPACES, is_comment, is_datum, is_word, split
from propellers.io.tables.delimiter import likeliest_delimiter, tabs_only_align
from propellers.io.tables.fixed_width import Grid
from propellers.io.tables.table import normalise_name
from propellers.io.tables.units import split_unit, units_in_row

_LINES_SEARCHED = 1000
_ROWS_COMPARED = 30
_NAME_WITH_UNIT = re.compile(r'"([^"]*)"|(\S+(?: ?[(\[][^()\[\]]*[)\]](?!\S))?)')


class Start(NamedTuple):
    delimiter: str
    first_row: int  # index of the first line that may hold data
    header: Sequence[str] = ()
    units: Sequence[str] = ()
    headings: Sequence[int] = ()  # indices of the header and the row of units


class TableTop:
    """The top of a file, and the column names that would tell its header from a title."""

    def __init__(self, path: str, lines: list[str], expected: Iterable[str]) -> None:
        self.path, self.lines = path, lines
        self.names = set(map(normalise_name, expected))
        rows = (
            i for i, line in enumerate(lines) if re.search(r"\d", line) and cells.has_content(line)
        )
        self.numbered = list(islice(rows, _LINES_SEARCHED))

    def start(self, delimiter: str = "") -> Start:
        """The header is the line with most expected names, or else that above the numbers."""
        if named := list(self._lines_with_names([delimiter] if delimiter else DELIMITERS)):
            return self._below_header(*max(named, key=lambda found: found[0])[1:])
        texts = [cells.without_comment(self.lines[i]) for i in self.numbered]
        delimiter = delimiter or likeliest_delimiter(texts)
        first = self._first_row(delimiter)
        above = list(islice(self._filled(reversed(range(first))), 2))
        if len(above) == 2 and units_in_row(
            split(cells.uncommented(self.lines[above[0]]), delimiter)
        ):
            above.reverse()
        else:
            del above[1:]
        for index in above:
            names = self._fitted_names(index, delimiter)
            widths = {len(split(text, delimiter)) for text in self._rows_below(index, delimiter)}
            is_row = any(re.match(r"[-+.]?\d", name) for name in names[:1]) or any(
                map(is_datum, names)
            )
            if len(names) in widths and not is_row and any(map(is_word, names)):
                return self._below_header(index, delimiter, names)
        return Start(delimiter, first)

    def matches(self, names: Iterable[str]) -> int:
        """How many of the expected names these cells hold, with or without a unit."""
        spellings = ({normalise_name(name), normalise_name(split_unit(name)[0])} for name in names)
        return len({min(found) for each in spellings if (found := each & self.names)})

    def _lines_with_names(
        self, delimiters: Sequence[str]
    ) -> Iterator[tuple[tuple[int, ...], int, str, list[str]]]:
        """Each line that could be the header: its rank, its index, its delimiter and its names."""
        first, last = min(self.numbered, default=0), max(self.numbered, default=len(self.lines) - 1)
        near = {
            *range(last + 1)[:_LINES_SEARCHED],
            *range(last + 1)[max(first - _LINES_SEARCHED, 0) :][: 5 * _LINES_SEARCHED],
        }
        words = {name.partition("_")[0] for name in self.names}
        wordy = [i for i in sorted(near) if words & {*normalise_name(self.lines[i]).split("_")}]
        for index, delimiter in product(wordy, delimiters):
            own = split(cells.uncommented(self.lines[index], delimiter), delimiter)
            if any(map(is_datum, own)) and self._is_row(index, delimiter, own):
                continue
            fitted, commented = self._fitted_names(index, delimiter), is_comment(self.lines[index])
            names = fitted or own
            matches = self.matches(names)
            is_doubtful = any(map(is_datum, names)) or (commented and len(names) > 2)
            if (
                delimiter == "\t"
                and len(delimiters) > 1
                and tabs_only_align(self._rows_below(index, SPACES), len(names))
            ):
                continue
            if matches > is_doubtful and (fitted or (not commented and 2 * matches >= len(names))):
                rank = matches, bool(fitted), not commented, -sum(map(bool, names))
                yield rank, index, delimiter, names

    def _is_row(self, index: int, delimiter: str, own: list[str]) -> bool:
        """A row may hold a name, such as BJD. It has its numbers where the next row has."""
        for below in self.numbered[bisect_right(self.numbered, index) :][:1]:
            pairs = zip(own, split(self.lines[below], delimiter), strict=False)
            return is_datum(own[0]) or not any(is_word(a) and is_datum(b) for a, b in pairs)
        return True

    def _first_row(self, delimiter: str) -> int:
        texts = {i: cells.without_comment(self.lines[i], delimiter) for i in self.numbered}
        rows = {
            i: row for i, text in texts.items() if any(map(is_datum, row := split(text, delimiter)))
        }
        if not rows:
            raise InputError(f"{self.path}: found no table: no known header, and no row of numbers")
        typical = [row for row in rows.values() if not is_word(row[0])]
        if 3 * len(typical) < len(rows):  # the first column holds labels
            typical = list(rows.values())
        numeric = cells.numeric_columns(typical, median_low(map(len, typical)))
        for index, text in texts.items():
            row = rows.get(index, [])
            conforms = row and all(i < len(row) and not is_word(row[i]) for i in numeric[:2])
            # A row with another delimiter starts the table too, so that it is refused.
            start, end = cells.data_span(split(text, SPACES))
            if conforms or (start == 0 and end >= max(len(numeric), 2)):
                return index
        return min(rows)

    def _below_header(self, index: int, delimiter: str, header: list[str]) -> Start:
        for below in islice(self._filled(range(index + 1, len(self.lines))), 1):
            if units := self._units(below, delimiter, len(header)):
                return Start(delimiter, below + 1, header, units, (index, below))
        return Start(delimiter, index + 1, header, (), (index,))

    def _units(self, index: int, delimiter: str, width: int) -> list[str] | None:
        """Each column's unit, if this line is a row of units."""
        text, commented = cells.uncommented(self.lines[index]), is_comment(self.lines[index])
        units = units_in_row(split(text, delimiter))
        if units is None or len(units) == width:
            return units
        if len(units) == 1 and commented:
            return None
        if delimiter != SPACES and not any(units[width:]):
            return (units + [""] * width)[:width]
        grid = Grid.of(self._rows_below(index, SPACES), width)
        units = units_in_row((grid and grid.label(text)) or [])
        if units is None and not commented:
            raise InputError(
                f"{self.path}, line {index + 1}: cannot tell which column each unit is for;"
                " write - for a column without one"
            )
        return units

    def _fitted_names(self, index: int, delimiter: str) -> list[str]:
        """A line's cells, if they can be the names of the columns below it."""
        texts = self._rows_below(index, delimiter)
        rows = [split(text, delimiter) for text in texts]
        if not rows:
            return []
        usual, extents = median_low(map(len, rows)), [cells.data_span(row)[1] for row in rows]
        # Rows may end in notes, and an empty cell or two touching numbers may shorten them.
        widths = {usual, max(extents), len(rows[0]), *range(median_low(extents), usual)}
        text = cells.uncommented(self.lines[index], delimiter, usual)
        readings = [split(text, delimiter)]
        if delimiter == SPACES:  # a name may have spaces in it
            words = [quoted or bare for quoted, bare in _NAME_WITH_UNIT.findall(text)]
            readings += [words, re.split(r"\s{2,}|\t", text.strip()), self._join_expected(words)]
            # Without a known name, any title could be spread over the columns.
            grids = [Grid.of(texts, width) for width in sorted(widths) if self.matches(words)]
            readings += [
                names for grid in grids if grid and (names := grid.label(text)) and all(names)
            ]

        def rank(names: list[str]) -> tuple[int, bool, bool]:
            return self.matches(names), len(set(names)) == len(names), len(names) == usual

        return max((names for names in readings if len(names) in widths), key=rank, default=[])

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
        below = self.numbered[bisect_right(self.numbered, index) :][:_ROWS_COMPARED]
        width = len(split(cells.uncommented(self.lines[index]), SPACES)) * (delimiter == SPACES)
        texts = (cells.without_comment(self.lines[i], delimiter, width) for i in below)
        return [text for text in texts if any(map(is_datum, split(text, delimiter)))]

    def _filled(self, indices: Iterable[int]) -> Iterator[int]:
        return (i for i in indices if not cells.is_blank(cells.uncommented(self.lines[i])))
