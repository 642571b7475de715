"""Hard-sphere collisions by REBOUND's rule.

A pair collides if it overlaps and approaches after the step. Each such pair gets two turns, one
for each body, all in a random order. At a turn it bounces if it still approaches.
"""

import math
from typing import NamedTuple

import numpy as np

from propellers.ring.compiled import inlined, kernel
from propellers.ring.edges import separation, shear_offset
from propellers.ring.model import MASS, RADIUS, VX, VY, VZ, Model, X, Y, Z
from propellers.ring.random_numbers import branch
from propellers.ring.restitution import coefficient_of_restitution

BUCKETS_PER_TURN = 2


class Turns(NamedTuple):
    """Working space for putting the turns in order."""

    tickets: np.ndarray
    pairs: np.ndarray
    bucket_start: np.ndarray


@inlined
def _closing(bodies: np.ndarray, i: int, j: int, gap: tuple[float, float, float, float]) -> float:
    """The speed of approach times the distance."""
    dx, dy, dz, jump = gap
    vx = bodies[VX, j] - bodies[VX, i]
    vy = bodies[VY, j] - bodies[VY, i] - jump
    vz = bodies[VZ, j] - bodies[VZ, i]
    return vx * dx + vy * dy + vz * dz


@inlined
def bounce(bodies: np.ndarray, i: int, j: int, offset: float, model: Model) -> int:
    """Give two overlapping bodies their impulse if they approach. Return 1 if they did."""
    gap = dx, dy, dz, _ = separation(bodies, i, j, offset, model)
    closing = _closing(bodies, i, j, gap)
    if closing < 0:
        return 0
    distance = math.sqrt(dx * dx + dy * dy + dz * dz)
    speed = closing / distance
    r_i, r_j = bodies[RADIUS, i], bodies[RADIUS, j]
    # The least impulse grows with the overlap. Without it the pile sinks into the moonlet.
    change = model.contact_rate * min(r_i + r_j - distance, max(r_i, r_j))
    if change < 2 * speed:  # else even an elastic bounce gives less
        change = max(change, (1 + coefficient_of_restitution(speed, model.restitution)) * speed)
    per_kg = change / (distance * (bodies[MASS, i] + bodies[MASS, j]))
    _push(bodies, i, per_kg * bodies[MASS, j], dx, dy, dz)
    _push(bodies, j, -per_kg * bodies[MASS, i], dx, dy, dz)
    return 1


@inlined
def _push(bodies: np.ndarray, i: int, amount: float, dx: float, dy: float, dz: float) -> None:
    bodies[VX, i] += amount * dx
    bodies[VY, i] += amount * dy
    bodies[VZ, i] += amount * dz


@kernel
def find_colliding(
    bodies: np.ndarray, pairs: np.ndarray, step: int, model: Model, colliding: np.ndarray
) -> int:
    """Copy to `colliding` the pairs that overlap and approach, and return their number."""
    # Each pair is written and then kept or not: an `if` here would often be mispredicted.
    n_near = np.uint64(0)
    for place in range(len(pairs)):
        i, j = pairs[place, 0], pairs[place, 1]
        dx, dy, dz = (
            bodies[X, i] - bodies[X, j],
            bodies[Y, i] - bodies[Y, j],
            bodies[Z, i] - bodies[Z, j],
        )
        touch = bodies[RADIUS, i] + bodies[RADIUS, j]
        colliding[n_near, 0], colliding[n_near, 1] = i, j
        across_edge = abs(dx) > model.box_x / 2
        n_near += np.uint64((dx * dx + dy * dy + dz * dz <= touch * touch) | across_edge)
    offset = shear_offset(step, model)
    count = np.uint64(0)
    for place in range(n_near):
        i, j = colliding[place, 0], colliding[place, 1]
        gap = dx, dy, dz, _ = separation(bodies, i, j, offset, model)
        touch = bodies[RADIUS, i] + bodies[RADIUS, j]
        colliding[count, 0], colliding[count, 1] = i, j
        overlapping = dx * dx + dy * dy + dz * dz <= touch * touch
        count += np.uint64(overlapping & (_closing(bodies, i, j, gap) >= 0))
    return np.int64(count)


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
        i, j = colliding[place, 0], colliding[place, 1]
        if n_partners[i] + n_partners[j] == 2:
            n_partners[i] = n_partners[j] = 0
            for _ in range(2):
                n_bounces += bounce(bodies, i, j, offset, model)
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
    n_bounces = 0
    for turn in range(n_turns):
        # A pair that was listed twice drew the same tickets twice.
        if turn == 0 or turns.tickets[turn] != turns.tickets[turn - 1]:
            place = turns.pairs[turn]
            n_bounces += bounce(bodies, tangled[place, 0], tangled[place, 1], offset, model)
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
    tickets, pairs, start = turns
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
