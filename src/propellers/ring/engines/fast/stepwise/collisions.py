"""Resolving a step's collisions: isolated pairs in any order, and contact clusters by turns."""

from typing import NamedTuple

import numpy as np

from propellers.ring.compiled import inlined, kernel
from propellers.ring.engines.fast.columns import FIT_IN_CACHE, prefetch_column
from propellers.ring.physics.arithmetic import dot
from propellers.ring.physics.contacts import (
    Contact,
    bounce,
    bounce_effects,
    make_contact,
    relative_velocity,
    turn_key,
    turn_stream,
    velocity_of,
)
from propellers.ring.physics.edges import separation, shear_offset
from propellers.ring.state import MASS, RADIUS, Model

BUCKETS_PER_TURN = 2
TRANSPORT, DISSIPATION = 0, 1


class Turns(NamedTuple):
    """Working space for putting the turns in order."""

    keys: np.ndarray
    pairs: np.ndarray  # twice the pair's place in the list, plus 1 if its second body goes first
    contacts: np.ndarray
    bucket_start: np.ndarray


class BounceSums(NamedTuple):
    """One thread's sums. They are whole numbers of units, which add up alike in any order."""

    units: np.ndarray  # at TRANSPORT and DISSIPATION
    per_transport: float  # one over each unit; 0 where these are not tallied
    per_energy: float


@inlined
def _take_turn(
    bodies: np.ndarray,
    i: int,
    j: int,
    contact: Contact,
    i_is_first: bool,
    sums: BounceSums,
    model: Model,
) -> int:
    """Returns 1 if the pair bounced."""
    speed, change = bounce(bodies, i, j, contact, i_is_first, model)
    if speed < 0:
        return 0
    if sums.per_energy and i >= model.first_particle:
        transport, energy = bounce_effects(bodies[MASS, i], contact, speed, change)
        sums.units[TRANSPORT] += round(transport * sums.per_transport)
        sums.units[DISSIPATION] += round(energy * sums.per_energy)
    return 1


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
        v = relative_velocity(velocity_of(bodies, i), velocity_of(bodies, j), jump)
        # Each pair is written and then kept or not: an `if` here would often be mispredicted.
        pairs[count, 0], pairs[count, 1] = i, j
        count += np.uint64((dot(r, r) <= touch * touch) & (dot(r, v) <= 0))
    return int(count)


@inlined
def count_partners(colliding: np.ndarray, n_partners: np.ndarray) -> None:
    for place in range(len(colliding)):
        for body in colliding[place, 0], colliding[place, 1]:
            n_partners[body] = min(n_partners[body] + 1, 2)


@kernel
def resolve_isolated(
    bodies: np.ndarray,
    colliding: np.ndarray,
    n_partners: np.ndarray,
    step: int,
    sums: BounceSums,
    model: Model,
) -> tuple[int, int]:
    """Bounce the pairs that share no body with another, for which the order does not matter.

    The others move to the front of `colliding`. Returns their number, and that of the bounces.
    """
    offset, stream = shear_offset(step, model), turn_stream(step, model)
    n_clustered = n_bounces = 0
    for place in range(len(colliding)):
        _prefetch_ahead(bodies, colliding, place)
        i, j = colliding[place, 0], colliding[place, 1]
        if n_partners[i] + n_partners[j] == 2:
            n_partners[i] = n_partners[j] = 0
            contact = make_contact(bodies, i, j, offset, model)
            i_is_first = True  # which matters only to the contact rule of 2012
            if model.least_speed_change:
                i_is_first = turn_key(stream, i, j) < turn_key(stream, j, i)
            for _ in range(2):
                n_bounces += _take_turn(bodies, i, j, contact, i_is_first, sums, model)
                i_is_first = not i_is_first
        else:
            colliding[n_clustered, 0], colliding[n_clustered, 1] = i, j
            n_clustered += 1
    return n_clustered, n_bounces


@kernel
def resolve_clusters(
    bodies: np.ndarray,
    clustered: np.ndarray,
    turns: Turns,
    step: int,
    sums: BounceSums,
    model: Model,
) -> int:
    """Bounce pairs in a random order. An order in space would push the moonlet one way."""
    n_turns = _draw_turns(clustered, turn_stream(step, model), turns)
    offset = shear_offset(step, model)
    for place in range(len(clustered)):
        contact = make_contact(bodies, clustered[place, 0], clustered[place, 1], offset, model)
        for column in range(len(contact)):
            turns.contacts[place, column] = contact[column]
    n_bounces = 0
    for turn in range(n_turns):
        # A pair that was listed twice drew the same keys twice.
        if turn == 0 or turns.keys[turn] != turns.keys[turn - 1]:
            place, i_is_first = turns.pairs[turn] >> 1, not turns.pairs[turn] & 1
            i, j, row = clustered[place, 0], clustered[place, 1], turns.contacts[place]
            contact = Contact(row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7])
            n_bounces += _take_turn(bodies, i, j, contact, i_is_first, sums, model)
    return n_bounces


@inlined
def _bucket(key: np.uint64, n_buckets: int) -> np.uint64:
    return (key >> np.uint64(32)) * np.uint64(n_buckets) >> np.uint64(32)


@inlined
def _draw_turns(clustered: np.ndarray, stream: np.uint64, turns: Turns) -> int:
    """Sort the turns by key. Keys are uniform, so a bucket sort takes linear time."""
    keys, pairs, _, start = turns
    n_turns = 2 * len(clustered)
    n_buckets = BUCKETS_PER_TURN * n_turns
    start[:n_buckets] = 0
    for place in range(len(clustered)):
        i, j = clustered[place, 0], clustered[place, 1]
        for key in turn_key(stream, i, j), turn_key(stream, j, i):
            start[_bucket(key, n_buckets)] += 1
    total = 0
    for bucket in range(n_buckets):
        total += start[bucket]
        start[bucket] = total
    for place in range(len(clustered)):
        i, j = clustered[place, 0], clustered[place, 1]
        for side, key in enumerate((turn_key(stream, i, j), turn_key(stream, j, i))):
            own_bucket = _bucket(key, n_buckets)
            start[own_bucket] -= 1
            keys[start[own_bucket]], pairs[start[own_bucket]] = key, 2 * place + side
    for turn in range(1, n_turns):
        while turn > 0 and keys[turn] < keys[turn - 1]:
            keys[turn], keys[turn - 1] = keys[turn - 1], keys[turn]
            pairs[turn], pairs[turn - 1] = pairs[turn - 1], pairs[turn]
            turn -= 1
    return n_turns
