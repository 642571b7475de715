"""Adding the particles to a map of the box."""

import math

import numpy as np

from propellers.ring.compiled import kernel
from propellers.ring.physics.edges import shear_offset, wrap
from propellers.ring.state import MASS, MOONLET, RADIUS, Model, X, Y


@kernel
def add_to_map(bodies: np.ndarray, step: int, model: Model, sums: np.ndarray) -> None:
    """Add each particle's mass and cross-section to the cell `sums[x, y]` that holds its centre.

    The map is centred on the moonlet, if there is one. A particle beyond an edge of the map
    counts at its periodic image, so that no mass is lost.
    """
    n_x, n_y, _ = sums.shape
    centre_x = bodies[X, MOONLET] if model.first_particle else 0.0
    centre_y = bodies[Y, MOONLET] if model.first_particle else 0.0
    per_x, per_y = n_x / model.box_x, n_y / model.box_y
    offset = shear_offset(step, model)
    for i in range(model.first_particle, bodies.shape[1]):
        x, y = bodies[X, i] - centre_x, bodies[Y, i] - centre_y
        if abs(x) > model.box_x / 2 or abs(y) > model.box_y / 2:
            boxes = np.floor(x / model.box_x + 0.5)
            x, y = x - boxes * model.box_x, wrap(y + boxes * offset, model.box_y)
        column = min(max(int(x * per_x + n_x / 2), 0), n_x - 1)
        row = min(max(int(y * per_y + n_y / 2), 0), n_y - 1)
        sums[column, row, 0] += bodies[MASS, i]
        sums[column, row, 1] += math.pi * bodies[RADIUS, i] * bodies[RADIUS, i]
