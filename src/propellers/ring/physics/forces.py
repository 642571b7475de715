"""The pull between the moonlet and a particle. The moonlet has no images in other boxes."""

from typing import Any

import numpy as np

from propellers.constants import G
from propellers.ring.compiled import inlined, kernel
from propellers.ring.physics.arithmetic import Triple, difference, dot, larger, sqrt
from propellers.ring.physics.epicycle import State, read_one
from propellers.ring.state import MASS, MOONLET, Model


@inlined
def gravity(state: State, moonlet: State) -> tuple[Triple, Any]:
    """The vector r from the moonlet to the body, and G/|r|³, finite for the moonlet itself."""
    r = difference(state, moonlet)
    squared = dot(r, r)
    return r, G / larger(squared * sqrt(squared), 1e-150)


@kernel
def add_moonlet_gravity(bodies: np.ndarray, model: Model, acceleration: np.ndarray) -> None:
    """Add the pull on each body to `acceleration[axis, body]`, one body at a time."""
    if model.first_particle == 0:
        return
    moonlet = read_one(bodies, MOONLET)
    for i in range(model.first_particle, bodies.shape[1]):
        r, strength = gravity(read_one(bodies, i), moonlet)
        for axis in range(3):
            acceleration[axis, i] -= strength * bodies[MASS, MOONLET] * r[axis]
            if model.back_reaction:
                acceleration[axis, MOONLET] += strength * bodies[MASS, i] * r[axis]
