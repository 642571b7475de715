"""Housekeeping between samples: keep the box on the moonlet, and neighbours close in memory."""

import math
from dataclasses import dataclass

import numpy as np

from propellers.ring.compiled import kernel
from propellers.ring.model import MOONLET, VY, Model, X, Y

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
        _shift(bodies, shift_x, shift_y, model.omega)


@kernel
def _shift(bodies: np.ndarray, shift_x: float, shift_y: float, omega: float) -> None:
    for i in range(bodies.shape[1]):
        bodies[X, i] -= shift_x
        bodies[Y, i] -= shift_y
        bodies[VY, i] += 1.5 * omega * shift_x


def sort_in_space(bodies: np.ndarray, model: Model) -> None:
    """Order the particles in radial strips, and by y within each. The moonlet stays first."""
    side = _STRIP_WIDTH * model.spacing
    shape = math.ceil(model.box_x / side), math.ceil(model.box_y / side)
    cell_start = np.zeros(shape[0] * shape[1] + 1, np.int32)
    destination = np.zeros(bodies.shape[1], np.int32)
    _counting_sort(bodies, model, shape, cell_start, destination)


@kernel
def _counting_sort(
    bodies: np.ndarray,
    model: Model,
    shape: tuple[int, int],
    cell_start: np.ndarray,
    destination: np.ndarray,
) -> None:
    n_bodies = bodies.shape[1]
    for i in range(MOONLET + 1, n_bodies):
        strip = min(max(int((bodies[X, i] / model.box_x + 0.5) * shape[0]), 0), shape[0] - 1)
        row = min(max(int((bodies[Y, i] / model.box_y + 0.5) * shape[1]), 0), shape[1] - 1)
        destination[i] = strip * shape[1] + row
        cell_start[destination[i] + 1] += 1
    cell_start[0] = MOONLET + 1
    for cell in range(1, len(cell_start)):
        cell_start[cell] += cell_start[cell - 1]
    for i in range(MOONLET + 1, n_bodies):
        cell = destination[i]
        destination[i] = cell_start[cell]
        cell_start[cell] += 1
    # Swap along the permutation's cycles: a second copy of the bodies would double the memory.
    for i in range(MOONLET + 1, n_bodies):
        while destination[i] != i:
            j = destination[i]
            for row in range(bodies.shape[0]):
                bodies[row, i], bodies[row, j] = bodies[row, j], bodies[row, i]
            destination[i], destination[j] = destination[j], j
