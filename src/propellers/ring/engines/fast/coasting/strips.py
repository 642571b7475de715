"""Filling the strips at the start of a window. A path enters every strip that it touches."""

from typing import Any

import numpy as np

from propellers.compiled import array_view, part, stage
from propellers.ring.engines.fast.coasting.layout import (
    CONTINUED,
    FREE,
    REACH,
    TAG,
    Sorting,
    Strips,
)
from propellers.ring.engines.fast.coasting.paths import extent
from propellers.ring.engines.fast.coasting.vectors import (
    LANES,
    as_bits,
    from_bits,
    load_columns,
    row_of,
    rows_of,
    whole,
)
from propellers.ring.engines.fast.simd import load_singles, prefetch, store
from propellers.ring.physics.arithmetic import larger, smaller
from propellers.ring.state import VX, VY, X, Y

BEGIN, END = 0, 1  # of Strips.cells
_CONTINUED_SHIFT = 31  # where a member of a strip holds that flag
_STRIPS_PER_SHARE = 4
_AHEAD = 32  # how many paths ahead they are asked for
_CELLS_PER_SPARE = 32  # so that an empty stretch has free entries too


@part
def owner(strip: int, n_threads: int) -> np.uint32:
    """The thread that fills and searches a strip."""
    return np.uint32(strip) // np.uint32(_STRIPS_PER_SHARE) % np.uint32(n_threads)


@part
def _bins(bounds: Any, origin: float, per_metre: float, count: int) -> tuple[Any, Any]:
    return (
        whole(smaller(larger((bounds[0] - origin) * per_metre, 0.0), count - 1.0)),
        whole(smaller(larger((bounds[1] - origin) * per_metre, 0.0), count - 1.0)),
    )


@part
def strips_touched(path: Any, strips: Strips, times: Any) -> tuple[Any, Any]:
    """The first and the last, for one path or for eight."""
    bounds = extent(path[X], path[VX], path[REACH], times)
    return _bins(bounds, strips.x_origin, strips.strips_per_metre, len(strips.slide))


@part
def cells_touched(path: Any, strip: int, strips: Strips, times: Any) -> tuple[Any, Any]:
    bounds = extent(path[Y], path[VY] - strips.slide[np.uint64(strip)], path[REACH], times)
    return _bins(bounds, strips.y_origin, strips.cells_per_metre, strips.n_cells)


@array_view
def cells_of(strip: int, strips: Strips) -> np.ndarray:
    return rows_of(strips.cells[strip * strips.n_cells : (strip + 1) * strips.n_cells], 2)


@stage
def count_members(
    paths: np.ndarray,
    start: int,
    stop: int,
    strips: Strips,
    spans: np.ndarray,
    changes: np.ndarray,
    times: Any,
) -> None:
    """Find these paths' strips, and add to `changes` how many more each has than the last."""
    for row in range(start, stop, LANES):
        first, last = strips_touched(load_columns(paths, None, row), strips, times)
        store(spans, 0, row, first)
        store(spans, 1, row, last)
    for row in range(np.uint64(start), np.uint64(stop)):
        if as_bits(row_of(paths, row)[TAG]) == FREE:
            spans[0, row] = -1
        else:
            changes[np.uint32(spans[0, row])] += 1
            changes[np.uint32(spans[1, row] + 1)] -= 1


@part
def _spare(n_paths: int, n_cells: int, sorting: Sorting) -> int:
    return (n_paths * sorting.spare_eighths >> 3) + n_cells // _CELLS_PER_SPARE


@stage
def lay_out(strips: Strips, sorting: Sorting) -> bool:
    """Give each strip its room, and each thread its place among the members. False if too many."""
    cursors = sorting.cursors
    for thread in range(len(cursors)):
        for strip in range(1, len(strips.slide)):
            cursors[thread, strip] += cursors[thread, strip - 1]
    n_members = n_entries = 0
    for strip in range(len(strips.slide)):
        for thread in range(len(cursors)):
            n_members, cursors[thread, strip] = n_members + cursors[thread, strip], n_members
        n_paths = n_members - sorting.member_starts[strip]
        n_entries += n_paths + _spare(n_paths, strips.n_cells, sorting)
        # The last vector stays free, so that no search reads into the next strip.
        n_entries += sorting.arrivals[strip] + LANES
        sorting.member_starts[strip + 1], strips.starts[strip + 1] = n_members, n_entries
    return n_entries + 2 * LANES <= len(strips.entries)


@stage
def list_members(start: int, stop: int, sorting: Sorting, thread: int) -> None:
    cursors, members, spans = sorting.cursors[thread], sorting.members, sorting.spans
    for row in range(start, stop):
        if spans[0, np.uint64(row)] < 0:
            continue
        first, last = np.uint32(spans[0, np.uint64(row)]), np.uint32(spans[1, np.uint64(row)])
        # A path in one strip is written twice to the same place, which saves a branch.
        at_first, at_last = cursors[first], cursors[last]
        members[np.uint64(at_last)] = row | 1 << _CONTINUED_SHIFT
        members[np.uint64(at_first)] = row
        cursors[first], cursors[last] = at_first + 1, at_last + 1
        for strip in range(first + 1, np.int64(last)):
            members[cursors[strip]] = row | 1 << _CONTINUED_SHIFT
            cursors[strip] += 1


@stage
def fill_strip(
    strip: int, paths: np.ndarray, strips: Strips, sorting: Sorting, thread: int, times: Any
) -> None:
    """Sort a strip's paths by their first cell, with free entries between them."""
    members = sorting.members[sorting.member_starts[strip] : sorting.member_starts[strip + 1]]
    spans, cursors = sorting.cell_spans[thread], sorting.cell_cursors[thread]
    limits, cells, entries = (
        sorting.limits[thread],
        cells_of(strip, strips),
        rows_of(strips.entries, 8),
    )
    start, stop = strips.starts[strip], strips.starts[strip + 1]

    paths, first_cells, last_cells = rows_of(paths, 8), spans[0], spans[1]
    rows = limits  # not yet in use
    for place in range(len(members)):
        rows[place] = members[place] & ~(1 << _CONTINUED_SHIFT)
    for place in range(len(members), len(members) + _AHEAD + LANES):
        rows[place] = 0
    for place in range(0, len(members), LANES):
        for lane in range(LANES):
            prefetch(paths, rows[place + _AHEAD + lane], 0)
        first, last = cells_touched(load_columns(paths, rows, place), strip, strips, times)
        store(spans, 0, place, first)
        store(spans, 1, place, last)
    cursors[:] = 0
    for place in range(len(members)):
        cursors[np.uint32(first_cells[place])] += 1
    _place_cells(strip, strips, sorting, cursors, times)

    for place in range(np.uint64(start), np.uint64(stop)):
        for column in range(LANES):
            entries[place, column] = from_bits(FREE)  # not a number, so it meets nothing
    limits[: stop - start + LANES] = 0
    for place in range(len(members)):
        first, last = np.uint32(first_cells[place]), np.uint32(last_cells[place])
        member, entry = members[place], cursors[first]
        row = np.uint32(member & ~(1 << _CONTINUED_SHIFT))
        tag = as_bits(paths[row, TAG]) | CONTINUED * (member >> _CONTINUED_SHIFT)
        cursors[first] = entry + 1
        store(entries, entry, 0, load_singles(paths, row, 0))
        entries[entry, TAG] = from_bits(tag)
        limits[np.uint64(entry - start)] = cells[last, END] - entry
        cells[last, BEGIN] = min(cells[last, BEGIN], entry)
    earliest = cells[len(cells) - 1, BEGIN]
    for cell in range(len(cells) - 1, -1, -1):
        earliest = min(earliest, cells[np.uint64(cell), BEGIN])
        cells[np.uint64(cell), BEGIN] = earliest


@part
def _place_cells(
    strip: int, strips: Strips, sorting: Sorting, cursors: np.ndarray, times: Any
) -> None:
    """Turn each cell's count into its first entry."""
    cells, start = cells_of(strip, strips), strips.starts[strip]
    # In the strip's frame, the upstream edge sweeps over the cells at one end.
    swept = 1 + 2 * abs(times[0] * strips.slide[strip]) * strips.cells_per_metre
    upstream = sorting.half_box_y if 2 * strip >= len(strips.slide) else -sorting.half_box_y
    inflow = max(0.0, (upstream - strips.y_origin) * strips.cells_per_metre - swept / 2)
    arrivals = sorting.arrivals[strip]
    n_paths, begin = 0, start
    for cell in range(len(cells)):
        n_paths += cursors[cell]
        arrived = min(max(int((cell + 1 - inflow) * (arrivals / swept)), 0), arrivals)
        end = start + n_paths + _spare(n_paths, cell, sorting) + arrived
        cursors[cell], cells[cell, BEGIN], cells[cell, END] = begin, begin, end
        begin = end
