"""Columns that are told apart by their position on the line."""

from itertools import pairwise
from typing import NamedTuple

from propellers.io.tables.cells import SPACED_CELL


class Grid(NamedTuple):
    """Where each column starts and ends in a table's complete rows."""

    spans: list[tuple[int, int]]
    right_aligned: bool

    @classmethod
    def of(cls, texts: list[str], width: int) -> "Grid | None":
        """The grid of the rows that have this many cells, or None if they do not line up."""
        rows = [[cell.span() for cell in SPACED_CELL.finditer(text)] for text in texts]
        rows = [row for row in rows if len(row) == width]
        spans = [(min(each)[0], max(end for _, end in each)) for each in zip(*rows, strict=True)]
        overlap = any(left[1] >= right[0] for left, right in pairwise(spans))
        if len(rows) < 2 or overlap or any("\t" in text for text in texts):
            return None
        return cls(spans, all(row[i][1] == spans[i][1] for row in rows for i in range(width)))

    def label(self, text: str) -> list[str] | None:
        """A line's words, each given to the nearest column, or None if one lies under two."""
        labels: list[list[str]] = [[] for _ in self.spans]
        for word in SPACED_CELL.finditer(text):
            overlaps = [
                min(word.end(), end) - max(word.start(), start) for start, end in self.spans
            ]
            if overlaps.count(max(overlaps)) > 1 or sum(each > 0 for each in overlaps) > 1:
                return None
            labels[overlaps.index(max(overlaps))].append(word[0])
        return [" ".join(words) for words in labels]

    def cut(self, text: str) -> list[str] | None:
        """A row's cells and then any note. Right-aligned numbers may touch, as Fortran's do."""
        ends = [end for _, end in self.spans]
        row, note = text[: ends[-1]].ljust(ends[-1]), text[ends[-1] :]
        if note[:1].strip():
            return None
        cells = [row[start:end] for start, end in pairwise([0, *ends])]
        if not self.right_aligned:
            return (labels := self.label(row)) and labels + note.split()
        if any(cell.strip() and cell.endswith(" ") for cell in cells):
            return None
        return [*map(str.strip, cells), *note.split()]
