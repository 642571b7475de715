"""Housekeeping between samples: keep the box on the moonlet, and neighbours close in memory."""

import math
from dataclasses import dataclass

import numpy as np

from propellers.ring.compiled import inlined, kernel
from propellers.ring.state import MOONLET, N_ROWS, VY, Model, X, Y

_STRIP_WIDTH = 4.0  # in particle spacings


@dataclass
class Frame:
    """Where the centre of the box was at `step`. It moves with the shear flow."""

    x_m: float = 0.0
    y_m: float = 0.0
    step: int = 0

    def recentre(self, bodies: np.ndarray, step: int, model: Model) -> None:
        """Move the box to the moonlet's guiding centre, which (x_m, y_m) then equals.

        A shift along the shear is a symmetry of Hill's equations. The next step brings back
        the particles that it leaves outside.
        """
        x, y, _, vx, vy = bodies[: VY + 1, MOONLET]
        shift_x = 4 * x + 2 * vy / model.omega
        shift_y = y - 2 * vx / model.omega
        self.y_m += shift_y - 1.5 * model.omega * self.x_m * (step - self.step) * model.dt
        self.x_m += shift_x
        self.step = step
        bodies[X] -= shift_x
        bodies[Y] -= shift_y
        bodies[VY] += 1.5 * model.omega * shift_x


def sort_in_space(bodies: np.ndarray, model: Model, spare: np.ndarray) -> None:
    """Order the particles in radial strips, and by y within each. A moonlet stays first.

    `spare` is at least as large as `bodies`, and is overwritten.
    """
    side = _STRIP_WIDTH * model.spacing
    shape = math.ceil(model.box_x / side), math.ceil(model.box_y / side)
    cell_start = np.zeros(shape[0] * shape[1] + 1, np.int32)
    _counting_sort(bodies, model, shape, cell_start, np.empty(bodies.shape[1], np.uint32), spare)


@inlined
def _cell_of(bodies: np.ndarray, i: int, shape: tuple[int, int], model: Model) -> int:
    strip = min(max(int((bodies[X, i] / model.box_x + 0.5) * shape[0]), 0), shape[0] - 1)
    row = min(max(int((bodies[Y, i] / model.box_y + 0.5) * shape[1]), 0), shape[1] - 1)
    return strip * shape[1] + row


@kernel
def _counting_sort(
    bodies: np.ndarray,
    model: Model,
    shape: tuple[int, int],
    cell_start: np.ndarray,
    places: np.ndarray,
    spare: np.ndarray,
) -> None:
    first, stop = np.uint64(model.first_particle), np.uint64(bodies.shape[1])
    for i in range(first, stop):
        places[i] = _cell_of(bodies, i, shape, model)
    for i in range(first, stop):
        cell_start[places[i] + 1] += 1
    cell_start[0] = model.first_particle
    for cell in range(1, len(cell_start)):
        cell_start[cell] += cell_start[cell - 1]
    for i in range(first, stop):
        own_cell = places[i]
        places[i] = cell_start[own_cell]
        cell_start[own_cell] += 1
    # One quantity at a time, which the caches serve far better than eight.
    for row in range(N_ROWS):
        for i in range(first, stop):
            spare[0, places[i]] = bodies[row, i]
        for i in range(first, stop):
            bodies[row, i] = spare[0, i]
