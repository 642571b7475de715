"""The pile: the particles that rest on the moonlet."""

import math

import numpy as np

from propellers.ring.compiled import inlined
from propellers.ring.state import MOONLET, RADIUS, Model, X, Y, Z


@inlined
def distance_to_moonlet(bodies: np.ndarray, i: int) -> float:
    dx = bodies[X, i] - bodies[X, MOONLET]
    dy = bodies[Y, i] - bodies[Y, MOONLET]
    dz = bodies[Z, i] - bodies[Z, MOONLET]
    return math.sqrt(dx * dx + dy * dy + dz * dz)


@inlined
def is_in_pile(bodies: np.ndarray, i: int, model: Model) -> bool:
    """Whether a particle touches the Hill sphere or the moonlet, or lies within."""
    reach = max(model.hill_radius, bodies[RADIUS, MOONLET]) + bodies[RADIUS, i]
    return distance_to_moonlet(bodies, i) < reach
