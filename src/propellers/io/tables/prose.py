"""Telling banners and footers from the rows of a text table."""

import re
from statistics import median_low

from propellers.io.tables.cells import SPACES, is_datum, is_word, numeric_columns, split
from propellers.io.tables.rows import Line, sample

_STARTS_AS_NUMBER = re.compile(r"[-+−.]?\d")
_SUMMARY = re.compile(r"(totals?|sum|mean|average|median|w?rms|std):?", re.IGNORECASE)
_WORDS_FOR_NUMBERS = re.compile(r"[-+]?inf(inity)?|#.*", re.IGNORECASE)


def may_hold_data(text: str, delimiter: str) -> bool:
    """Whether a line above the table could be a row, so that leaving it out needs a warning."""
    for cells in (split(text, delimiter), split(text, SPACES)):
        numbers = [bool(_STARTS_AS_NUMBER.match(cell)) for cell in cells if cell]
        if numbers and (numbers[0] or 2 * sum(numbers) >= len(numbers)):
            return True
    return sum(map(is_datum, split(text, delimiter))) > 1


def separate_prose(lines: list[Line], header_width: int) -> tuple[list[Line], list[Line]]:
    """The rows, and the lines of text among and around them.

    A row with one mistyped cell stays a row, so that it is refused with its true cause.
    """
    with_data = [line.cells for line in sample(lines) if any(map(is_datum, line.cells))]
    if not with_data:
        return lines, []
    width = header_width or median_low(map(len, with_data))
    numeric = numeric_columns(with_data, width)
    if not numeric:
        return lines, []
    key = numeric[0]

    def is_text(cells: list[str], at_edge: bool) -> bool:
        if at_edge and _SUMMARY.fullmatch(cells[0]):
            return True
        if key >= len(cells):
            return any(map(is_word, cells)) and not any(map(is_datum, cells))
        if is_datum(cells[key]):  # perhaps "14 rows written"
            following = [cells[i] for i in numeric[1:] if i < len(cells)]
            return (
                at_edge
                and len(cells) != width
                and bool(following)
                and all(map(_is_plain_word, following))
            )
        if not _is_plain_word(cells[key]):
            return False
        data = sum(map(is_datum, cells))
        if len(cells) > width and data >= len(numeric) and key > 0:
            return False  # a label with a space in it has pushed the numbers along
        if len(cells) == width and data and re.search(r"\d", cells[key]):
            return False  # such as "about 55000"
        if len(cells) == width and len(numeric) > 2 and data >= len(numeric) - 1:
            return False  # a label in a column of serial numbers
        return at_edge or len(cells) != width or (data == 0 and len(numeric) > 1)

    first = next((i for i, line in enumerate(lines) if not is_text(line.cells, True)), 0)
    last = next((i for i in reversed(range(len(lines))) if not is_text(lines[i].cells, True)), 0)
    rows: list[Line] = []
    prose: list[Line] = []
    for index, line in enumerate(lines):
        (prose if is_text(line.cells, not first <= index <= last) else rows).append(line)
    return rows, prose


def _is_plain_word(cell: str) -> bool:
    is_mistyped = _STARTS_AS_NUMBER.match(cell) and " " not in cell
    if is_mistyped or _WORDS_FOR_NUMBERS.fullmatch(cell):
        return False
    return is_word(cell) and not all(map(is_datum, cell.split()))
