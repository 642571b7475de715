"""Telling a text table's delimiter from its rows."""

from propellers.io.tables.cells import DELIMITERS, SPACES, data_span, is_datum, is_word, split
from propellers.io.tables.numerals import looks_numeric


def likeliest_delimiter(texts: list[str]) -> str:
    """The delimiter that finds the most data in these lines."""
    data = {
        delimiter: [_data(text, delimiter) for text in texts if delimiter in text + SPACES]
        for delimiter in DELIMITERS
    }
    votes = {each: sum(len(row) > 1 for row in rows) for each, rows in data.items()}
    lone_numbers = sum(is_datum(text.strip()) and "," not in text for text in texts)
    if max(votes.values()) <= lone_numbers:  # only one column holds numbers
        votes = {each: sum(map(bool, rows)) for each, rows in data.items()}
    likely = [each for each in DELIMITERS if 2 * votes[each] > max(votes.values())] or [SPACES]
    if likely[0] != ",":
        return likely[0]
    # In "1,5 2,5" the commas are decimal marks, and splitting at them would spoil the numbers.
    return max(likely, key=lambda each: sum(len(cell) for row in data[each] for cell in row))


def tabs_are_only_white_space(texts: list[str]) -> bool:
    """Whether tabs and spaces are mixed, or tabs repeated, merely to lay out complete rows."""
    by_tabs = [split(text, "\t") for text in texts]
    is_mixed = any(map(_holds_several_numbers, by_tabs))
    if len(set(map(len, by_tabs))) == 1 and not is_mixed:
        return False
    if all(any(" " in cell and looks_numeric(cell) for cell in row) for row in by_tabs):
        return False  # the spaces group thousands
    spans = [data_span(split(text, SPACES)) for text in texts]
    ends = {end for _, end in spans}
    gaps = sum("" in row[: max(ends)] for row in by_tabs)
    # Two tabs together more likely stand around a missing value, unless they even out the rows.
    are_gaps_layout = is_mixed or gaps == 0 or (gaps > 1 and len(ends) == 1)
    return len({start for start, _ in spans}) == 1 and are_gaps_layout


def _data(text: str, delimiter: str) -> list[str]:
    return [cell for cell in split(text, delimiter) if is_datum(cell) and not cell.endswith(",")]


def _holds_several_numbers(row: list[str]) -> bool:
    return any(is_word(cell) and all(map(is_datum, cell.split())) for cell in row)
