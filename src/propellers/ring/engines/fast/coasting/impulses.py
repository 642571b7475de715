"""Between two windows: every body coasts to the boundary and gets the far force's impulses.

The impulse that closes one window and that which opens the next are added one after the other, so
the bits are the same whether or not the engine stops between them.
"""

import numpy as np

from propellers.compiled import part, stage
from propellers.ring.engines.fast.coasting.epicycles import coast, turn_from, turn_to, write_state
from propellers.ring.engines.fast.coasting.images import follow_edges, near_edges
from propellers.ring.engines.fast.coasting.layout import (
    FREE,
    IN_HUB,
    INDEX_SHIFT,
    N_JOINING,
    TAG,
    Hub,
    Lists,
    Orbits,
    Plan,
    Sorting,
    Strips,
    Window,
)
from propellers.ring.engines.fast.coasting.paths import coasting_paths, times_of
from propellers.ring.engines.fast.coasting.renewal import reach_hub
from propellers.ring.engines.fast.coasting.split import split_gravity, sum_of_lanes
from propellers.ring.engines.fast.coasting.strips import count_members
from propellers.ring.engines.fast.coasting.vectors import (
    LANES,
    from_bits,
    load_columns,
    row_of,
    rows_of,
    store_columns,
)
from propellers.ring.engines.fast.simd import lowest_bit, prefetch
from propellers.ring.physics.arithmetic import add_scaled
from propellers.ring.state import MASS, MOONLET, RADIUS, VX, Model, X, Y, Z

# The pull on the moonlet is summed block by block, so the block's size is part of the bits.
BLOCK = 64


@part
def own_bodies(thread: int, plan: Plan) -> tuple[int, int]:
    """The range of bodies that a thread takes from one window to the next, in whole blocks."""
    share = -(-plan.n_bodies // (plan.n_threads * BLOCK)) * BLOCK
    return min(thread * share, plan.n_bodies), min((thread + 1) * share, plan.n_bodies)


@stage
def kick_block(
    start: int, closed: int, opened: int, orbits: Orbits, hub: Hub, plan: Plan, model: Model
) -> None:
    """From a window of `closed` steps to one of `opened`. A length of 0 means the boundary."""
    records, moonlet = rows_of(orbits.records, 8), row_of(hub.moonlet, 0)
    to_boundary = turn_to(orbits.turns, closed if closed else plan.middle)
    to_middle = turn_from(orbits.turns, 0 if opened else plan.middle)
    per_step = -model.moonlet_mass * model.dt / 2
    zero = 0.0 * load_columns(records, None, start)[MASS]
    pull = zero, zero, zero
    for first in range(start, start + BLOCK, LANES):
        for lane in range(LANES):
            prefetch(records, first + BLOCK + lane, 0)
        bodies = load_columns(records, None, first)
        state = coast(bodies, to_boundary, model)
        if model.first_particle:
            r, _, far = split_gravity(state, moonlet, plan)
            velocity = add_scaled(state[VX:], (closed * per_step) * far, r)
            state = state[:VX] + add_scaled(velocity, (opened * per_step) * far, r)
            pull = add_scaled(pull, bodies[MASS] * far, r)
        store_columns(records, None, first, coast(state, to_middle, model))
    for axis in range(3):
        hub.pulls[start // BLOCK, axis] = sum_of_lanes(pull[axis])


@stage
def kick_moonlet(
    closed: int, opened: int, orbits: Orbits, hub: Hub, plan: Plan, model: Model
) -> None:
    """Give the moonlet the reaction to the impulses. Its record always holds its state now."""
    moonlet = row_of(hub.moonlet, 0)
    velocity = moonlet[VX:MASS]
    if model.back_reaction:
        pull = 0.0, 0.0, 0.0
        for block in range(-(-plan.n_bodies // BLOCK)):
            more = hub.pulls[block, X], hub.pulls[block, Y], hub.pulls[block, Z]
            pull = add_scaled(pull, 1.0, more)
        velocity = add_scaled(velocity, closed * model.dt / 2, pull)
        velocity = add_scaled(velocity, opened * model.dt / 2, pull)
    write_state(orbits.records, np.uint32(MOONLET), moonlet[:VX] + velocity)
    orbits.status[MOONLET] = IN_HUB


@stage
def open_window(
    closed: int,
    orbits: Orbits,
    hub: Hub,
    strips: Strips,
    sorting: Sorting,
    lists: Lists,
    thread: int,
    window: Window,
    plan: Plan,
    model: Model,
) -> None:
    """Kick a thread's bodies, give each its path or send it to the hub, and count the strips."""
    counts, paths, times = lists.counts[thread], rows_of(lists.paths, 8), times_of(window, plan)
    near_edge, n_near_edges = lists.changed[thread], 0
    own_start, own_stop = own_bodies(thread, plan)
    for start in range(own_start, own_stop, BLOCK):
        kick_block(start, closed, window.last, orbits, hub, plan, model)
        if window.last == 0:
            continue
        joining = near = 0
        for first in range(start, start + BLOCK, LANES):
            bodies = load_columns(orbits.records, None, first)
            path = coasting_paths(bodies, bodies[RADIUS], orbits.turns, plan, model)
            store_columns(paths, None, first, path)
            if model.first_particle:
                joining |= reach_hub(path, hub.centre, window, plan) << (first - start)
            near |= near_edges(path, times, model) << (first - start)
        for i in range(start, start + BLOCK):
            paths[np.uint64(i), TAG] = from_bits(i << INDEX_SHIFT)
            orbits.status[np.uint64(i)] = 0
        special = joining | near
        while special:
            lane = lowest_bit(special)
            special &= special - 1
            i = start + lane
            if not model.first_particle <= i < own_stop:
                continue
            if joining >> lane & 1:
                paths[i, TAG] = from_bits(FREE)
                lists.joining[thread, counts[N_JOINING]] = i
                counts[N_JOINING] += 1
            else:
                near_edge[n_near_edges] = i
                n_near_edges += 1
        if start < model.first_particle:
            paths[MOONLET, TAG] = from_bits(FREE)  # the hub tests the moonlet's contacts itself
        stop = min(start + BLOCK, own_stop)
        count_members(paths, start, stop, strips, sorting.spans, sorting.cursors[thread], times)
    follow_edges(near_edge[:n_near_edges], orbits, lists, thread, window, plan, model)
