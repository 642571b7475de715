"""One turn of a colliding pair, and the bounces of coasting pairs that share no body."""

import numpy as np

from propellers.compiled import part, stage
from propellers.ring.engines.fast.coasting.epicycles import turn_record, turn_to
from propellers.ring.engines.fast.coasting.events import AHEAD
from propellers.ring.engines.fast.coasting.layout import (
    DISSIPATION,
    IN_HUB,
    N_BOUNCES,
    N_CHANGED,
    N_COLLIDING,
    N_IN_HUB,
    TRANSPORT,
    Lists,
    Orbits,
    Plan,
    Window,
)
from propellers.ring.engines.fast.coasting.restitution import quick_restitution
from propellers.ring.engines.fast.coasting.vectors import (
    prefetch_item,
    row_of,
    rows_of,
)
from propellers.ring.engines.fast.simd import prefetch
from propellers.ring.physics.arithmetic import add_scaled, dot, larger
from propellers.ring.physics.contacts import (
    Contact,
    bounce_effects,
    make_contact,
    turn_key,
    turn_stream,
)
from propellers.ring.physics.edges import shear_offset
from propellers.ring.state import MASS, VX, VY, VZ, Model


@part
def take_turn(
    orbits: Orbits,
    pair: tuple[np.uint32, np.uint32],
    contact: Contact,
    i_is_first: bool,
    counts: np.ndarray,
    plan: Plan,
    model: Model,
) -> tuple[float, float]:
    """`physics.contacts.bounce`, with no branch on the speed, which could not be predicted."""
    (i, j), records = pair, rows_of(orbits.records, 8)
    a, b = row_of(records, i), row_of(records, j)
    normal = contact.normal_x, contact.normal_y, contact.normal_z
    speed = -dot((a[VX] - b[VX], a[VY] - b[VY] + contact.jump, a[VZ] - b[VZ]), normal)
    least = contact.least_change
    if model.least_speed_change:
        least = model.least_speed_change / (contact.share_i if i_is_first else -contact.share_j)
    restitution = quick_restitution(speed, model.restitution, orbits.powers)
    change = larger((1 + restitution) * speed, least)
    # Keep all its bits if they approach, and else none.
    change = np.int64(np.float64(change).view(np.int64) & -np.int64(speed >= 0)).view(np.float64)
    records[i, VX], records[i, VY], records[i, VZ] = add_scaled(
        a[VX:MASS], contact.share_i * change, normal
    )
    records[j, VX], records[j, VY], records[j, VZ] = add_scaled(
        b[VX:MASS], contact.share_j * change, normal
    )
    if plan.per_energy and i >= model.first_particle:
        transport, energy = bounce_effects(a[MASS], contact, speed, change)
        counts[TRANSPORT] += round(transport * plan.per_transport)
        counts[DISSIPATION] += round(energy * plan.per_energy)
    return speed, change


@stage
def count_partners(n_partners: np.ndarray, orbits: Orbits, lists: Lists) -> None:
    """Count to two. A body in the hub is taken to have two, since its pairs are not counted."""
    for thread in range(len(lists.counts)):
        colliding = rows_of(lists.colliding[thread], 2)
        for place in range(lists.counts[thread, N_IN_HUB], lists.counts[thread, N_COLLIDING]):
            for side in range(2):
                prefetch_item(n_partners, colliding[np.uint64(place + AHEAD), side])
                i = colliding[np.uint64(place), side]
                n_partners[i] = min(n_partners[i] + 1 + (orbits.status[i] & IN_HUB), 2)


@stage
def bounce_isolated(
    n_partners: np.ndarray,
    orbits: Orbits,
    lists: Lists,
    thread: int,
    window: Window,
    plan: Plan,
    model: Model,
) -> None:
    """Bounce the pairs whose order does not matter, and leave the others in the list."""
    counts, changed = lists.counts[thread], lists.changed[thread]
    colliding = rows_of(lists.colliding[thread], 2)
    records, step = rows_of(orbits.records, 8), window.opened + window.now
    kept, n_changed = np.uint64(counts[N_IN_HUB]), np.uint64(0)
    for place in range(np.uint64(counts[N_IN_HUB]), np.uint64(counts[N_COLLIDING])):
        i, j = colliding[place, 0], colliding[place, 1]
        isolated = n_partners[i] + n_partners[j] == 2
        colliding[kept, 0], colliding[kept, 1] = i, j
        changed[n_changed], changed[n_changed + np.uint64(1)] = i, j
        kept += np.uint64(not isolated)
        n_changed += np.uint64(2 * isolated)
    counts[N_COLLIDING], counts[N_CHANGED] = kept, n_changed

    forward = turn_to(orbits.turns, window.now)
    for place in range(np.int64(n_changed)):
        prefetch(records, changed[place + 2 * AHEAD], 0)
        i = changed[place]
        turn_record(records, i, forward, model)
        orbits.status[i], n_partners[i] = window.stamp, 0
    offset, stream, n_bounces = shear_offset(step, model), turn_stream(step, model), 0
    for place in range(0, np.int64(n_changed), 2):
        i, j = changed[place], changed[place + 1]
        contact = make_contact(orbits.table, i, j, offset, model)
        i_is_first = True  # which matters only to the contact rule of 2012
        if model.least_speed_change:
            i_is_first = turn_key(stream, i, j) < turn_key(stream, j, i)
        for _ in range(2):
            speed, change = take_turn(orbits, (i, j), contact, i_is_first, counts, plan, model)
            n_bounces += speed >= 0
            if change > 1.001 * speed:  # they are parting, so the second turn would do nothing
                break
            i_is_first = not i_is_first
    counts[N_BOUNCES] += n_bounces
