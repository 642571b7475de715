"""Moving the bodies through one step, and noticing those that need attention."""

import numpy as np

from propellers.ring.compiled import inlined, kernel
from propellers.ring.edges import EdgeScratch, apply_edges, edge_zone
from propellers.ring.fast.motion import (
    drift_epicycle,
    gravity_per_kg,
    kick,
    read_one,
    read_vector,
    write_one,
    write_vector,
)
from propellers.ring.fast.paths import MARGIN, Margins, Window, forecast, has_strayed
from propellers.ring.fast.simd import (
    DOUBLES,
    lane,
    load_doubles,
    lowest_bit,
    magnitude,
    store,
    whole,
)
from propellers.ring.fast.workspace import N_NEAR_EDGES, N_STRAYED, PULL_X, PULL_Y, PULL_Z, Shared
from propellers.ring.model import MASS, MOONLET, Model, X, Y, Z


@inlined
def own_bodies(shared: Shared, thread: int) -> tuple[int, int]:
    """The range of bodies that a thread moves. It starts on a whole vector."""
    per_thread = -(-shared.n_bodies // (len(shared.counts) * 2 * DOUBLES)) * 2 * DOUBLES
    return thread * per_thread, min((thread + 1) * per_thread, shared.n_bodies)


@kernel
def forecast_all(
    shared: Shared, thread: int, window: Window, margins: Margins, model: Model
) -> None:
    moonlet, moonlet_mass = read_one(shared.moonlet, 0), shared.bodies[MASS, MOONLET]
    start, stop = own_bodies(shared, thread)
    for first in range(start, stop, DOUBLES):
        state = read_vector(shared.bodies, first)
        path, margin = forecast(state, moonlet, moonlet_mass, window, margins, model)
        write_vector(shared.paths, first, path)
        store(shared.paths, MARGIN, first, margin)


@kernel
def forecast_again(
    shared: Shared, strayed: np.ndarray, window: Window, margins: Margins, model: Model
) -> None:
    moonlet, moonlet_mass = read_one(shared.moonlet, 0), shared.bodies[MASS, MOONLET]
    for i in strayed:
        state = read_one(shared.bodies, i)
        path, margin = forecast(state, moonlet, moonlet_mass, window, margins, model)
        write_one(shared.paths, i, path)
        shared.paths[MARGIN, i] = margin


@kernel
def move_particles(shared: Shared, thread: int, now: float, model: Model) -> None:
    """Drift, kick and drift, eight particles at a time, in one pass through memory."""
    bodies, paths = shared.bodies, shared.paths
    moonlet, moonlet_mass = read_one(shared.moonlet, 0), bodies[MASS, MOONLET]
    zone_x, zone_y = edge_zone(model)
    pull_x = pull_y = pull_z = whole(0.0 * load_doubles(bodies, len(bodies) + MASS, 0))
    n_strayed = n_near_edges = 0
    start, stop = own_bodies(shared, thread)
    for first in range(start, stop, DOUBLES):
        state = drift_epicycle(read_vector(bodies, first), model)
        gravity = gravity_per_kg(state, moonlet)
        state = drift_epicycle(kick(state, gravity, -moonlet_mass * model.dt), model)
        write_vector(bodies, first, state)

        mass = load_doubles(bodies, len(bodies) + MASS, first) * (1 / shared.pull_unit)
        pull_x = pull_x + whole(mass * gravity[X])
        pull_y = pull_y + whole(mass * gravity[Y])
        pull_z = pull_z + whole(mass * gravity[Z])

        margin = load_doubles(paths, MARGIN, first)
        strayed = has_strayed(state, read_vector(paths, first), margin, now)
        near_edges = magnitude(state[X]) > zone_x - model.r_max
        near_edges |= magnitude(state[Y]) > zone_y - model.r_max
        if strayed | near_edges:
            n_strayed = _note(strayed, first, stop, shared.strayed[thread], n_strayed)
            n_near_edges = _note(near_edges, first, stop, shared.near_edges[thread], n_near_edges)
    counts = shared.counts[thread]
    counts[N_STRAYED], counts[N_NEAR_EDGES] = n_strayed, n_near_edges
    counts[PULL_X] = counts[PULL_Y] = counts[PULL_Z] = 0
    for index in range(DOUBLES):
        counts[PULL_X] += lane(pull_x, index)
        counts[PULL_Y] += lane(pull_y, index)
        counts[PULL_Z] += lane(pull_z, index)


@inlined
def _note(lanes: int, first: int, stop: int, noted: np.ndarray, count: int) -> int:
    """Append the particles whose bit is set, leaving out the moonlet and the padding."""
    while lanes:
        i = first + lowest_bit(lanes)
        if MOONLET < i < stop:
            noted[count] = i
            count += 1
        lanes &= lanes - 1
    return count


@inlined
def move_moonlet(shared: Shared, now: float, model: Model) -> None:
    """Finish the moonlet's step, now that the particles' pull on it is known."""
    counts = shared.counts
    pull = counts[:, PULL_X].sum(), counts[:, PULL_Y].sum(), counts[:, PULL_Z].sum()
    state = kick(read_one(shared.moonlet, 0), pull, shared.pull_unit * model.dt)
    state = drift_epicycle(state, model)
    write_one(shared.bodies, MOONLET, state)
    if has_strayed(state, read_one(shared.paths, MOONLET), shared.paths[MARGIN, MOONLET], now):
        _add_stray(shared, MOONLET)


@inlined
def cross_edges(shared: Shared, step: int, scratch: EdgeScratch, model: Model) -> None:
    """Apply the edges. Whoever crossed one has left its path."""
    count = 0
    for thread in range(len(shared.counts)):
        for i in shared.near_edges[thread, : shared.counts[thread, N_NEAR_EDGES]]:
            shared.near_edges[0, count] = i
            count += 1
    n_moved = apply_edges(shared.bodies, shared.near_edges[0, :count], step, model, scratch)
    for i in scratch.moved[:n_moved]:
        _add_stray(shared, i)


@inlined
def _add_stray(shared: Shared, i: int) -> None:
    shared.strayed[0, shared.counts[0, N_STRAYED]] = i
    shared.counts[0, N_STRAYED] += 1
