"""The bounces of a list of colliding pairs, which holds each pair's bodies one after the other."""

import numpy as np

from propellers.ring.compiled import subkernel
from propellers.ring.engines.fast.coasting.layout import (
    DISSIPATION,
    N_BOUNCES,
    TRANSPORT,
    Orbits,
    Plan,
    first_lanes,
)
from propellers.ring.engines.fast.coasting.restitution import quick_restitution
from propellers.ring.engines.fast.coasting.vectors import (
    LANES,
    load_columns,
    row_of,
    rows_of,
    store_columns,
)
from propellers.ring.engines.fast.simd import lowest_bit, prefetch
from propellers.ring.physics.arithmetic import (
    add_scaled,
    difference,
    dot,
    larger,
    magnitude,
    smaller,
    sqrt,
)
from propellers.ring.physics.contacts import Contact, bounce_effects, make_contact
from propellers.ring.state import MASS, RADIUS, VX, VY, VZ, Model, X, Y, Z

TURNS_AHEAD = 8  # a list of turns has room to read this far ahead


@subkernel
def make_contacts(
    pairs: np.ndarray, contacts: np.ndarray, orbits: Orbits, offset: float, model: Model
) -> None:
    """`physics.contacts.make_contact` for eight pairs at once, unless they are across an edge."""
    firsts, seconds = pairs[0::2], pairs[1::2]
    for first in range(0, len(firsts), LANES):
        a = load_columns(orbits.records, firsts, first)
        b = load_columns(orbits.records, seconds, first)
        r = difference(a, b)
        distance = sqrt(dot(r, r))
        depth = smaller(a[RADIUS] + b[RADIUS] - distance, larger(a[RADIUS], b[RADIUS]))
        per_m, per_kg = 1.0 / distance, 1.0 / (a[MASS] + b[MASS])
        normal = r[X] * per_m, r[Y] * per_m, r[Z] * per_m
        jump, least_change = 0.0 * distance, model.contact_rate * depth
        share_i, share_j = b[MASS] * per_kg, 0.0 - a[MASS] * per_kg
        contact = normal + (jump, least_change, share_i, share_j, distance)
        store_columns(contacts, None, first, contact)
        across = (magnitude(r[X]) > model.box_x / 2) | (magnitude(r[Y]) > model.box_y / 2)
        across &= first_lanes(len(firsts) - first)
        while across:
            pair = first + lowest_bit(across)
            across &= across - 1
            sheared = make_contact(orbits.table, firsts[pair], seconds[pair], offset, model)
            for column in range(len(sheared)):
                contacts[pair, column] = sheared[column]


@subkernel
def take_turns(
    order: np.ndarray,
    pairs: np.ndarray,
    contacts: np.ndarray,
    orbits: Orbits,
    counts: np.ndarray,
    plan: Plan,
    model: Model,
) -> None:
    """`physics.contacts.bounce` for each turn, given as the place of the body that comes first."""
    records, contacts, n_bounces = rows_of(orbits.records, 8), rows_of(contacts, 8), 0
    for place in range(len(order)):
        later = np.uint32(order[place + TURNS_AHEAD])
        prefetch(contacts, later >> 1, 0)
        prefetch(records, pairs[later], 0)
        prefetch(records, pairs[np.uint32(later ^ 1)], 0)
        turn = np.uint32(order[place])
        i, j = pairs[np.uint32(turn & ~1)], pairs[np.uint32(turn | 1)]
        a, b, row = row_of(records, i), row_of(records, j), row_of(contacts, turn >> 1)
        contact = Contact(row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7])
        normal = contact.normal_x, contact.normal_y, contact.normal_z
        speed = dot((b[VX] - a[VX], b[VY] - a[VY] - contact.jump, b[VZ] - a[VZ]), normal)
        if not speed >= 0:
            continue
        least = contact.least_change
        if model.least_speed_change:
            least = model.least_speed_change / (-contact.share_j if turn & 1 else contact.share_i)
        restitution = quick_restitution(speed, model.restitution, orbits.powers)
        change = larger((1 + restitution) * speed, least)
        records[i, VX], records[i, VY], records[i, VZ] = add_scaled(
            a[VX:MASS], contact.share_i * change, normal
        )
        records[j, VX], records[j, VY], records[j, VZ] = add_scaled(
            b[VX:MASS], contact.share_j * change, normal
        )
        n_bounces += 1
        if plan.per_energy and i >= model.first_particle:
            transport, energy = bounce_effects(a[MASS], contact, speed, change)
            counts[TRANSPORT] += round(transport * plan.per_transport)
            counts[DISSIPATION] += round(energy * plan.per_energy)
    counts[N_BOUNCES] += n_bounces
