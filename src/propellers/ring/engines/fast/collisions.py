"""Hard-sphere collisions by REBOUND's rule.

A pair collides if it overlaps and approaches after the step. Each such pair gets two turns, one
for each body, all in a random order. At a turn it bounces if it still approaches.
"""

import math
from typing import NamedTuple

import numpy as np

from propellers.compiled import inlined, kernel
from propellers.ring.edges import separation, shear_offset
from propellers.ring.engines.fast.motion import (
    FIT_IN_CACHE,
    Triple,
    add_scaled,
    dot,
    prefetch_column,
)
from propellers.ring.model import MASS, RADIUS, VX, VY, VZ, Model
from propellers.ring.random_numbers import branch
from propellers.ring.restitution import coefficient_of_restitution

BUCKETS_PER_TURN = 2


class Turns(NamedTuple):
    """Working space for putting the turns in order."""

    tickets: np.ndarray
    pairs: np.ndarray
    contacts: np.ndarray
    bucket_start: np.ndarray


class Contact(NamedTuple):
    """The part of a collision that other collisions in the same step cannot change."""

    normal_x: float  # from j to i
    normal_y: float
    normal_z: float
    jump: float  # of v_y across the radial edge
    least_change: float  # of the speed along the normal
    share_i: float  # of that change
    share_j: float


@inlined
def _relative_velocity(bodies: np.ndarray, i: int, j: int, jump: float) -> Triple:
    return (
        bodies[VX, i] - bodies[VX, j],
        bodies[VY, i] - bodies[VY, j] + jump,
        bodies[VZ, i] - bodies[VZ, j],
    )


@inlined
def make_contact(bodies: np.ndarray, i: int, j: int, offset: float, model: Model) -> Contact:
    dx, dy, dz, jump = separation(bodies, i, j, offset, model)
    distance = math.sqrt(dot((dx, dy, dz), (dx, dy, dz)))
    r_i, r_j = bodies[RADIUS, i], bodies[RADIUS, j]
    # The least impulse grows with the overlap. Without it the pile sinks into the moonlet.
    least = model.contact_rate * min(r_i + r_j - distance, max(r_i, r_j))
    per_m, per_kg = 1 / distance, 1 / (bodies[MASS, i] + bodies[MASS, j])
    shares = bodies[MASS, j] * per_kg, -bodies[MASS, i] * per_kg
    return Contact(dx * per_m, dy * per_m, dz * per_m, jump, least, *shares)


@inlined
def bounce(bodies: np.ndarray, i: int, j: int, contact: Contact, model: Model) -> int:
    """Give two overlapping bodies their impulse if they approach. Return 1 if they did."""
    normal = contact.normal_x, contact.normal_y, contact.normal_z
    speed = -dot(_relative_velocity(bodies, i, j, contact.jump), normal)
    if speed < 0:
        return 0
    change = contact.least_change
    if change < 2 * speed:  # else even an elastic bounce gives less
        change = max(change, (1 + coefficient_of_restitution(speed, model.restitution)) * speed)
    _push(bodies, i, contact.share_i * change, normal)
    _push(bodies, j, contact.share_j * change, normal)
    return 1


@inlined
def _push(bodies: np.ndarray, i: int, amount: float, normal: Triple) -> None:
    velocity = bodies[VX, i], bodies[VY, i], bodies[VZ, i]
    bodies[VX, i], bodies[VY, i], bodies[VZ, i] = add_scaled(velocity, amount, normal)


@inlined
def _prefetch_ahead(bodies: np.ndarray, pairs: np.ndarray, place: int) -> None:
    if bodies.shape[1] > FIT_IN_CACHE and place + 6 < len(pairs):
        prefetch_column(bodies, pairs[place + 6, 0])
        prefetch_column(bodies, pairs[place + 6, 1])


@kernel
def keep_colliding(bodies: np.ndarray, pairs: np.ndarray, step: int, model: Model) -> int:
    """Move the pairs that overlap and approach to the front, and return their number."""
    offset = shear_offset(step, model)
    count = np.uint64(0)
    for place in range(len(pairs)):
        _prefetch_ahead(bodies, pairs, place)
        i, j = pairs[place, 0], pairs[place, 1]
        dx, dy, dz, jump = separation(bodies, i, j, offset, model)
        r, touch = (dx, dy, dz), bodies[RADIUS, i] + bodies[RADIUS, j]
        approaching = dot(_relative_velocity(bodies, i, j, jump), r) <= 0
        # Each pair is written and then kept or not: an `if` here would often be mispredicted.
        pairs[count, 0], pairs[count, 1] = i, j
        count += np.uint64((dot(r, r) <= touch * touch) & approaching)
    return int(count)


@inlined
def count_partners(colliding: np.ndarray, n_partners: np.ndarray) -> None:
    for place in range(len(colliding)):
        for body in colliding[place, 0], colliding[place, 1]:
            n_partners[body] = min(n_partners[body] + 1, 2)


@kernel
def resolve_isolated(
    bodies: np.ndarray, colliding: np.ndarray, n_partners: np.ndarray, step: int, model: Model
) -> tuple[int, int]:
    """Bounce the pairs that share no body with another, for which the order does not matter.

    The others move to the front of `colliding`. Returns their number, and that of the bounces.
    """
    offset = shear_offset(step, model)
    n_tangled = n_bounces = 0
    for place in range(len(colliding)):
        _prefetch_ahead(bodies, colliding, place)
        i, j = colliding[place, 0], colliding[place, 1]
        if n_partners[i] + n_partners[j] == 2:
            n_partners[i] = n_partners[j] = 0
            contact = make_contact(bodies, i, j, offset, model)
            for _ in range(2):
                n_bounces += bounce(bodies, i, j, contact, model)
        else:
            colliding[n_tangled, 0], colliding[n_tangled, 1] = i, j
            n_tangled += 1
    return n_tangled, n_bounces


@kernel
def resolve_tangled(
    bodies: np.ndarray, tangled: np.ndarray, turns: Turns, step: int, model: Model
) -> int:
    """Bounce pairs in a random order. An order in space would push the moonlet one way."""
    n_turns = _draw_turns(tangled, branch(branch(model.seed, step), 0), turns)
    offset = shear_offset(step, model)
    for place in range(len(tangled)):
        contact = make_contact(bodies, tangled[place, 0], tangled[place, 1], offset, model)
        for column in range(len(contact)):
            turns.contacts[place, column] = contact[column]
    n_bounces = 0
    for turn in range(n_turns):
        # A pair that was listed twice drew the same tickets twice.
        if turn == 0 or turns.tickets[turn] != turns.tickets[turn - 1]:
            place = turns.pairs[turn]
            row = turns.contacts[place]
            contact = Contact(row[0], row[1], row[2], row[3], row[4], row[5], row[6])
            n_bounces += bounce(bodies, tangled[place, 0], tangled[place, 1], contact, model)
    return n_bounces


@inlined
def _ticket(stream: np.uint64, i: int, j: int) -> np.uint64:
    """Random, but set by the step and the pair alone, whatever the order of the list."""
    return branch(stream, np.uint64(i) << np.uint64(32) | np.uint64(j))


@inlined
def _bucket(ticket: np.uint64, n_buckets: int) -> np.uint64:
    return (ticket >> np.uint64(32)) * np.uint64(n_buckets) >> np.uint64(32)


@inlined
def _draw_turns(tangled: np.ndarray, stream: np.uint64, turns: Turns) -> int:
    """Sort the turns by ticket. Tickets are uniform, so a bucket sort takes linear time."""
    tickets, pairs, _, start = turns
    n_turns = 2 * len(tangled)
    n_buckets = BUCKETS_PER_TURN * n_turns
    start[:n_buckets] = 0
    for place in range(len(tangled)):
        i, j = tangled[place, 0], tangled[place, 1]
        for ticket in _ticket(stream, i, j), _ticket(stream, j, i):
            start[_bucket(ticket, n_buckets)] += 1
    total = 0
    for bucket in range(n_buckets):
        total += start[bucket]
        start[bucket] = total
    for place in range(len(tangled)):
        i, j = tangled[place, 0], tangled[place, 1]
        for ticket in _ticket(stream, i, j), _ticket(stream, j, i):
            own_bucket = _bucket(ticket, n_buckets)
            start[own_bucket] -= 1
            tickets[start[own_bucket]], pairs[start[own_bucket]] = ticket, place
    for turn in range(1, n_turns):
        while turn > 0 and tickets[turn] < tickets[turn - 1]:
            tickets[turn], tickets[turn - 1] = tickets[turn - 1], tickets[turn]
            pairs[turn], pairs[turn - 1] = pairs[turn - 1], pairs[turn]
            turn -= 1
    return n_turns
