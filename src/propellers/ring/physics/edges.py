"""The edges of the box: sheared and periodic in x, and either periodic or with re-entry in y."""

import math
from typing import NamedTuple

import numpy as np

from propellers.ring.compiled import inlined, kernel
from propellers.ring.physics.arithmetic import Triple, difference
from propellers.ring.physics.epicycle import read_one
from propellers.ring.physics.random_numbers import branch, normal, uniform
from propellers.ring.state import RADIUS, VX, VY, VZ, Model, X, Y, Z

_TRIES_IN_THE_PLANE = 200


class EdgeScratch(NamedTuple):
    """Working space for `apply_edges`. Entries refer to places in its list of bodies."""

    moved: np.ndarray  # the bodies that crossed an edge
    last_in_bin: np.ndarray  # bins along x, each a linked list
    previous: np.ndarray


def edge_scratch(n_bodies: int, model: Model) -> EdgeScratch:
    n_bins = max(1, int(model.box_x / max(2 * model.r_max, model.spacing / 2)))
    return EdgeScratch(*(np.empty(size, np.int32) for size in (n_bodies, n_bins, n_bodies)))


@inlined
def wrap(value: float, period: float) -> float:
    """The image of `value` that is nearest to zero."""
    return value - period * np.floor(value / period + 0.5)


@inlined
def shear_offset(step: float, model: Model) -> float:
    """How far in y the next box inward has slid ahead."""
    return wrap(1.5 * model.omega * model.box_x * model.dt * step, model.box_y)


@inlined
def nearest_image(r: Triple, offset: float, model: Model) -> tuple[float, float, float, float]:
    """A pair's relative position, across a periodic edge if nearer, and the jump in v_y there."""
    dx, dy, dz = r
    if abs(dx) <= model.box_x / 2:
        if model.periodic_in_y and abs(dy) > model.box_y / 2:
            dy -= math.copysign(model.box_y, dy)
        return dx, dy, dz, 0.0
    side = math.copysign(1.0, dx)
    jump = side * 1.5 * model.omega * model.box_x
    return dx - side * model.box_x, wrap(dy + side * offset, model.box_y), dz, jump


@inlined
def separation(
    bodies: np.ndarray, i: int, j: int, offset: float, model: Model
) -> tuple[float, float, float, float]:
    """`nearest_image` of i, as seen from j."""
    return nearest_image(difference(read_one(bodies, i), read_one(bodies, j)), offset, model)


@inlined
def overlap(bodies: np.ndarray, i: int, j: int, offset: float, model: Model) -> float:
    """How deep two spheres reach into each other; negative if they are apart."""
    dx, dy, dz, _ = separation(bodies, i, j, offset, model)
    return bodies[RADIUS, i] + bodies[RADIUS, j] - math.sqrt(dx * dx + dy * dy + dz * dz)


@inlined
def put_on_circular_orbit(
    bodies: np.ndarray, i: int, x: float, y: float, stream: np.uint64, attempt: int, model: Model
) -> None:
    """Place a body at rest in the shear flow, with a small random height."""
    # Where the plane is too crowded, look ever further from it, so that the search ends.
    crowding = max(1.0, (attempt / _TRIES_IN_THE_PLANE) ** 4)
    bodies[X, i], bodies[Y, i] = x, y
    bodies[Z, i] = model.z_scatter * crowding * normal(stream, 2)
    bodies[VX, i], bodies[VY, i], bodies[VZ, i] = 0.0, -1.5 * model.omega * x, 0.0


@kernel
def find_near_edges(bodies: np.ndarray, model: Model, found: np.ndarray) -> int:
    """List the particles that may cross an edge or obstruct a re-entry, and return their number."""
    entry_depth = 0.75 * model.omega * model.box_x * model.dt
    zone_x, zone_y = model.box_x / 2 - model.r_max, model.box_y / 2 - model.r_max - entry_depth
    count = 0
    for i in range(model.first_particle, bodies.shape[1]):
        radius = bodies[RADIUS, i]
        if abs(bodies[X, i]) + radius > zone_x or abs(bodies[Y, i]) + radius > zone_y:
            found[count] = i
            count += 1
    return count


@kernel
def apply_edges(
    bodies: np.ndarray,
    near_edges: np.ndarray,
    step: int,
    offset: float,
    model: Model,
    scratch: EdgeScratch,
) -> int:
    """Bring back each particle that is outside the box, and return how many are in `moved`.

    `near_edges` lists, in rising order, at least those of `find_near_edges`. `offset` is
    the shear's, and `step` sets the random numbers.
    """
    scratch.last_in_bin[:] = -1
    n_moved = 0
    for place, i in enumerate(near_edges):
        if abs(bodies[X, i]) > model.box_x / 2:
            cross_radial_edge(bodies, i, offset, model)
            scratch.moved[n_moved] = i
            n_moved += 1
        if not abs(bodies[Y, i]) > model.box_y / 2:
            add_to_bin(place, bodies[X, i], model, scratch)
    for place, i in enumerate(near_edges):
        if abs(bodies[Y, i]) > model.box_y / 2:
            if model.periodic_in_y:
                bodies[Y, i] = wrap_y(bodies[Y, i], model)
            else:
                stream = branch(branch(model.seed, step), i)
                attempt = 0
                enter_upstream(bodies, i, stream, attempt, model)
                while model.reentry_avoids_overlaps and is_obstructed(
                    bodies, i, near_edges, offset, model, scratch
                ):
                    attempt += 1
                    enter_upstream(bodies, i, stream, attempt, model)
                add_to_bin(place, bodies[X, i], model, scratch)
            scratch.moved[n_moved] = i
            n_moved += 1
    return n_moved


@inlined
def cross_radial_edge(bodies: np.ndarray, i: int, offset: float, model: Model) -> None:
    """Put a body at its image in the box."""
    boxes = np.floor(bodies[X, i] / model.box_x + 0.5)
    bodies[X, i] -= boxes * model.box_x
    bodies[VY, i] += boxes * 1.5 * model.omega * model.box_x
    bodies[Y, i] = wrap_y(bodies[Y, i] + boxes * offset, model)


@inlined
def wrap_y(y: float, model: Model) -> float:
    half_y = model.box_y / 2
    return min(max(wrap(y, model.box_y), -half_y), half_y)  # rounding must not push it outside


@inlined
def enter_upstream(
    bodies: np.ndarray, i: int, stream: np.uint64, attempt: int, model: Model
) -> None:
    stream = branch(stream, attempt)
    draw = 2 * uniform(stream, 0) - 1
    # The shear carries in a flux ∝ |x|; drawing x likewise keeps the surface density uniform.
    distance = math.sqrt(abs(draw)) if model.reenter_by_flux else abs(draw)
    distance *= model.box_x / 2
    travelled = uniform(stream, 1) * 1.5 * model.omega * distance * model.dt
    side = math.copysign(1.0, draw)
    y = side * (model.box_y / 2 - min(travelled, model.box_y / 2))
    put_on_circular_orbit(bodies, i, side * distance, y, stream, attempt, model)


@inlined
def _bin_of(x: float, model: Model, scratch: EdgeScratch) -> int:
    n_bins = len(scratch.last_in_bin)
    return min(max(int((x / model.box_x + 0.5) * n_bins), 0), n_bins - 1)


@inlined
def add_to_bin(place: int, x: float, model: Model, scratch: EdgeScratch) -> None:
    own_bin = _bin_of(x, model, scratch)
    scratch.previous[place] = scratch.last_in_bin[own_bin]
    scratch.last_in_bin[own_bin] = place


@inlined
def is_obstructed(
    bodies: np.ndarray,
    i: int,
    near_edges: np.ndarray,
    offset: float,
    model: Model,
    scratch: EdgeScratch,
) -> bool:
    own_bin = _bin_of(bodies[X, i], model, scratch)
    for nearby_bin in range(own_bin - 1, own_bin + 2):
        place = scratch.last_in_bin[nearby_bin % len(scratch.last_in_bin)]
        while place >= 0:
            if overlap(bodies, i, near_edges[place], offset, model) >= 0:
                return True
            place = scratch.previous[place]
    return False
