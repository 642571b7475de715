"""A plain text table, as instruments and people write it."""

from collections.abc import Iterable, Iterator
from itertools import islice

from propellers.errors import InputError
from propellers.io.tables import cells, limits
from propellers.io.tables.header import Start, TableTop
from propellers.io.tables.prose import may_hold_data, separate_prose
from propellers.io.tables.rows import Line, even_rows
from propellers.io.tables.table import Table, Warn, count_of, list_lines, quote
from propellers.io.tables.units import units_in_row


def parse_delimited(
    path: str,
    lines: list[str],
    expected: Iterable[str],
    warn: Warn,
    strict: bool = False,
    is_sheet: bool = False,
) -> Table:
    """Parse the lines. Text among the rows is refused if `strict`, and otherwise left out."""
    top, word = TableTop(path, lines, expected), "row" if is_sheet else "line"
    # A sheet with only one column may hold a whole text table.
    start = top.start("\t" if is_sheet and "\t" in lines[0] else "")
    limits.check_rows(path, sum(map(cells.has_content, islice(lines, start.first_row, None))))
    body = list(_split_lines(path, lines, start))
    body, doubtful = _without_commented_rows(body)
    body, prose = (body, []) if strict else separate_prose(body, len(start.header))
    if not body:
        raise InputError(f"{path}: the table has no rows")
    _refuse_second_table(top, body, prose)
    rows, noted = even_rows(path, body, start.delimiter, len(start.header), not strict)
    above = enumerate(lines[: min(start.headings, default=start.first_row)], 1)
    skipped = [
        n for n, line in above if may_hold_data(cells.without_comment(line), start.delimiter)
    ]
    if skipped := [*skipped, *(line.number for line in prose)]:
        text = quote(lines[skipped[0] - 1].strip())
        warn(f"left out text that does not fit the table ({list_lines(skipped, word)}): {text}")
    if doubtful:
        warn(f"took {list_lines(doubtful, word)} for a comment, though it could be a row")
    if noted:
        warn(f"ignored the text after {count_of(len(noted), 'row')} ({list_lines(noted, word)})")
    comments = [cells.uncommented(x).strip() for x in lines[: rows[0].line] if cells.is_comment(x)]
    return Table(path, start.header, rows, start.units, word, start.delimiter, comments)


def _split_lines(path: str, lines: list[str], start: Start) -> Iterator[Line]:
    """The lines below the header, and the comments among them that have as many cells."""
    delimiter, width = start.delimiter, len(start.header)
    # Files that were joined end to end repeat their header.
    repeats = [cells.split(cells.uncommented(lines[i]), delimiter) for i in start.headings]
    numbered = enumerate(lines[start.first_row :], start.first_row + 1)
    for number, line in numbered:
        text = cells.without_comment(line, delimiter, width)
        if not text and delimiter != cells.SPACES and len(cells.split(line, delimiter)) == width:
            text = line
        while cells.ends_inside_quotes(text, delimiter):
            following = next(numbered, None)
            if following is None or len(text) > 100_000:
                raise InputError(f"{path}, line {number}: a quotation mark is never closed")
            text += " " + following[1]
        if not cells.is_blank(text) and (row := cells.split(text, delimiter)) not in repeats:
            yield Line(number, text, row)


def _without_commented_rows(lines: list[Line]) -> tuple[list[Line], list[int]]:
    """A # before a number comments out its row. In a column of labels it may start one."""
    has_labels = not any(cells.is_datum(line.cells[0]) for line in lines)
    kept, doubtful = [], []
    for line in lines:
        if cells.is_comment(line.text):
            doubtful += [line.number] * (has_labels and any(map(cells.is_datum, line.cells)))
        elif has_labels or not cells.NUMBERED_LABEL.match(line.text):
            kept.append(line)
    return kept, doubtful


def _refuse_second_table(top: TableTop, rows: list[Line], prose: list[Line]) -> None:
    """Rows under another header, or other units, must not be pooled with the first."""
    for line in prose:
        is_header = line.number > rows[0].number and 2 * top.matches(line.cells) > len(line.cells)
        has_units = len(line.cells) > 1 and units_in_row(line.cells)
        if line.number < rows[-1].number and (is_header or has_units):
            raise InputError(
                f"{top.path}, line {line.number}: other names or units start here;"
                " put each table in a file of its own, with its units just below its header"
            )
