"""Finding the header and the delimiter of a plain text table, and splitting its rows."""

import csv
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from propellers.errors import InputError
from propellers.io.tables.numerals import is_missing, looks_numeric
from propellers.io.tables.table import Row, Table, normalise_name

_SPACES = " "
_DELIMITERS = ("\t", ";", "|", ",", _SPACES)
_LINES_SEARCHED = 1000
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,3}[-/.T]\d[\d:.TZ +-]*")
# Between spaces, a quoted phrase is one cell, and so are a date and its time of day.
_SPACED_CELL = re.compile(r'"([^"]*)"|(\d+[-/.]\d+[-/.]\d+ \d+:\S+|\S+)')
_SPREADSHEET_ERROR = r"#(?:N/A|[A-Z/0]+[!?])(?=$|[\s,;|\"])"  # a cell, not a comment
_BEFORE_COMMENT = re.compile(rf'(?:"[^"]*"|[^#]|{_SPREADSHEET_ERROR}|(?<=[^\s,;])#(?=\S))*')
_COMMENT = re.compile(rf'[\s"]*(?!{_SPREADSHEET_ERROR})#')
_RULE = re.compile(r"[\s|:+,;]*[-=]{3}[-=\s|:+,;]*|```\w*")


class _Start(NamedTuple):
    delimiter: str
    header: list[str] | None
    first_row: int  # index of the first line that may hold data


def parse_delimited(path: str, lines: list[str], expected: Iterable[str]) -> Table:
    top = lines[:_LINES_SEARCHED]
    names = {normalise_name(name) for name in expected}
    start = _start_by_names(top, names) or _start_by_numbers(top)
    if start is None:
        raise InputError(f"{path}: found no table: no known header, and no row of numbers")
    rows = [row for row in _split_rows(path, lines, start) if row.cells != start.header]
    width = len(start.header or rows[0].cells)
    even = [_fit_to_width(path, row, width, start.delimiter) for row in rows]
    return Table(path, start.header, even)


def _start_by_names(lines: list[str], names: set[str]) -> _Start | None:
    """Take as the header the line that holds most of the expected names."""
    candidates = []
    for index, line in enumerate(lines):
        commented = _is_comment(line)
        for delimiter in _DELIMITERS:
            cells = _split(_header_text(line), delimiter)
            matches = len(names.intersection(map(normalise_name, cells)))
            if not matches:
                continue
            below = _next_row(lines, index + 1, delimiter)
            if names.intersection(map(normalise_name, below)):
                continue  # a remark about the header, which follows
            fits = len(below) == len(cells)
            if fits or not commented:
                rank = (matches, fits, not commented, matches / len(cells))
                candidates.append((rank, _Start(delimiter, cells, index + 1)))
    return max(candidates, key=lambda candidate: candidate[0])[1] if candidates else None


def _start_by_numbers(lines: list[str]) -> _Start | None:
    """Find the first row of numbers. The line above is its header, if it is as wide."""
    for index, line in enumerate(lines):
        for delimiter in _delimiters_for(line):
            cells = _split(_without_comment(line), delimiter)
            if sum(map(_is_datum, cells)) < 2:
                continue
            above = next((text for text in reversed(lines[:index]) if not _is_blank(text)), "")
            header = _split(_header_text(above), delimiter)
            is_header = len(header) == len(cells) and not any(map(_is_datum, header))
            if is_header or len(_next_row(lines, index + 1, delimiter)) == len(cells):
                return _Start(delimiter, header if is_header else None, index)
    return None


def _delimiters_for(line: str) -> tuple[str, ...]:
    # In "1,5 2,5" the commas are decimal marks; in "1, 5, 2" they are delimiters.
    spaced = all(_is_datum(cell) and cell.strip(",") == cell for cell in _split(line, _SPACES))
    return ("\t", _SPACES, ",") if spaced else _DELIMITERS


def _split_rows(path: str, lines: list[str], start: _Start) -> Iterator[Row]:
    numbered = enumerate(lines[start.first_row :], start.first_row + 1)
    for number, line in numbered:
        text = _without_comment(line)
        while _ends_inside_quotes(text, start.delimiter):
            following = next(numbered, None)
            if following is None:
                raise InputError(f"{path}, line {number}: a quotation mark is never closed")
            text += " " + following[1]
        if not _is_blank(text):
            yield Row(number, _split(text, start.delimiter))


def _fit_to_width(path: str, row: Row, width: int, delimiter: str) -> Row:
    cells = list(row.cells)
    if len(cells) == width:
        return row
    # A short row between spaces does not show which of its cells is the missing one.
    if any(cells[width:]) or delimiter == _SPACES:
        hints = {",": "; quote any decimal comma", _SPACES: "; write NA for a missing value"}
        hint = hints.get(delimiter, "") if delimiter == "," or len(cells) < width else ""
        raise InputError(
            f"{path}, line {row.line}: {len(cells)} cells in a table of {width} columns{hint}"
        )
    return Row(row.line, (cells + [""] * width)[:width])


def _split(text: str, delimiter: str) -> list[str]:
    if delimiter == _SPACES:
        return [quoted or bare for quoted, bare in _SPACED_CELL.findall(text)]
    cells = text.split(delimiter)
    if '"' in text and len(text) < csv.field_size_limit():
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip().strip("'“”") for cell in cells]


def _ends_inside_quotes(text: str, delimiter: str) -> bool:
    if text.count('"') % 2 == 0:
        return False
    return bool(re.search(f'(^|[{delimiter}]) *"([^"]|"")*$', text))


def _next_row(lines: list[str], start: int, delimiter: str) -> list[str]:
    texts = (_without_comment(line) for line in lines[start:])
    return _split(next((text for text in texts if not _is_blank(text)), ""), delimiter)


def _header_text(line: str) -> str:
    return _without_comment(re.sub(r'^(\s*"?)#+ *', r"\1", line))


def _without_comment(line: str) -> str:
    if "#" not in line:
        return line
    before = _BEFORE_COMMENT.match(line)
    return before[0] if before and not _is_comment(line) else ""


def _is_comment(line: str) -> bool:
    # A spreadsheet puts quotes around a comment that holds a delimiter.
    return bool(_COMMENT.match(line))


def _is_blank(text: str) -> bool:
    return not text.strip(' \t\xa0,;|"') or bool(_RULE.fullmatch(text))


def _is_datum(cell: str) -> bool:
    return not is_missing(cell) and (looks_numeric(cell) or bool(_DATE.fullmatch(cell)))
