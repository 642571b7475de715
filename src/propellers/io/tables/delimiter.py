"""Telling a text table's delimiter from its rows."""

from propellers.io.tables.cells import DELIMITERS, SPACES, data_span, is_datum, is_word, split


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
    if likely[0] == ",":  # but in "1,5 2,5", splitting at the commas would spoil the numbers
        return max(likely, key=lambda each: sum(len(cell) for row in data[each] for cell in row))
    return SPACES if likely[0] == "\t" and tabs_only_align(texts) else likely[0]


def tabs_only_align(texts: list[str], width: int = 0) -> bool:
    """Whether tabs are mixed with spaces, or repeated, merely to lay out complete rows."""
    spans = {text: data_span(split(text, SPACES)) for text in texts}
    spans = {text: (start, end) for text, (start, end) in spans.items() if end - start > 1}
    rows = [split(text, "\t") for text in spans]
    widths = set(map(len, rows))
    if widths <= {width}:
        return False
    uneven = (cell for row in rows if len(row) != width for cell in row)
    if any(is_word(cell) and all(map(is_datum, cell.split())) for cell in uneven):
        return True
    if len(set(spans.values())) > 1:
        return False
    # Two tabs together more likely stand around a missing value, unless they even out the rows.
    if width:
        return any(is_datum(cell) for row in rows for cell in row[width:])
    return len(widths) > 1 and sum("" in row[: max(spans.values())[1]] for row in rows) > 1


def _data(text: str, delimiter: str) -> list[str]:
    return [cell for cell in split(text, delimiter) if is_datum(cell) and not cell.endswith(",")]
