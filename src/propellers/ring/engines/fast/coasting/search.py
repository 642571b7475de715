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
    shifted_bits,
)
from propellers.ring.engines.fast.simd import load_singles, lowest_bit, prefetch, store

_ROW, _STRIP, _FIRST_CELL, _LAST_CELL, _TAG = range(5)  # of Lists.visits
_VISITS_AHEAD = 6


@stage
def plan_visits(strips: Strips, lists: Lists, thread: int, window: Window, plan: Plan) -> int:
    """List where all the new paths touch this thread's strips, and return the list's length."""
    visits, count, times = lists.visits[thread], 0, times_of(window, plan)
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
                cells = cells_touched(path, strip, strips, times)
                visits[place, _FIRST_CELL], visits[place, _LAST_CELL] = cells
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
    visits, candidates, entries = lists.visits[thread], lists.candidates[thread], strips.entries
    count, times = 0, times_of(window, plan)
    for place in range(n_visits):
        _prefetch_visits(strips, visits, place)
        row, strip, tag = visits[place, _ROW], visits[place, _STRIP], visits[place, _TAG]
        first_cell, last_cell = visits[place, _FIRST_CELL], visits[place, _LAST_CELL]
        path, cells = row_of(lists.paths, row), strips.cells[strip]
        begin, end = np.int64(cells[first_cell, BEGIN]), np.int64(cells[last_cell, END])
        entry = -1
        for group in range(begin, end, 64):
            met = own = 0
            for first in range(group, min(group + 64, end), LANES):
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
        # The body's old entry is the best place for the new one.
        if entry < 0 or is_current(orbits.status, as_bits(entries[np.uint64(entry), TAG])):
            start, stop = strips.starts[strip], strips.starts[strip + 1] - LANES
            entry = _nearest_unused((begin + end) // 2, start, stop, entries, orbits.status)
        if entry < 0:
            lists.counts[thread, FULL] = 1
            continue
        store(entries, entry, 0, load_singles(lists.paths, row, 0))
        entries[np.uint64(entry), TAG] = from_bits(tag)
        _widen(cells, first_cell, last_cell, entry)
    return count


@part
def _prefetch_visits(strips: Strips, visits: np.ndarray, place: int) -> None:
    """Ask for the cells of a later visit, and for the entries of one whose cells have come."""
    later, soon = np.uint64(place + 2 * _VISITS_AHEAD), np.uint64(place + _VISITS_AHEAD)
    prefetch(strips.cells[visits[later, _STRIP]], visits[later, _FIRST_CELL], 0)
    begin = strips.cells[visits[soon, _STRIP], visits[soon, _FIRST_CELL], BEGIN]
    for entry in range(0, 2 * LANES + 1, 2):
        prefetch(strips.entries, begin + entry, 0)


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
    """Make every search that touches these cells cover this entry."""
    cell = np.int64(last_cell)
    while cell >= 0 and cells[np.uint64(cell), BEGIN] > entry:
        cells[np.uint64(cell), BEGIN] = entry
        cell -= 1
    cell = np.int64(first_cell)
    while cell < len(cells) and cells[np.uint64(cell), END] <= entry:
        cells[np.uint64(cell), END] = entry + 1
        cell += 1
