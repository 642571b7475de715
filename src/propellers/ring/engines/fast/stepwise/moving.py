"""Moving the bodies through one step, and noticing those that need attention."""

from typing import Any

import numpy as np

from propellers.ring.compiled import inlined, kernel
from propellers.ring.engines.fast.columns import (
    FIT_IN_CACHE,
    prefetch_column,
    read_vector,
    write_vector,
)
from propellers.ring.engines.fast.simd import (
    DOUBLES,
    lane,
    load_doubles,
    load_singles,
    lowest_bit,
    prefetch,
    single,
    store,
    store_rows,
)
from propellers.ring.engines.fast.stepwise.forecasting import forecast_again
from propellers.ring.engines.fast.stepwise.paths import SIZE, TimeSpan, has_left_skin
from propellers.ring.engines.fast.stepwise.workspace import N_NEAR_EDGES, PULL, Shared
from propellers.ring.physics.arithmetic import Triple, add_scaled, magnitude
from propellers.ring.physics.edges import EdgeScratch, apply_edges, edge_zone, shear_offset
from propellers.ring.physics.epicycle import drift_epicycle, read_one, write_one
from propellers.ring.physics.forces import gravity
from propellers.ring.state import MASS, MOONLET, VX, VY, VZ, Model, X, Y, Z

# A block stays in the nearest cache while four short loops go over it, which is quicker than
# one long loop. The size sets how the pull on the moonlet is rounded, so it is part of the bits.
BLOCK = 128


@inlined
def own_bodies(shared: Shared, thread: int) -> tuple[int, int]:
    """The range of bodies that a thread moves. It starts on a whole block."""
    per_thread = -(-shared.n_bodies // (len(shared.counts) * BLOCK)) * BLOCK
    return thread * per_thread, min((thread + 1) * per_thread, shared.n_bodies)


@kernel
def move_particles(shared: Shared, thread: int, window: TimeSpan, model: Model) -> None:
    """Drift, kick and drift, in one pass through memory."""
    counts = shared.counts[thread]
    shared.n_departed[thread, 0] = counts[N_NEAR_EDGES] = 0
    counts[PULL : PULL + 3] = 0
    own_start, own_stop = own_bodies(shared, thread)
    for start in range(own_start, own_stop, BLOCK):
        stop = min(start + BLOCK, own_stop)
        _drift(shared.bodies, start, stop, model)
        if model.first_particle:
            pull = _kick_from_moonlet(shared, start, stop, model)
            for axis in range(3):
                counts[PULL + axis] += int(_sum_of_lanes(pull[axis]) / shared.pull_unit)
        _drift(shared.bodies, start, stop, model)
        _inspect(shared, thread, start, stop, window, model)


@inlined
def _drift(bodies: np.ndarray, start: int, stop: int, model: Model) -> None:
    for first in range(start, stop, DOUBLES):
        write_vector(bodies, first, drift_epicycle(read_vector(bodies, first), model))


@inlined
def _kick_from_moonlet(shared: Shared, start: int, stop: int, model: Model) -> Triple:
    """Kick the particles, and return the acceleration that they give the moonlet."""
    bodies = shared.bodies
    moonlet, impulse = read_one(shared.moonlet, 0), -bodies[MASS, MOONLET] * model.dt
    zero = 0.0 * load_doubles(bodies, MASS, start)
    pull = zero, zero, zero
    for first in range(start, stop, DOUBLES):
        # This loop has the most arithmetic, so the next block has time to arrive.
        prefetch_column(bodies, first + BLOCK)
        state = read_vector(bodies, first)
        r, strength = gravity(state, moonlet)
        vx, vy, vz = add_scaled(state[VX:], impulse * strength, r)
        store(bodies, VX, first, vx)
        store(bodies, VY, first, vy)
        store(bodies, VZ, first, vz)
        pull = add_scaled(pull, load_doubles(bodies, MASS, first) * strength, r)
    return pull


@inlined
def _sum_of_lanes(vector: Any) -> float:
    total = 0.0
    for index in range(DOUBLES):
        total += lane(vector, index)
    return total


@inlined
def _inspect(
    shared: Shared, thread: int, start: int, stop: int, window: TimeSpan, model: Model
) -> None:
    """Update the spheres, renew the paths that were left, and note who is near an edge."""
    zone_x, zone_y = edge_zone(model)
    counts = shared.counts[thread]
    # Gather 64 bits before looking at them: each look is a branch that may be mispredicted.
    for group in range(start, stop, 64):
        departed = near_edges = 0
        for first in range(group, min(group + 64, stop), DOUBLES):
            prefetch_column(shared.paths, first + BLOCK)
            prefetch(shared.spheres, first + BLOCK, 0)
            prefetch(shared.spheres, first + BLOCK + 4, 0)
            state = read_vector(shared.bodies, first)
            position = x, y, z = single(state[X]), single(state[Y]), single(state[Z])
            radius = load_singles(shared.paths, SIZE, first)
            store_rows(shared.spheres, first, 0, (x, y, z, radius))
            departed |= has_left_skin(position, shared.paths, first, window.now) << (first - group)
            near = magnitude(x) + radius > zone_x - shared.rounding
            near |= magnitude(y) + radius > zone_y - shared.rounding
            near_edges |= near << (first - group)
        particles = _particle_bits(group, stop, model)
        departed &= particles
        while departed:
            forecast_again(shared, group + lowest_bit(departed), thread, window, model)
            departed &= departed - 1
        near_edges &= particles
        while near_edges:
            shared.near_edges[thread, counts[N_NEAR_EDGES]] = group + lowest_bit(near_edges)
            counts[N_NEAR_EDGES] += 1
            near_edges &= near_edges - 1


@inlined
def _particle_bits(group: int, stop: int, model: Model) -> int:
    """One bit for each of the 64 bodies from `group` on, except the moonlet and the padding."""
    bits = -1 if stop - group >= 64 else (1 << (stop - group)) - 1
    return bits & ~model.first_particle if group == MOONLET else bits


@inlined
def move_moonlet(shared: Shared, window: TimeSpan, model: Model) -> None:
    """Finish the moonlet's step, now that the particles' pull on it is known."""
    pulls = shared.counts[:, PULL:]
    pull = pulls[:, X].sum(), pulls[:, Y].sum(), pulls[:, Z].sum()
    midway = read_one(shared.moonlet, 0)
    impulse = shared.pull_unit * model.dt if model.back_reaction else 0.0
    kicked = midway[:VX] + add_scaled(midway[VX:], impulse, pull)
    write_one(shared.bodies, MOONLET, drift_epicycle(kicked, model))
    _update_sphere(shared, MOONLET)
    state = read_vector(shared.bodies, MOONLET)
    position = single(state[X]), single(state[Y]), single(state[Z])
    if has_left_skin(position, shared.paths, MOONLET, window.now) & 1:
        forecast_again(shared, MOONLET, 0, window, model)


@inlined
def cross_edges(
    shared: Shared, step: int, scratch: EdgeScratch, window: TimeSpan, model: Model
) -> None:
    """Apply the edges. Whoever crossed one has left its path."""
    count = 0
    for thread in range(len(shared.counts)):
        for i in shared.near_edges[thread, : shared.counts[thread, N_NEAR_EDGES]]:
            if shared.n_bodies > FIT_IN_CACHE and abs(shared.spheres[i, Y]) > model.box_y / 2:
                prefetch_column(shared.bodies, i)
                prefetch_column(shared.paths, i)
            shared.near_edges[0, count] = i
            count += 1
    near_edges, offset = shared.near_edges[0, :count], shear_offset(step, model)
    n_moved = apply_edges(shared.bodies, near_edges, step, offset, model, scratch)
    # In the last log, since a body may also have left its skin, and that change has to come first.
    last_log = len(shared.departed) - 1
    shared.n_departed[last_log, 0] = 0
    for i in scratch.moved[:n_moved]:
        _update_sphere(shared, i)
        forecast_again(shared, i, last_log, window, model)


@inlined
def _update_sphere(shared: Shared, i: int) -> None:
    for axis in X, Y, Z:
        shared.spheres[i, axis] = shared.bodies[axis, i]
