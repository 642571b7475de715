"""Setting coasting bodies on their paths: all when a window opens, and some after each step."""

from typing import Any

import numpy as np

from propellers.compiled import part, stage
from propellers.ring.engines.fast.coasting.epicycles import coast, relative, turn_from
from propellers.ring.engines.fast.coasting.images import first_new_path, follow_edges, near_edges
from propellers.ring.engines.fast.coasting.layout import (
    FULL,
    INDEX_SHIFT,
    N_CHANGED,
    N_JOINING,
    N_PATHS,
    REACH,
    TAG,
    Hub,
    Lists,
    Orbits,
    Plan,
    Window,
    first_lanes,
)
from propellers.ring.engines.fast.coasting.paths import coasting_paths, come_within, times_of
from propellers.ring.engines.fast.coasting.vectors import (
    LANES,
    from_bits,
    load_columns,
    rows_of,
    store_columns,
)
from propellers.ring.engines.fast.simd import load_singles, lowest_bit, store
from propellers.ring.state import RADIUS, Model, X, Y, Z


@part
def reach_hub(path: Any, centre: np.ndarray, window: Window, plan: Plan) -> int:
    """One bit for each of eight paths that may feel the near force before the window closes."""
    apart = relative(path, (centre[X], centre[Y], centre[Z], 0.0, 0.0, 0.0))
    times = np.float32(window.now - plan.middle), np.float32(window.last - plan.middle)
    return come_within(apart, path[REACH] + (plan.outer_radius + plan.hub_slack), times)


@part
def pad(bodies: np.ndarray, count: int, plan: Plan) -> None:
    """Fill a list's last vector with a body that is not there."""
    for place in range(count, count + LANES):
        bodies[place] = plan.n_bodies


@stage
def renew(
    orbits: Orbits, hub: Hub, lists: Lists, thread: int, window: Window, plan: Plan, model: Model
) -> None:
    """Carry the changed bodies from their states now to mid-window, and give them new paths.

    One that is now bound for the hub is listed as joining it, and gets no path here.
    """
    counts, changed, paths = lists.counts[thread], lists.changed[thread], rows_of(lists.paths, 8)
    n_changed, n_near_edges = counts[N_CHANGED], 0
    counts[N_CHANGED] = 0
    if counts[N_PATHS] + n_changed + 2 * LANES > lists.most_new_paths:
        counts[FULL] = 1
        return
    start = first_new_path(lists, thread, plan)
    row, back = start + counts[N_PATHS], turn_from(orbits.turns, window.now)
    pad(changed, n_changed, plan)
    for first in range(0, n_changed, LANES):
        bodies = load_columns(orbits.records, changed, first)
        state = coast(bodies, back, model)
        store_columns(orbits.records, changed, first, state)
        if window.first > window.last:
            continue
        path = coasting_paths(state, bodies[RADIUS], orbits.turns, plan, model)
        joining = reach_hub(path, hub.centre, window, plan) if model.first_particle else 0
        near = near_edges(path, times_of(window, plan), model)
        store_columns(paths, None, row, path)
        stored, lanes = row, first_lanes(n_changed - first)
        while lanes:
            lane = lowest_bit(lanes)
            lanes &= lanes - 1
            i = changed[np.uint64(first + lane)]
            if joining >> lane & 1:
                lists.joining[thread, counts[N_JOINING]] = i
                counts[N_JOINING] += 1
                continue
            if row != stored + lane:
                store(paths, row, 0, load_singles(paths, stored + lane, 0))
            paths[np.uint64(row), TAG] = from_bits(i << INDEX_SHIFT | window.stamp)
            changed[np.uint64(n_near_edges)] = row  # this part of the list has been read
            n_near_edges += near >> lane & 1
            row += 1
    counts[N_PATHS] = row - start
    follow_edges(changed[:n_near_edges], orbits, lists, thread, window, plan, model)
