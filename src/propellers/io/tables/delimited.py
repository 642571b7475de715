"""A plain text table, as instruments and people write it."""

from collections.abc import Iterable, Iterator
from itertools import islice

from propellers.errors import InputError
from propellers.io.tables import cells, limits
from propellers.io.tables.cells import SPACES
from propellers.io.tables.delimiter import tabs_are_only_white_space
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
    row_word: str = "line",
) -> Table:
    """Parse the lines. Text among the rows is refused if `strict`, and otherwise left out."""
    top = TableTop(path, lines, expected)
    start = top.start()
    filled = filter(cells.has_content, islice(lines, start.first_row, None))
    first_width = len(cells.split(next(filled, ""), start.delimiter))
    limits.check_shape(path, 1 + sum(1 for _ in islice(filled, limits.MAX_ROWS)), first_width)
    body = list(_split_lines(path, lines, start))
    if body and start.delimiter == "\t" and _is_laid_out_with_tabs(body, start):
        start = _without_empty_names(start)._replace(delimiter=SPACES)
        body = list(_split_lines(path, lines, start))
    width = len(start.header) if start.header else None
    prose: list[Line] = []
    if not strict:
        body, prose = separate_prose(body, width)
        _refuse_second_table(top, body, prose)
    if not body:
        raise InputError(f"{path}: the table has no rows")
    rows, noted = even_rows(path, body, start.delimiter, width, allow_notes=not strict)
    if not strict:
        _warn_of_text(warn, [*_rows_above(lines, start), *prose], noted, row_word)
    comments = [
        cells.uncommented(line).strip() for line in lines[: rows[0].line] if cells.is_comment(line)
    ]
    details = {"row_word": row_word, "delimiter": start.delimiter}
    return Table(path, start.header, rows, start.units, comments=comments, **details)


def _split_lines(path: str, lines: list[str], start: Start) -> Iterator[Line]:
    # Files that were joined end to end repeat their header.
    headings = (i for i in (start.header_line, start.units_line) if i is not None)
    repeats = [cells.split(cells.uncommented(lines[i]), start.delimiter) for i in headings]
    numbered = enumerate(lines[start.first_row :], start.first_row + 1)
    for number, line in numbered:
        text = cells.without_comment(line, start.delimiter, len(start.header or ()))
        while cells.ends_inside_quotes(text, start.delimiter):
            following = next(numbered, None)
            if following is None or len(text) > 100_000:
                raise InputError(f"{path}, line {number}: a quotation mark is never closed")
            text += " " + following[1]
        if not cells.is_blank(text) and (row := cells.split(text, start.delimiter)) not in repeats:
            yield Line(number, text, row)


def _is_laid_out_with_tabs(body: list[Line], start: Start) -> bool:
    if len({len(line.cells) for line in body} | {len(start.header or body[0].cells)}) > 1 or any(
        " " in cell for line in body for cell in line.cells
    ):
        spaced = [line._replace(cells=cells.split(line.text, SPACES)) for line in body]
        rows, _ = separate_prose(spaced, None)
        names = _without_empty_names(start).header
        if names and not any(len(line.cells) == len(names) for line in rows):
            return False
        return tabs_are_only_white_space([line.text for line in rows])
    return False


def _without_empty_names(start: Start) -> Start:
    if not start.header:
        return start
    units = tuple(unit for name, unit in zip(start.header, start.units, strict=False) if name)
    return start._replace(header=[name for name in start.header if name], units=units)


def _refuse_second_table(top: TableTop, rows: list[Line], prose: list[Line]) -> None:
    """Rows under another header, or other units, must not be pooled with the first."""
    for line in prose:
        if not rows or line.number > rows[-1].number:
            return
        is_header = line.number > rows[0].number and 2 * top.matches(line.cells) > len(line.cells)
        if is_header or (len(line.cells) > 1 and units_in_row(line.cells)):
            raise InputError(
                f"{top.path}, line {line.number}: other names or units start here;"
                " put each table in a file of its own, with its units just below its header"
            )


def _rows_above(lines: list[str], start: Start) -> Iterator[Line]:
    end = start.first_row if start.header_line is None else start.header_line
    for number, line in enumerate(lines[:end], 1):
        if may_hold_data(text := cells.without_comment(line), start.delimiter):
            yield Line(number, text, [])


def _warn_of_text(warn: Warn, skipped: list[Line], noted: list[int], word: str) -> None:
    if skipped:
        where = list_lines([line.number for line in skipped], word)
        warn(
            f"left out text that does not fit the table ({where}): {quote(skipped[0].text.strip())}"
        )
    if noted:
        warn(f"ignored the text after {count_of(len(noted), 'row')} ({list_lines(noted, word)})")
