"""The bodies near the moonlet at the end, in single precision: enough to draw the propeller."""

import math

import numpy as np

from propellers.ring.observers.base import Moment, Observer, Quantity
from propellers.ring.state import RADIUS, Arrays, X, Y, Z

_ROWS = {"x_m": X, "y_m": Y, "z_m": Z, "radius_m": RADIUS}
_HALF_SIDES_HILL_RADII = (8.0, 70.0)  # the whole length of the paper's boxes, as the gaps are long
_MOST_PARTICLES = 100_000


class LastState(Observer):
    group = "last_state"
    quantities = dict.fromkeys(_ROWS, Quantity("m", ("body",)))

    def results(self, last: Moment) -> Arrays:
        """All the bodies in a rectangle about the centre, shrunk until they are few enough."""
        bodies, model = last.bodies.table, last.model
        if self.parameters.has_moonlet:
            half_x, half_y = np.multiply(_HALF_SIDES_HILL_RADII, model.hill_radius)
        else:
            half_x, half_y = model.box_x / 2, model.box_y / 2
        shrink = min(1.0, model.spacing * math.sqrt(_MOST_PARTICLES / (4 * half_x * half_y)))
        inside = np.ones(bodies.shape[1], bool)
        for position, half in (bodies[X], shrink * half_x), (bodies[Y], shrink * half_y):
            inside &= (-half <= position) & (position <= half)
        return {name: bodies[row, inside].astype(np.float32) for name, row in _ROWS.items()}
