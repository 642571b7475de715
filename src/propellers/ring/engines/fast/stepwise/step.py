"""The stepwise engine's time loop. Every thread runs it, on its own share of bodies and cells.

A step moves the bodies, applies the edges, and resolves the collisions among the listed pairs.
The list is made afresh for each window of steps, and extended whenever a body leaves the path
that it was listed on.
"""

import numpy as np

from propellers.ring.compiled import array_view, inlined, kernel
from propellers.ring.engines.fast.barrier import wait_for_all
from propellers.ring.engines.fast.stepwise.cells import OVERFLOWED, NeighbourList
from propellers.ring.engines.fast.stepwise.collisions import (
    DISSIPATION,
    TRANSPORT,
    BounceSums,
    Turns,
    count_partners,
    keep_colliding,
    resolve_clusters,
    resolve_isolated,
)
from propellers.ring.engines.fast.stepwise.forecasting import forecast_all
from propellers.ring.engines.fast.stepwise.moving import (
    cross_edges,
    move_moonlet,
    move_particles,
    own_bodies,
)
from propellers.ring.engines.fast.stepwise.pairs import find_near, list_all, relist_departed
from propellers.ring.engines.fast.stepwise.paths import SIZE, TimeSpan
from propellers.ring.engines.fast.stepwise.workspace import (
    BOUNCE_SUMS,
    N_BOUNCES,
    N_COLLIDING,
    OVER_CAPACITY,
    Shared,
)
from propellers.ring.physics.edges import EdgeScratch
from propellers.ring.physics.epicycle import drift_epicycle, read_one, write_one
from propellers.ring.physics.kick_causes import tally_kick, tally_pulls
from propellers.ring.state import MASS, MOONLET, RADIUS, VY, Model
from propellers.ring.tallies import COLLISIONAL_TRANSPORT, DISSIPATED_ENERGY, IMPACTS


@kernel
def take_steps(
    bodies: np.ndarray,
    first_step: int,
    n_steps: int,
    thread: int,
    shared: Shared,
    neighbours: NeighbourList,
    turns: Turns,
    scratch: EdgeScratch,
    model: Model,
) -> bool:
    """Advance the `bodies`. If a list exceeds its capacity, leave them and return False."""
    start, stop = own_bodies(shared, thread)
    for i in range(start, stop):
        write_one(shared.bodies, i, read_one(bodies, i))
        shared.bodies[MASS, i], shared.bodies[RADIUS, i] = bodies[MASS, i], bodies[RADIUS, i]
        shared.paths[SIZE, i] = bodies[RADIUS, i]
    _wait(shared)

    n_windows = -(-n_steps // shared.steps_per_window)
    for index in range(n_windows):
        opens = first_step + n_steps * index // n_windows
        closes = first_step + n_steps * (index + 1) // n_windows
        for step in range(opens + 1, closes + 1):
            take_step(step, opens, closes, thread, shared, neighbours, turns, scratch, model)
            if shared.counts[:, OVER_CAPACITY].any():
                return False
    _wait(shared)

    for i in range(start, stop):
        write_one(bodies, i, read_one(shared.bodies, i))
    return True


@inlined
def take_step(
    step: int,
    opens: int,
    closes: int,
    thread: int,
    shared: Shared,
    neighbours: NeighbourList,
    turns: Turns,
    scratch: EdgeScratch,
    model: Model,
) -> None:
    """Bring `shared.bodies` to `step`, within the window from `opens` to `closes`."""
    half, middle = (closes - opens) / 2, (closes + opens) / 2
    _start_moonlet(shared, thread, model)
    if step == opens + 1:
        _list_all_pairs(shared, thread, neighbours, TimeSpan(-half, half, middle), model)
    window = TimeSpan(step - middle, half, middle)
    _move(shared, thread, step, window, scratch, model)
    _find_collisions(shared, thread, step, neighbours, window, model)
    _collide(shared, thread, step, turns, model)


@inlined
def _wait(shared: Shared) -> None:
    wait_for_all(shared.arrivals, len(shared.counts))


@inlined
def _start_moonlet(shared: Shared, thread: int, model: Model) -> None:
    if thread == 0 and model.first_particle:
        write_one(shared.moonlet, 0, drift_epicycle(read_one(shared.bodies, MOONLET), model))
        if shared.tally_kicks and model.back_reaction:
            tally_pulls(shared.bodies, shared.n_bodies, shared.tallies, model)
    _wait(shared)


@inlined
def _list_all_pairs(
    shared: Shared, thread: int, neighbours: NeighbourList, window: TimeSpan, model: Model
) -> None:
    start, stop = own_bodies(shared, thread)
    forecast_all(shared, start, stop, window, model)
    _wait(shared)
    list_all(shared, window, neighbours, model)
    _wait(shared)


@inlined
def _move(
    shared: Shared, thread: int, step: int, window: TimeSpan, scratch: EdgeScratch, model: Model
) -> None:
    move_particles(shared, thread, window, model)
    _wait(shared)
    if thread == 0:
        if model.first_particle:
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
    neighbours: NeighbourList,
    window: TimeSpan,
    model: Model,
) -> None:
    counts, colliding = shared.counts[thread], shared.colliding[thread]
    relist_departed(shared, window, neighbours, model)
    counts[OVER_CAPACITY] = neighbours.tally[OVERFLOWED]
    n_near = find_near(shared, neighbours, model, colliding)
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
    sums = BounceSums(counts[BOUNCE_SUMS:], shared.per_transport, shared.per_energy)
    counts[N_COLLIDING], n_bounces = resolve_isolated(
        bodies, _colliding(shared, thread), shared.n_partners, step, sums, model
    )
    _wait(shared)
    if thread == 0:
        n_bounces += resolve_clusters(bodies, _gather_clustered(shared), turns, step, sums, model)
        _tally_bounces(shared, model)
    counts[N_BOUNCES] += n_bounces


@inlined
def _tally_bounces(shared: Shared, model: Model) -> None:
    tallies = shared.tallies
    if shared.tally_kicks:
        tally_kick(tallies, IMPACTS, shared.bodies[VY, MOONLET] - shared.moonlet[VY, 1], model)
    if shared.per_energy:
        units = shared.counts[:, BOUNCE_SUMS:]
        tallies[COLLISIONAL_TRANSPORT] += units[:, TRANSPORT].sum() / shared.per_transport
        tallies[DISSIPATED_ENERGY] += units[:, DISSIPATION].sum() / shared.per_energy
        units[:] = 0


@array_view
def _gather_clustered(shared: Shared) -> np.ndarray:
    """Join the threads' remaining pairs in the first one's list, and reset their partner counts."""
    gathered, count = shared.colliding[0], 0
    for thread in range(len(shared.counts)):
        clustered = _colliding(shared, thread)
        for place in range(len(clustered)):
            i, j = clustered[place, 0], clustered[place, 1]
            gathered[count, 0], gathered[count, 1] = i, j
            shared.n_partners[i] = shared.n_partners[j] = 0
            count += 1
    return gathered[:count]
