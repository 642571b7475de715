"""Resolving a step's collisions."""

import numpy as np

from propellers.ring.compiled import allocating_kernel
from propellers.ring.physics.contacts import (
    bounce,
    bounce_effects,
    make_contact,
    turn_key,
    turn_stream,
)
from propellers.ring.physics.edges import shear_offset
from propellers.ring.state import MASS, Model
from propellers.ring.tallies import COLLISIONAL_TRANSPORT, DISSIPATED_ENERGY


@allocating_kernel
def resolve_collisions(
    bodies: np.ndarray,
    pairs: np.ndarray,
    step: int,
    tallies_transport: bool,
    tallies: np.ndarray,
    model: Model,
) -> int:
    """Give each pair its two turns, and return the number of bounces.

    The order is random, since an order in space would push the moonlet one way.
    """
    offset, stream = shear_offset(step, model), turn_stream(step, model)
    contacts = [make_contact(bodies, pair[0], pair[1], offset, model) for pair in pairs]
    keys = np.empty(2 * len(pairs), np.uint64)  # turn 2p has pair p's first body first
    for place in range(len(pairs)):
        i, j = pairs[place, 0], pairs[place, 1]
        keys[2 * place], keys[2 * place + 1] = turn_key(stream, i, j), turn_key(stream, j, i)
    order, n_bounces = np.argsort(keys), 0
    for place, turn in enumerate(order):
        if place > 0 and keys[turn] == keys[order[place - 1]]:  # a pair that was listed twice
            continue
        i, j, contact = pairs[turn // 2, 0], pairs[turn // 2, 1], contacts[turn // 2]
        speed, change = bounce(bodies, i, j, contact, turn % 2 == 0, model)
        n_bounces += speed >= 0
        if tallies_transport and speed >= 0 and i >= model.first_particle:
            transport, energy = bounce_effects(bodies[MASS, i], contact, speed, change)
            tallies[COLLISIONAL_TRANSPORT] += transport
            tallies[DISSIPATED_ENERGY] += energy
    return n_bounces
