"""Finding all the pairs of paths that meet in a freshly sorted strip."""

from typing import Any

import numpy as np

from propellers.compiled import part, stage
from propellers.ring.engines.fast.coasting.layout import (
    AHEAD,
    FULL,
    REACH,
    TAG,
    Lists,
    Sorting,
    Strips,
)
from propellers.ring.engines.fast.coasting.packing import append, count_lanes
from propellers.ring.engines.fast.coasting.paths import meet, not_met_before
from propellers.ring.engines.fast.coasting.vectors import LANES, load_columns, rows_of
from propellers.ring.engines.fast.simd import load_singles, store


@stage
def sweep(
    strip: int, strips: Strips, sorting: Sorting, lists: Lists, thread: int, times: Any
) -> int:
    """Test eight entries against their next, then their next but one, and so on.

    Returns the number of candidates.
    """
    entries = strips.entries[strips.starts[strip] : strips.starts[strip + 1]]
    columns, limits = sorting.columns[thread], sorting.limits[thread]
    hits, n_hits, size = rows_of(sorting.hits[thread], 3), 0, len(entries) - LANES
    for first in range(0, len(entries), LANES):
        start = min(first, size)
        loaded = load_columns(entries, None, start)
        for row in range(LANES):
            store(columns, row, start, loaded[row])
    for first in range(0, size, LANES):
        farthest = 0
        for lane in range(LANES):
            farthest = max(farthest, limits[np.uint64(first + lane)])
        if n_hits + farthest > len(hits):
            lists.counts[thread, FULL] = 1
            return 0
        own = _paths_from(columns, first)
        for other in range(first + 1, min(first + farthest, size)):
            met, hit = meet(own, _paths_from(columns, other), times), np.uint64(n_hits)
            hits[hit, 0], hits[hit, 1], hits[hit, 2] = first, other, met
            n_hits += met != 0

    tags, others, count = lists.candidates[thread, 0], lists.candidates[thread, 1], 0
    for hit in range(n_hits):
        if count + LANES + AHEAD > len(tags):
            lists.counts[thread, FULL] = 1
            return 0
        first, other = hits[hit, 0], hits[hit, 1]
        reaches = load_singles(columns, REACH, first), load_singles(columns, REACH, other)
        met = hits[hit, 2] & not_met_before(reaches[0], reaches[1])
        append(tags, count, load_singles(columns, TAG, first), met)
        append(others, count, load_singles(columns, TAG, other), met)
        count += count_lanes(met)
    return count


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
