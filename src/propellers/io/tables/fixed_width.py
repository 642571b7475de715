"""Columns that are told apart by their position on the line."""

from dataclasses import dataclass
from itertools import pairwise

from propellers.io.tables.cells import SPACED_CELL, is_word


@dataclass(frozen=True)
class Grid:
    """The character positions that each column takes up in a table's complete rows."""

    starts: tuple[int, ...]
    ends: tuple[int, ...]
    right_aligned: bool

    @classmethod
    def of(cls, complete_rows: list[str], width: int) -> "Grid | None":
        """The grid of these rows, or None if their columns do not line up."""
        if len(complete_rows) < 2 or any("\t" in text for text in complete_rows):
            return None
        spans = [[cell.span() for cell in SPACED_CELL.finditer(text)] for text in complete_rows]
        starts = tuple(min(row[i][0] for row in spans) for i in range(width))
        ends = tuple(max(row[i][1] for row in spans) for i in range(width))
        if any(end >= start for end, start in zip(ends, starts[1:], strict=False)):
            return None
        return cls(starts, ends, all(row[i][1] == ends[i] for row in spans for i in range(width)))

    def cut(self, text: str) -> list[str] | None:
        """A row's cells, with any note after them, or None if it does not keep to the grid.

        Cells may be blank. Right-aligned numbers may also touch, as Fortran writes them.
        """
        if "\t" in text or '"' in text:
            return None
        cells, note = [""] * len(self.ends), []
        for found in SPACED_CELL.finditer(text):
            start, end = found.span()
            under = [i for i in range(len(cells)) if start < self.ends[i] and end > self.starts[i]]
            is_misaligned = self.right_aligned and end not in self.ends
            if start > self.ends[-1]:
                note.append(found[0])
            elif not under or is_misaligned or any(cells[i] for i in under):
                return None
            elif len(under) == 1:
                cells[under[0]] = found[0]
            elif self.right_aligned:
                edges = pairwise([start, *(self.ends[i] for i in under)])
                for i, (left, right) in zip(under, edges, strict=True):
                    cells[i] = text[left:right]
                    if is_word(cells[i]):
                        return None
            else:
                return None
        return cells + note

    def label(self, text: str) -> list[str] | None:
        """The words of a header or a row of units, each given to the column nearest to it."""
        labels: list[list[str]] = [[] for _ in self.ends]
        for found in SPACED_CELL.finditer(text):
            start, end = found.span()
            overlaps = [
                min(end, right) - max(start, left)
                for left, right in zip(self.starts, self.ends, strict=True)
            ]
            if overlaps.count(max(overlaps)) > 1 or sum(each > 0 for each in overlaps) > 1:
                return None
            labels[overlaps.index(max(overlaps))].append(found[0])
        return [" ".join(words) for words in labels]
