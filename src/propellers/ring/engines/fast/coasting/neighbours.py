"""The hub's neighbour list: the pairs that are tested at every step."""

from typing import Any

import numpy as np

from propellers.compiled import part, stage
from propellers.ring.engines.fast.coasting.epicycles import relative
from propellers.ring.engines.fast.coasting.layout import (
    FULL,
    N_COLLIDING,
    N_NEIGHBOURS,
    Hub,
    Lists,
    Orbits,
    Window,
    body_of,
    first_lanes,
    is_current,
)
from propellers.ring.engines.fast.coasting.vectors import (
    LANES,
    four_columns,
    row_of,
    rows_of,
)
from propellers.ring.engines.fast.simd import load_row, lowest_bit
from propellers.ring.physics.arithmetic import difference, dot
from propellers.ring.state import MOONLET, RADIUS, VX

_GROUP = 64  # pairs whose bits are gathered before a look at them, which may be mispredicted


@stage
def prune_neighbours(orbits: Orbits, lists: Lists, thread: int, window: Window) -> None:
    """Drop the pairs that have parted, or of which one body has a new path."""
    counts, neighbours, places = (
        lists.counts[thread],
        rows_of(lists.neighbours[thread], 3),
        lists.places[thread],
    )
    kept = np.uint64(0)
    for pair in range(counts[N_NEIGHBOURS]):
        tag, other, steps = neighbours[pair, 0], neighbours[pair, 1], neighbours[pair, 2]
        neighbours[kept, 0], neighbours[kept, 1], neighbours[kept, 2] = tag, other, steps
        places[kept] = places[pair]
        current = is_current(orbits.status, tag) & is_current(orbits.status, other)
        kept += np.uint64(current & (steps >> (window.now - 1) != 0))
    counts[N_NEIGHBOURS] = kept


@part
def _apart(spheres: np.ndarray, places: np.ndarray, pair: int) -> Any:
    """A pair's separation, and the sum of its radii."""
    both = places[np.uint64(pair)]
    one = load_row(rows_of(spheres[0], 4), np.uint32(both), 0)
    return one - load_row(rows_of(spheres[1], 4), both >> np.uint64(32), 0)


@part
def _find_on_moonlet(moonlet: Any, size: int, hub: Hub, pairs: np.ndarray) -> np.uint64:
    count, spheres = np.uint64(0), rows_of(hub.spheres[0], 4)
    for group in range(0, size, _GROUP):
        near = 0
        for first in range(group, min(group + _GROUP, size), LANES):
            x, y, z, radius = four_columns(
                (
                    load_row(spheres, first, 0),
                    load_row(spheres, first + 1, 0),
                    load_row(spheres, first + 2, 0),
                    load_row(spheres, first + 3, 0),
                    load_row(spheres, first + 4, 0),
                    load_row(spheres, first + 5, 0),
                    load_row(spheres, first + 6, 0),
                    load_row(spheres, first + 7, 0),
                )
            )
            r, touch = difference((x, y, z), moonlet), radius + moonlet[RADIUS]
            near |= ((dot(r, r) <= touch * touch) & first_lanes(size - first)) << (first - group)
        while near:
            pairs[count, 0] = MOONLET
            pairs[count, 1] = hub.members[np.uint64(group + lowest_bit(near))]
            near &= near - 1
            count += np.uint64(1)
    return count


@stage
def find_hub_collisions(orbits: Orbits, hub: Hub, lists: Lists, thread: int) -> np.int64:
    """Start a thread's list of colliding pairs with those in the hub, and return their number."""
    counts, neighbours, places = (
        lists.counts[thread],
        rows_of(lists.neighbours[thread], 3),
        lists.places[thread],
    )
    colliding, spheres, n_pairs = (
        rows_of(lists.colliding[thread], 2),
        hub.spheres,
        counts[N_NEIGHBOURS],
    )
    size = hub.size[0] if thread == 0 else 0
    counts[N_COLLIDING] = 0
    if n_pairs + size + _GROUP > len(colliding):
        counts[FULL] = 1
        return 0  # type: ignore[return-value]
    n_near = _find_on_moonlet(row_of(orbits.records, MOONLET), size, hub, colliding)
    for group in range(0, n_pairs, _GROUP):
        near = 0
        for first in range(group, min(group + _GROUP, n_pairs), LANES):
            x, y, z, touch = four_columns(
                (
                    _apart(spheres, places, first),
                    _apart(spheres, places, first + 1),
                    _apart(spheres, places, first + 2),
                    _apart(spheres, places, first + 3),
                    _apart(spheres, places, first + 4),
                    _apart(spheres, places, first + 5),
                    _apart(spheres, places, first + 6),
                    _apart(spheres, places, first + 7),
                )
            )
            overlap = dot((x, y, z), (x, y, z)) <= touch * touch
            near |= (overlap & first_lanes(n_pairs - first)) << (first - group)
        while near:
            pair = np.uint64(group + lowest_bit(near))
            near &= near - 1
            tag, other = neighbours[pair, 0], neighbours[pair, 1]
            colliding[n_near, 0], colliding[n_near, 1] = body_of(tag), body_of(other)
            n_near += np.uint64(is_current(orbits.status, tag) & is_current(orbits.status, other))

    count = np.uint64(0)
    for place in range(n_near):
        i, j = colliding[place, 0], colliding[place, 1]
        a, b = row_of(orbits.records, i), row_of(orbits.records, j)
        apart, touch = relative(a, b), a[RADIUS] + b[RADIUS]
        r, v = apart[:VX], apart[VX:]
        # Each pair is written and then kept or not: an `if` here would often be mispredicted.
        colliding[count, 0], colliding[count, 1] = i, j
        count += np.uint64((dot(r, r) <= touch * touch) & (dot(r, v) <= 0))
    counts[N_COLLIDING] = count
    return np.int64(count)
