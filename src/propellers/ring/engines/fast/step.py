"""The fast engine's time loop. Every thread runs it, on its own share of bodies and cells.

A step moves the bodies, applies the edges, and resolves the collisions among the listed pairs.
The list is made afresh for each window of steps, and extended whenever a body leaves the path
that it was listed on.
"""

import numpy as np

from propellers.compiled import array_view, inlined, kernel
from propellers.ring.edges import EdgeScratch
from propellers.ring.engines.fast.barrier import wait_for_all
from propellers.ring.engines.fast.budget import IMPACTS, book, book_gravity
from propellers.ring.engines.fast.cells import OVERFLOWED, PairList
from propellers.ring.engines.fast.collisions import (
    Turns,
    count_partners,
    keep_colliding,
    resolve_isolated,
    resolve_tangled,
)
from propellers.ring.engines.fast.forecasting import forecast_all
from propellers.ring.engines.fast.motion import drift_epicycle, read_one, write_one
from propellers.ring.engines.fast.moving import (
    cross_edges,
    move_moonlet,
    move_particles,
    own_bodies,
)
from propellers.ring.engines.fast.pairs import find_near, list_all, list_strays
from propellers.ring.engines.fast.paths import SIZE, Window
from propellers.ring.engines.fast.workspace import N_BOUNCES, N_COLLIDING, OUT_OF_ROOM, Shared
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
    model: Model,
) -> bool:
    """Advance REBOUND's `particles`. If a list runs out of room, leave them and return False."""
    start, stop = own_bodies(shared, thread)
    for i in range(start, stop):
        write_one(shared.bodies, i, read_one(particles, i))
        shared.bodies[MASS, i], shared.bodies[RADIUS, i] = particles[MASS, i], particles[RADIUS, i]
        shared.paths[SIZE, i] = particles[RADIUS, i]
    _wait(shared)

    n_windows = -(-n_steps // shared.steps_per_window)
    for index in range(n_windows):
        opens = first_step + n_steps * index // n_windows
        closes = first_step + n_steps * (index + 1) // n_windows
        half, middle = (closes - opens) / 2, (closes + opens) / 2
        for step in range(opens + 1, closes + 1):
            _start_moonlet(shared, thread, model)
            if step == opens + 1:
                _list_all_pairs(shared, thread, listing, Window(-half, half, middle), model)
            window = Window(step - middle, half, middle)
            _move(shared, thread, step, window, scratch, model)
            _find_collisions(shared, thread, step, listing, window, model)
            _collide(shared, thread, step, turns, model)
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
    shared: Shared, thread: int, listing: PairList, window: Window, model: Model
) -> None:
    start, stop = own_bodies(shared, thread)
    forecast_all(shared, start, stop, window, model)
    _wait(shared)
    list_all(shared, window, listing, model)
    _wait(shared)


@inlined
def _move(
    shared: Shared, thread: int, step: int, window: Window, scratch: EdgeScratch, model: Model
) -> None:
    move_particles(shared, thread, window, model)
    _wait(shared)
    if thread == 0:
        move_moonlet(shared, window, model)
        cross_edges(shared, step, scratch, window, model)
    _wait(shared)


@array_view
def _colliding(shared: Shared, thread: int) -> np.ndarray:
    return shared.colliding[thread, : shared.counts[thread, N_COLLIDING]]


@inlined
def _find_collisions(
    shared: Shared,
    thread: int,
    step: int,
    listing: PairList,
    window: Window,
    model: Model,
) -> None:
    counts, colliding = shared.counts[thread], shared.colliding[thread]
    list_strays(shared, window, listing, model)
    counts[OUT_OF_ROOM] = listing.tally[OVERFLOWED]
    n_near = find_near(shared, listing, model, colliding)
    counts[N_COLLIDING] = keep_colliding(shared.bodies, colliding[:n_near], step, model)
    _wait(shared)
    if thread == 0:
        for finder in range(len(shared.counts)):
            count_partners(_colliding(shared, finder), shared.n_partners)
        shared.moonlet[VY, 1] = shared.bodies[VY, MOONLET]
    _wait(shared)


@inlined
def _collide(shared: Shared, thread: int, step: int, turns: Turns, model: Model) -> None:
    bodies, counts = shared.bodies, shared.counts[thread]
    counts[N_COLLIDING], n_bounces = resolve_isolated(
        bodies, _colliding(shared, thread), shared.n_partners, step, model
    )
    _wait(shared)
    if thread == 0:
        n_bounces += resolve_tangled(bodies, _gather_tangled(shared), turns, step, model)
        if shared.keep_budget:
            book(shared.budget_m, IMPACTS, bodies[VY, MOONLET] - shared.moonlet[VY, 1], model)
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
