"""One line of a text table: its comment, its cells, and which of them are data."""

import csv
import re

from propellers.io.tables.numerals import is_missing, looks_numeric

SPACES = " "  # as a delimiter, any run of white space
DELIMITERS = ("\t", ";", "|", ",", SPACES)

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = re.compile(
    rf"(?:\d{{1,4}}[-/.]\d{{1,3}}[-/.T]|\d{{4}}-(?=\d{{3}}\b)|\d{{1,4}}\.?[- ]{_MONTH}\.?[- ]"
    rf"|{_MONTH}\.? \d\d?,? )\d[\d:.TZ +-]*"
    r"(?:(?<=:\d\d),\d+Z?)?(?:, \d+:[\d:. ]+)?(?:[AP]M ?)?(?:[A-Z]{2,3}[-+\d:]*)?",
    re.IGNORECASE,
)
TIME_OF_DAY = re.compile(r"\d{1,2}:\d\d(:[\d.,]+)?( ?[AP]M)?( ?(Z|UTC?))?", re.IGNORECASE)
# Between spaces, a quoted phrase is one cell, and so are a date and its time of day.
SPACED_CELL = re.compile(r'"([^"]*)"|(\d+[-/.]\d+[-/.]\d+ \d+:\S+|\S+)')
_SPREADSHEET_ERROR = r"#(?:N/A|[A-Z/0]+[!?])(?=$|[\s,;|\"])"  # a cell, not a comment
_HASH_OUTSIDE_QUOTES = re.compile(rf'"[^"]*"|{_SPREADSHEET_ERROR}|(#)')
# Such as "#2" in a first column of labels. In one of numbers it is a row that is commented out.
NUMBERED_LABEL = re.compile(r'"?#\d+( [^,;|\t]*)?"?[,;|\t]')
# A spreadsheet puts quotes around a comment that holds a delimiter.
_COMMENT = re.compile(rf'[\s"]*(?!{_SPREADSHEET_ERROR})#|\s*(?:%(?![,;\t])|//)')
_RULE = re.compile(r"[\s|:+,;]*[-=]{3}[-=\s|:+,;]*|```\w*")


def split(text: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        if '"' not in text and ":" not in text:
            return text.split()
        return [quoted or bare for quoted, bare in SPACED_CELL.findall(text)]
    cells = text.split(delimiter)
    if '"' in text and len(text) < csv.field_size_limit():
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip().strip("'“”") for cell in cells]


def ends_inside_quotes(text: str, delimiter: str) -> bool:
    if text.count('"') % 2 == 0:
        return False
    return bool(re.search(f'(^|[{delimiter}]) *"([^"]|"")*$', text))


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line)) and not NUMBERED_LABEL.match(line)


def without_comment(line: str, delimiter: str = "", width: int = 0) -> str:
    """A line up to its comment. In a table of known shape, a # may belong to a cell instead."""
    if is_comment(line):
        return ""
    for found in _HASH_OUTSIDE_QUOTES.finditer(line) if "#" in line else ():
        before, after = line[: found.start()], line[found.end() :]
        if found[1] and _starts_comment(before, after, delimiter, width):
            return before
    return line


def _starts_comment(before: str, after: str, delimiter: str, width: int) -> bool:
    is_label = bool(re.match(r"\S|\s\d+\s*$", after))  # as in "camera #2"
    cells = split(before, delimiter or SPACES)
    if delimiter in ("", SPACES):
        fills_row = len(cells) + len(split(after, SPACES)) == width
        if not before or (fills_row and re.match(r"\d+(\s|$)", after)):
            return False
        return not is_label or before[-1] in " \t,;"
    if 0 < width < len(cells):
        return True
    if delimiter in after and len(cells) != width:
        return not width and is_datum(cells[-1])
    return is_datum(cells[-1]) or not is_label


def uncommented(line: str, delimiter: str = "", width: int = 0) -> str:
    """A line that may be a header behind a comment mark. Its cells keep their positions."""
    mark = r'^(\s*"?)(#+|%+(?![,;\t])|//)'
    line = re.sub(mark, lambda found: found[1] + " " * len(found[2]), line)
    return without_comment(line, delimiter, width)


def is_blank(text: str) -> bool:
    return not text.strip(' \t\f\xa0,;|"') or bool(_RULE.fullmatch(text))


def has_content(line: str) -> bool:
    return line[:1].isdigit() or not is_blank(without_comment(line))


def is_datum(cell: str) -> bool:
    """Whether a cell is a number or a date."""
    return looks_numeric(cell) or bool(_DATE.fullmatch(cell))


def is_word(cell: str) -> bool:
    """Whether a cell is neither a datum nor a mark for a missing one."""
    return not is_datum(cell) and not is_missing(cell)


def data_span(cells: list[str]) -> tuple[int, int]:
    """Where a row's first unbroken run of data starts and ends."""
    start = next((i for i, cell in enumerate(cells) if not is_word(cell)), len(cells))
    return start, next((i for i in range(start, len(cells)) if is_word(cells[i])), len(cells))


def numeric_columns(rows: list[list[str]], width: int) -> list[int]:
    """The columns, of the first `width`, that hold more data than words."""
    columns = ([row[i] for row in rows if i < len(row)] for i in range(width))
    return [
        i for i, each in enumerate(columns) if sum(map(is_datum, each)) > sum(map(is_word, each))
    ]
