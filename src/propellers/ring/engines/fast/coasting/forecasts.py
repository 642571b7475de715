"""Paths in the hub. They are only forecasts, so each step checks that the bodies keep to them."""

from typing import Any

import numpy as np

from propellers.compiled import part, stage
from propellers.constants import G
from propellers.ring.engines.fast.coasting.images import first_new_path, follow_edges, near_edges
from propellers.ring.engines.fast.coasting.layout import (
    FULL,
    IN_HUB,
    INDEX_SHIFT,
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
from propellers.ring.engines.fast.coasting.paths import Path, times_of
from propellers.ring.engines.fast.coasting.renewal import pad
from propellers.ring.engines.fast.coasting.vectors import (
    LANES,
    from_bits,
    load_columns,
    row_of,
    rows_of,
    store_columns,
)
from propellers.ring.engines.fast.simd import load_singles, lowest_bit, single, store, store_rows
from propellers.ring.physics.arithmetic import add_scaled, difference, dot, larger, smaller, sqrt
from propellers.ring.state import MOONLET, RADIUS, VX, VY, VZ, Model, X, Y, Z

_SKIN_PER_METRE_STIRRED = 0.1  # of the distance that a body travels against the shear flow


@part
def _forecast(bodies: Any, moonlet: Any, window: Window, plan: Plan, model: Model) -> Path:
    """For eight bodies, from now to the end of the window."""
    x, y, z, vx, vy, vz = bodies[:6]
    n_steps, now = window.last - window.now, window.now - plan.middle
    duration = n_steps * model.dt
    r, v = difference(bodies, moonlet), difference(bodies[VX:], moonlet[VX:])
    squared = dot(r, r)
    # 0 for a body that rests on the moonlet, and only trembles; else 1. Vectors take no `if`.
    restless = larger(squared * (1 / plan.pile_radius**2), dot(v, v) * (1 / plan.pile_speed**2))
    free = smaller(larger((restless - 1.0) * 1e3, 0.0), 1.0)

    against_shear = vy + (1.5 * model.omega) * x
    hill = (2 * model.omega) * against_shear, (-2 * model.omega) * vx, -(model.omega_z**2) * z
    ax, ay, az = add_scaled(hill, (-G * model.moonlet_mass) / (squared * sqrt(squared)), r)
    a = free * ax, free * ay, free * az
    # The line nearest to a parabola is its chord, moved halfway to the vertex.
    sag = duration * duration / 16
    ux, uy, uz = add_scaled(add_scaled(moonlet[VX:6], free, v), duration / 2, a)
    move = ux * model.dt, uy * model.dt, uz * model.dt
    middle = add_scaled(add_scaled((x, y, z), -sag, a), -float(now), move)

    stirred = sqrt(vx * vx + against_shear * against_shear) * duration
    in_flight = plan.skin * n_steps + _SKIN_PER_METRE_STIRRED * stirred
    skin = free * in_flight + (1.0 - free) * plan.pile_skin
    reach = single(
        0.0 - (bodies[RADIUS] + (1.2 * sag) * sqrt(dot(a, a)) + skin + 3 * plan.rounding)
    )
    position = single(middle[X]), single(middle[Y]), single(middle[Z])
    return position + (single(move[X]), single(move[Y]), single(move[Z]), reach, reach)


@stage
def forecast(
    chosen: np.ndarray,
    count: int,
    orbits: Orbits,
    hub: Hub,
    lists: Lists,
    window: Window,
    plan: Plan,
    model: Model,
) -> None:
    """Give new paths to the first `count` of these members of the hub."""
    counts, paths, near_edge = lists.counts[0], rows_of(lists.paths, 8), lists.changed[0]
    if counts[N_PATHS] + count + 2 * LANES > lists.most_new_paths:
        counts[FULL] = 1
        return
    start, n_near_edges = first_new_path(lists, 0, plan) + counts[N_PATHS], 0
    moonlet = row_of(orbits.records, MOONLET)
    pad(chosen, count, plan)
    for first in range(0, count, LANES):
        path = _forecast(load_columns(orbits.records, chosen, first), moonlet, window, plan, model)
        store_columns(paths, None, start + first, path)
        near = near_edges(path, times_of(window, plan), model)
        for lane in range(min(LANES, count - first)):
            i, row = chosen[np.uint64(first + lane)], start + first + lane
            place = hub.places[i]
            store(hub.paths, place, 0, load_singles(paths, row, 0))
            for side in range(2):  # it may have just joined the hub, or crossed an edge
                for axis in range(3):
                    hub.spheres[side, place, axis] = orbits.records[i, axis]
                hub.spheres[side, place, 3] = (1 - 2 * side) * (
                    orbits.records[i, RADIUS] + plan.rounding
                )
            paths[np.uint64(row), TAG] = from_bits(i << INDEX_SHIFT | window.stamp)
            near_edge[np.uint64(n_near_edges)] = row
            n_near_edges += near >> lane & 1
    counts[N_PATHS] += count
    follow_edges(near_edge[:n_near_edges], orbits, lists, np.int64(0), window, plan, model)


@stage
def inspect_hub(displaced: np.ndarray, orbits: Orbits, hub: Hub, window: Window, plan: Plan) -> int:
    """List and stamp the members that have left their paths, and return their number."""
    size, now, count = hub.size[0], np.float32(window.now - plan.middle), 0
    for group in range(0, size, 64):
        off_path = 0
        for first in range(group, min(group + 64, size), LANES):
            bodies = load_columns(orbits.records, hub.members, first)
            path = load_columns(hub.paths, None, first)
            position = single(bodies[X]), single(bodies[Y]), single(bodies[Z])
            off = add_scaled(difference(path, position), now, (path[VX], path[VY], path[VZ]))
            radius = single(bodies[RADIUS]) + plan.rounding
            skin = path[REACH] + radius + plan.rounding
            on_path = dot(off, off) <= skin * skin
            off_path |= (~on_path & first_lanes(size - first)) << (first - group)
            store_rows(hub.spheres[0], first, 0, (position[X], position[Y], position[Z], radius))
            store_rows(hub.spheres[1], first, 0, position + (0.0 - radius,))
        while off_path:
            i = hub.members[group + lowest_bit(off_path)]
            off_path &= off_path - 1
            orbits.status[i] = window.stamp | IN_HUB
            displaced[count] = i
            count += 1
    return count
