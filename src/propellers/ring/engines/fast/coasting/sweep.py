"""Finding all the pairs of paths that meet in a freshly sorted strip."""

from typing import Any

import numpy as np

from propellers.compiled import part, stage
from propellers.ring.engines.fast.coasting.events import AHEAD, add_candidate
from propellers.ring.engines.fast.coasting.layout import FULL, TAG, Lists, Orbits, Sorting, Strips
from propellers.ring.engines.fast.coasting.paths import meet
from propellers.ring.engines.fast.coasting.vectors import (
    LANES,
    as_bits,
    load_columns,
    row_of,
    rows_of,
)
from propellers.ring.engines.fast.simd import load_singles, lowest_bit, store


@stage
def sweep(
    strip: int,
    orbits: Orbits,
    strips: Strips,
    sorting: Sorting,
    lists: Lists,
    thread: int,
    times: Any,
) -> int:
    """Test eight entries against their next, then their next but one, and so on.

    Returns the number of candidates.
    """
    entries = strips.entries[strips.starts[strip] : strips.starts[strip + 1]]
    columns, limits = sorting.columns[thread], sorting.limits[thread]
    candidates, count, size = rows_of(lists.candidates[thread], 3), 0, len(entries) - LANES
    for first in range(0, size, LANES):
        _copy_to_columns(entries, first, columns)
    _copy_to_columns(entries, size, columns)
    for first in range(0, size, LANES):
        farthest = 0
        for lane in range(LANES):
            farthest = max(farthest, limits[np.uint64(first + lane)])
        own = _paths_from(columns, first)
        # Gather 64 bits before looking at them: each look is a branch that may be mispredicted.
        for nearest in range(1, farthest, 8):
            met = 0
            for further in range(min(8, farthest - nearest)):
                others = _paths_from(columns, first + nearest + further)
                met |= meet(own, others, times) << (LANES * further)
            if count + 64 + AHEAD > len(candidates):
                lists.counts[thread, FULL], count = 1, 0
            while met:
                bit = lowest_bit(met)
                met &= met - 1
                one = first + (bit & 7)
                a, b = row_of(entries, one), row_of(entries, one + nearest + (bit >> 3))
                tag = as_bits(a[TAG])
                count = add_candidate(candidates, count, a, tag, b, orbits.turns_by_step)
    return count


@part
def _copy_to_columns(entries: np.ndarray, first: int, columns: np.ndarray) -> None:
    loaded = load_columns(entries, None, first)
    for row in range(TAG):
        store(columns, row, first, loaded[row])


@part
def _paths_from(columns: np.ndarray, first: int) -> Any:
    return (
        load_singles(columns, 0, first),
        load_singles(columns, 1, first),
        load_singles(columns, 2, first),
        load_singles(columns, 3, first),
        load_singles(columns, 4, first),
        load_singles(columns, 5, first),
        load_singles(columns, 6, first),
    )
