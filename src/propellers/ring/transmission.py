"""How much light passes through a ring along a slanted line of sight, as in an occultation."""

import math
import numbers

import numpy as np

from propellers.errors import InputError
from propellers.ring.compiled import kernel
from propellers.ring.physics.edges import shear_offset
from propellers.ring.state import RADIUS, Model, X, Y, Z

LEAST_ELEVATION_DEG = 0.1  # the cost grows with the shadows' length


def transmission(
    bodies: np.ndarray,
    step: int,
    model: Model,
    elevation_deg: float,
    azimuth_deg: float,
    n_rays: int = 2**22,
) -> float:
    """The share of a grid of parallel rays that meets no body, in the box or in its images."""
    if not (
        isinstance(elevation_deg, numbers.Real) and LEAST_ELEVATION_DEG <= abs(elevation_deg) <= 90
    ):
        raise InputError(
            f"elevation_deg is {elevation_deg!r}, but must be from {LEAST_ELEVATION_DEG} to 90"
            " degrees above or below the ring's plane"
        )
    if not (isinstance(azimuth_deg, numbers.Real) and math.isfinite(azimuth_deg)):
        raise InputError(f"azimuth_deg is {azimuth_deg!r}, but must be a number")
    elevation, azimuth = math.radians(elevation_deg), math.radians(azimuth_deg)
    level = math.cos(elevation)
    direction = level * math.cos(azimuth), level * math.sin(azimuth), math.sin(elevation)
    spacing_m = math.sqrt(model.box_x * model.box_y / n_rays)
    shape = math.ceil(model.box_x / spacing_m), math.ceil(model.box_y / spacing_m)
    is_blocked = np.zeros(shape, np.bool_)
    _cast_shadows(bodies, step, model, direction, is_blocked)
    return 1 - int(np.count_nonzero(is_blocked)) / is_blocked.size


@kernel
def _cast_shadows(
    bodies: np.ndarray,
    step: int,
    model: Model,
    direction: tuple[float, float, float],
    is_blocked: np.ndarray,
) -> None:
    """`is_blocked[x, y]` are the rays where they cross z = 0. A sphere's shadow is an ellipse."""
    n_x, n_y = is_blocked.shape
    cell_x, cell_y = model.box_x / n_x, model.box_y / n_y
    along_x, along_y, up = direction
    narrowing = 1 - along_y * along_y
    offset = shear_offset(step, model)
    for i in range(bodies.shape[1]):
        x = bodies[X, i] - bodies[Z, i] * along_x / up
        y = bodies[Y, i] - bodies[Z, i] * along_y / up
        half_x = bodies[RADIUS, i] * math.sqrt(narrowing) / abs(up)
        for column in range(math.ceil((x - half_x) / cell_x), math.ceil((x + half_x) / cell_x)):
            dx = column * cell_x - x
            middle = y + along_x * along_y * dx / narrowing + column // n_x * offset
            half_y = abs(up) * math.sqrt(max(half_x * half_x - dx * dx, 0.0)) / narrowing
            first, stop = (middle - half_y) / cell_y, (middle + half_y) / cell_y
            for row in range(math.ceil(first), math.ceil(stop)):
                is_blocked[column % n_x, row % n_y] = True
