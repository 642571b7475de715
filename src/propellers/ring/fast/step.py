"""The fast engine's time loop. Every thread runs it, on its own share of bodies and cells.

A step moves the bodies, applies the edges, and resolves the collisions among the listed pairs.
The list is made afresh for each window of steps, and extended whenever a body leaves the path
that it was listed on.
"""

import numpy as np

from propellers.ring.compiled import array_view, inlined, kernel
from propellers.ring.edges import EdgeScratch
from propellers.ring.fast.barrier import wait_for_all
from propellers.ring.fast.budget import IMPACTS, book, book_gravity
from propellers.ring.fast.collisions import (
    Turns,
    count_partners,
    find_colliding,
    resolve_isolated,
    resolve_tangled,
)
from propellers.ring.fast.motion import drift_epicycle, read_one, write_one
from propellers.ring.fast.moving import (
    cross_edges,
    forecast_again,
    forecast_all,
    move_moonlet,
    move_particles,
    own_bodies,
)
from propellers.ring.fast.pairs import N_PAIRS, OVERFLOWED, PairList, clear, enlist
from propellers.ring.fast.paths import Margins, Window
from propellers.ring.fast.workspace import N_BOUNCES, N_COLLIDING, N_STRAYED, OUT_OF_ROOM, Shared
from propellers.ring.model import MASS, MOONLET, RADIUS, VY, Model


@kernel
def take_steps(
    particles: np.ndarray,
    first_step: int,
    n_steps: int,
    thread: int,
    shared: Shared,
    listing: PairList,
    turns: Turns,
    scratch: EdgeScratch,
    margins: Margins,
    model: Model,
) -> bool:
    """Advance REBOUND's `particles`. If a list runs out of room, leave them and return False."""
    start, stop = own_bodies(shared, thread)
    for i in range(start, stop):
        write_one(shared.bodies, i, read_one(particles, i))
        shared.bodies[MASS, i], shared.bodies[RADIUS, i] = particles[MASS, i], particles[RADIUS, i]
    _wait(shared)

    n_windows = -(-n_steps // shared.steps_per_window)
    for index in range(n_windows):
        opens = first_step + n_steps * index // n_windows
        closes = first_step + n_steps * (index + 1) // n_windows
        half, middle = (closes - opens) / 2, (closes + opens) / 2
        for step in range(opens + 1, closes + 1):
            _start_moonlet(shared, thread, model)
            if step == opens + 1:
                _list_all_pairs(
                    shared, thread, listing, Window(-half, half, middle), margins, model
                )
            window = Window(step - middle, half, middle)
            _move(shared, thread, step, window, scratch, margins, model)
            _list_strays(shared, thread, listing, window, model)
            _collide(shared, thread, step, listing, turns, model)
            if shared.counts[:, OUT_OF_ROOM].any():
                return False
    _wait(shared)

    for i in range(start, stop):
        write_one(particles, i, read_one(shared.bodies, i))
    return True


@inlined
def _wait(shared: Shared) -> None:
    wait_for_all(shared.arrivals, len(shared.counts))


@inlined
def _start_moonlet(shared: Shared, thread: int, model: Model) -> None:
    if thread == 0:
        write_one(shared.moonlet, 0, drift_epicycle(read_one(shared.bodies, MOONLET), model))
        if shared.keep_budget:
            book_gravity(shared.bodies, shared.n_bodies, shared.budget_m, model)
    _wait(shared)


@inlined
def _list_all_pairs(
    shared: Shared, thread: int, listing: PairList, window: Window, margins: Margins, model: Model
) -> None:
    forecast_all(shared, thread, window, margins, model)
    _wait(shared)
    clear(listing)
    enlist(shared.everyone, shared.bodies, shared.paths, window, listing, model)
    _wait(shared)


@inlined
def _move(
    shared: Shared,
    thread: int,
    step: int,
    window: Window,
    scratch: EdgeScratch,
    margins: Margins,
    model: Model,
) -> None:
    move_particles(shared, thread, window.now, model)
    _wait(shared)
    if thread == 0:
        move_moonlet(shared, window.now, model)
        cross_edges(shared, step, scratch, model)
    _wait(shared)
    # Two threads may both forecast a body that strayed and crossed an edge. They write the same.
    forecast_again(shared, _strays(shared, thread), window, margins, model)
    _wait(shared)


@array_view
def _strays(shared: Shared, thread: int) -> np.ndarray:
    return shared.strayed[thread, : shared.counts[thread, N_STRAYED]]


@inlined
def _list_strays(
    shared: Shared, thread: int, listing: PairList, window: Window, model: Model
) -> None:
    for finder in range(len(shared.counts)):
        enlist(_strays(shared, finder), shared.bodies, shared.paths, window, listing, model)
    shared.counts[thread, OUT_OF_ROOM] = listing.tally[OVERFLOWED]


@array_view
def _colliding(shared: Shared, thread: int) -> np.ndarray:
    return shared.colliding[thread, : shared.counts[thread, N_COLLIDING]]


@inlined
def _collide(
    shared: Shared, thread: int, step: int, listing: PairList, turns: Turns, model: Model
) -> None:
    bodies, counts = shared.bodies, shared.counts[thread]
    moonlet_vy = bodies[VY, MOONLET]
    pairs = listing.pairs[: listing.tally[N_PAIRS]]
    counts[N_COLLIDING] = find_colliding(bodies, pairs, step, model, shared.colliding[thread])
    _wait(shared)
    if thread == 0:
        for finder in range(len(shared.counts)):
            count_partners(_colliding(shared, finder), shared.n_partners)
    _wait(shared)
    counts[N_COLLIDING], n_bounces = resolve_isolated(
        bodies, _colliding(shared, thread), shared.n_partners, step, model
    )
    _wait(shared)
    if thread == 0:
        n_bounces += resolve_tangled(bodies, _gather_tangled(shared), turns, step, model)
        if shared.keep_budget:
            book(shared.budget_m, IMPACTS, bodies[VY, MOONLET] - moonlet_vy, model)
    counts[N_BOUNCES] += n_bounces


@array_view
def _gather_tangled(shared: Shared) -> np.ndarray:
    """Join the threads' remaining pairs in the first one's list, and reset their partner counts."""
    gathered, count = shared.colliding[0], 0
    for thread in range(len(shared.counts)):
        tangled = _colliding(shared, thread)
        for place in range(len(tangled)):
            i, j = tangled[place, 0], tangled[place, 1]
            gathered[count, 0], gathered[count, 1] = i, j
            shared.n_partners[i] = shared.n_partners[j] = 0
            count += 1
    return gathered[:count]
