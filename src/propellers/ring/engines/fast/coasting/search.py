"""New paths in mid-window: finding the paths that they meet, and entering them in the strips."""

import numpy as np

from propellers.compiled import part, stage
from propellers.ring.engines.fast.coasting.events import AHEAD, add_candidate
from propellers.ring.engines.fast.coasting.images import first_new_path
from propellers.ring.engines.fast.coasting.layout import (
    CONTINUED,
    FREE,
    FULL,
    INDEX_SHIFT,
    N_PATHS,
    STAMP,
    TAG,
    Lists,
    Orbits,
    Plan,
    Strips,
    Window,
    body_of,
    is_current,
)
from propellers.ring.engines.fast.coasting.paths import meet, times_of
from propellers.ring.engines.fast.coasting.strips import (
    BEGIN,
    END,
    cells_touched,
    owner,
    strips_touched,
)
from propellers.ring.engines.fast.coasting.vectors import (
    LANES,
    as_bits,
    from_bits,
    load_columns,
    row_of,
    rows_of,
    shifted_bits,
)
from propellers.ring.engines.fast.simd import load_singles, lowest_bit, prefetch, store

_ROW, _STRIP, _FIRST_CELL, _LAST_CELL, _TAG = range(5)  # of Lists.visits
_VISITS_AHEAD = 6


@stage
def plan_visits(strips: Strips, lists: Lists, thread: int, window: Window, plan: Plan) -> int:
    """List where all the new paths touch this thread's strips, and return the list's length."""
    visits, count, times = rows_of(lists.visits[thread], 5), 0, times_of(window, plan)
    for maker in range(plan.n_threads):
        start = first_new_path(lists, maker, plan)
        for row in range(start, start + lists.counts[maker, N_PATHS]):
            path = row_of(lists.paths, row)
            first, last = strips_touched(path, strips, times)
            if count + last - first + 2 * _VISITS_AHEAD >= len(visits):
                lists.counts[thread, FULL] = 1
                return 0
            for strip in range(first, last + 1):
                place = np.uint64(count)
                visits[place, _ROW], visits[place, _STRIP] = row, strip
                first_cell, last_cell = cells_touched(path, strip, strips, times)
                visits[place, _FIRST_CELL] = strip * strips.n_cells + first_cell
                visits[place, _LAST_CELL] = strip * strips.n_cells + last_cell
                visits[place, _TAG] = as_bits(path[TAG]) | CONTINUED * (strip > first)
                count += plan.n_threads == 1 or owner(strip, plan.n_threads) == thread
    return count


@stage
def search(
    n_visits: int,
    orbits: Orbits,
    strips: Strips,
    lists: Lists,
    thread: int,
    window: Window,
    plan: Plan,
) -> int:
    """Make the visits, and return the number of candidates.

    Of two new paths that meet, the second to be entered finds the first.
    """
    visits, candidates = rows_of(lists.visits[thread], 5), rows_of(lists.candidates[thread], 3)
    entries, paths = rows_of(strips.entries, 8), rows_of(lists.paths, 8)
    cells = rows_of(strips.cells, 2)
    count, times = 0, times_of(window, plan)
    for place in range(n_visits):
        _prefetch_visits(cells, entries, visits, place)
        row, strip, tag = visits[place, _ROW], visits[place, _STRIP], visits[place, _TAG]
        first_cell, last_cell = visits[place, _FIRST_CELL], visits[place, _LAST_CELL]
        path = row_of(paths, row)
        begin, end = np.int64(cells[first_cell, BEGIN]), np.int64(cells[last_cell, END])
        entry = -1
        for group in range(begin, end, 64):
            met = own = 0
            for first in range(group, min(group + 64, int(end)), LANES):
                others = load_columns(entries, None, first)
                met |= meet(path, others, times) << (first - group)
                own |= (shifted_bits(others[TAG], INDEX_SHIFT) == body_of(tag)) << (first - group)
            if own:
                entry = group + lowest_bit(own)
            if count + 64 + AHEAD > len(candidates):
                lists.counts[thread, FULL], count = 1, 0
            met &= ~own
            while met:
                other = row_of(entries, group + lowest_bit(met))
                met &= met - 1
                count = add_candidate(candidates, count, path, tag, other, orbits.turns_by_step)
        # The body's old entry is the best place for the new one, unless it is of a new image.
        if entry < 0 or (as_bits(entries[np.uint64(entry), TAG]) ^ tag) & STAMP == 0:
            start, stop = strips.starts[strip], strips.starts[strip + 1] - LANES
            entry = _nearest_unused((begin + end) // 2, start, stop, entries, orbits.status)
        if entry < 0:
            lists.counts[thread, FULL] = 1
            continue
        store(entries, entry, 0, load_singles(paths, row, 0))
        entries[np.uint64(entry), TAG] = from_bits(tag)
        _widen(cells, first_cell, last_cell, entry)
    return count


@part
def _prefetch_visits(
    cells: np.ndarray, entries: np.ndarray, visits: np.ndarray, place: int
) -> None:
    """Ask for the cells of a later visit, and for the entries of one whose cells have come."""
    later, soon = np.uint64(place + 2 * _VISITS_AHEAD), np.uint64(place + _VISITS_AHEAD)
    prefetch(cells, visits[later, _FIRST_CELL], 0)
    begin = cells[visits[soon, _FIRST_CELL], BEGIN]
    for entry in range(0, 2 * LANES + 1, 2):
        prefetch(entries, begin + entry, 0)


@part
def _nearest_unused(
    middle: int, start: int, stop: int, entries: np.ndarray, status: np.ndarray
) -> int:
    """An entry of the strip that is free or out of date, or -1."""
    for distance in range(2 * (stop - start) + 2):
        entry = middle + (distance >> 1 if distance & 1 else -1 - (distance >> 1))
        if start <= entry < stop:
            tag = as_bits(entries[np.uint64(entry), TAG])
            if tag == FREE or not is_current(status, tag):
                return entry
    return -1


@part
def _widen(cells: np.ndarray, first_cell: int, last_cell: int, entry: int) -> None:
    """Make every search that touches these cells cover this entry.

    The loops stop at other strips, whose cells lie wholly before or after the entry.
    """
    cell = np.int64(last_cell)
    while cell >= 0 and cells[np.uint64(cell), BEGIN] > entry:
        cells[np.uint64(cell), BEGIN] = entry
        cell -= 1
    cell = np.int64(first_cell)
    while cell < len(cells) and cells[np.uint64(cell), END] <= entry:
        cells[np.uint64(cell), END] = entry + 1
        cell += 1
