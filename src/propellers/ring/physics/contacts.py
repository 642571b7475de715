"""Inelastic hard spheres: the impulse that two overlapping bodies give each other.

A pair collides if it overlaps and approaches after a step. Each such pair gets two turns, with
one body first and then the other, and all the turns of a step come in a random order. At a turn
the pair bounces if it still approaches. This is REBOUND's rule.
"""

import math
from typing import NamedTuple

import numpy as np

from propellers.ring.compiled import inlined
from propellers.ring.physics.arithmetic import (
    Triple,
    add_scaled,
    dot,
)
from propellers.ring.physics.edges import separation
from propellers.ring.physics.random_numbers import branch
from propellers.ring.state import BRIDGES, MASS, RADIUS, VX, VY, VZ, Model

BRIDGES_AT_1_CM_S, BRIDGES_EXPONENT = 0.32, -0.234


class Contact(NamedTuple):
    """The part of a collision that other collisions in the same step cannot change."""

    normal_x: float  # from j to i
    normal_y: float
    normal_z: float
    jump: float  # of v_y across the radial edge
    least_change: float  # of the speed along the normal
    share_i: float  # of that change
    share_j: float
    distance: float


@inlined
def coefficient_of_restitution(speed_m_s: float, setting: float) -> float:
    """The constant `setting`, or the law for frosty ice of Bridges, Hatzes & Lin (1984)."""
    if setting != BRIDGES:
        return setting
    return min(1.0, BRIDGES_AT_1_CM_S * (100 * speed_m_s) ** BRIDGES_EXPONENT)


@inlined
def relative_velocity(bodies: np.ndarray, i: int, j: int, jump: float) -> Triple:
    return (
        bodies[VX, i] - bodies[VX, j],
        bodies[VY, i] - bodies[VY, j] + jump,
        bodies[VZ, i] - bodies[VZ, j],
    )


@inlined
def turn_stream(step: int, model: Model) -> np.uint64:
    return branch(branch(model.seed, step), 0)


@inlined
def turn_key(stream: np.uint64, first: int, second: int) -> np.uint64:
    """Turns come in the order of these keys, which depend on the step and the pair alone."""
    return branch(stream, np.uint64(first) << np.uint64(32) | np.uint64(second))


@inlined
def make_contact(bodies: np.ndarray, i: int, j: int, offset: float, model: Model) -> Contact:
    dx, dy, dz, jump = separation(bodies, i, j, offset, model)
    distance = math.sqrt(dot((dx, dy, dz), (dx, dy, dz)))
    r_i, r_j = bodies[RADIUS, i], bodies[RADIUS, j]
    # The least impulse grows with the overlap. Without it the pile sinks into the moonlet.
    least = model.contact_rate * min(r_i + r_j - distance, max(r_i, r_j))
    per_m, per_kg = 1 / distance, 1 / (bodies[MASS, i] + bodies[MASS, j])
    share_i, share_j = bodies[MASS, j] * per_kg, -bodies[MASS, i] * per_kg
    return Contact(dx * per_m, dy * per_m, dz * per_m, jump, least, share_i, share_j, distance)


@inlined
def bounce(
    bodies: np.ndarray, i: int, j: int, contact: Contact, i_is_first: bool, model: Model
) -> tuple[float, float]:
    """Take one turn. Returns the speed of approach, which is negative if there was no bounce,
    and the change of that speed."""
    normal = contact.normal_x, contact.normal_y, contact.normal_z
    speed = -dot(relative_velocity(bodies, i, j, contact.jump), normal)
    if speed < 0:
        return speed, 0.0
    change = contact.least_change
    if model.least_speed_change:
        change = model.least_speed_change / (contact.share_i if i_is_first else -contact.share_j)
    if change < 2 * speed:  # else even an elastic bounce gives less
        change = max(change, (1 + coefficient_of_restitution(speed, model.restitution)) * speed)
    _push(bodies, i, contact.share_i * change, normal)
    _push(bodies, j, contact.share_j * change, normal)
    return speed, change


@inlined
def bounce_effects(
    mass_i: float, contact: Contact, speed: float, change: float
) -> tuple[float, float]:
    """What a bounce adds to the tallies COLLISIONAL_TRANSPORT and DISSIPATED_ENERGY."""
    impulse = mass_i * contact.share_i * change
    transport = impulse * contact.normal_y * contact.normal_x * contact.distance
    return transport, impulse * (speed - change / 2)


@inlined
def _push(bodies: np.ndarray, i: int, amount: float, normal: Triple) -> None:
    velocity = bodies[VX, i], bodies[VY, i], bodies[VZ, i]
    bodies[VX, i], bodies[VY, i], bodies[VZ, i] = add_scaled(velocity, amount, normal)
