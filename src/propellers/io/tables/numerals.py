"""Numbers as people write them: decimal commas, grouped thousands, typographic signs."""

import re
from collections.abc import Iterable

_MISSING = {
    "",
    "na",
    "n/a",
    "#n/a",
    "nan",
    "nat",
    "null",
    "none",
    "-",
    "--",
    "---",
    "...",
    "…",
    "?",
}
_TYPOGRAPHY = str.maketrans("\u2212\u2010\u2011\u2012\u2013\u2014\xa0\u202f\u2009’", "------   '")
_TYPOGRAPHY |= {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # full-width characters
_PLAIN = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?")
_ORDINARY = re.compile(r"[+-]?\d{1,99}(\.\d*)?([eE][+-]?\d\d?)?")  # spares the slower rules
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<group>[., '])\d{3}((?P=group)\d{3})*(?P<end>[.,]\d*)?")
_TWO_READINGS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_INFINITE = re.compile(r"[+-]?(inf|infinity|∞)")


def is_missing(cell: str) -> bool:
    return _tidy(cell) in _MISSING


def looks_numeric(cell: str) -> bool:
    text = _tidy(cell)
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that these cells prove: "2,5" proves a comma, but "2,500" nothing."""
    marks = set()
    for cell in cells:
        for mark in ".,":
            if mark not in marks and mark in cell and _proves_mark(_tidy(cell), mark):
                marks.add(mark)
    return marks


def parse_number(cell: str, marks: set[str]) -> float:
    """A cell's value, given the decimal marks around it. The ValueError completes a sentence."""
    if "." in marks and _ORDINARY.fullmatch(cell):
        return float(cell)
    text = _tidy(cell)
    if two_readings := _TWO_READINGS.fullmatch(text):
        text = _choose_reading(text, two_readings[1], marks)
    elif (grouped := _GROUPED.fullmatch(text)) and (grouped["end"] or "")[:1] != grouped["group"]:
        text = text.replace(grouped["group"], "")
    if _INFINITE.fullmatch(text):
        raise ValueError("is infinite")
    if not _PLAIN.fullmatch(text):
        raise ValueError("is not a number")
    number = float(text.replace(",", ".").replace("d", "e"))
    if abs(number) == float("inf"):
        raise ValueError("is infinite")
    return number


def _choose_reading(text: str, mark: str, marks: set[str]) -> str:
    if mark in marks or (mark == "." and not marks):
        return text
    if mark == "," and marks == {"."}:
        return text.replace(",", "")
    whole, fraction = text.replace(mark, ""), text.replace(mark, ".")
    raise ValueError(f"could mean {whole} or {fraction}; write {whole} or {fraction}0")


def _proves_mark(text: str, mark: str) -> bool:
    if grouped := _GROUPED.fullmatch(text):
        return (grouped["end"] or "").startswith(mark)
    return bool(_PLAIN.fullmatch(text))


def _tidy(cell: str) -> str:
    return (cell if cell.isascii() else cell.translate(_TYPOGRAPHY)).strip().lower()
