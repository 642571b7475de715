"""Self-gravity by brute force: Newton's law, summed over the images of a shear-periodic box.

The tests and the benchmarks judge the solvers by this, so it shares no code with them.
"""

import math

import numba
import numpy as np

from propellers.constants import G


def direct_gravity(
    position_m: np.ndarray,
    mass_kg: np.ndarray,
    box_m: tuple[float, float],
    offset_m: float,
    targets: np.ndarray,
    reach_in_boxes: float = 4.0,
) -> tuple[np.ndarray, float]:
    """The acceleration of each target, (n, 3), and the targets' share of the torque in N m.

    `position_m` is (N, 3), and the next box inward has slid ahead by `offset_m`. Images fade out
    smoothly towards the reach, where a uniform sheet takes over. That converges much sooner than
    a sharp edge does; doubling the reach shows how well.
    """
    reach = reach_in_boxes * max(box_m)
    x, y, z = np.array(position_m.T, order="C")
    sums = np.array([_sum_for(i, x, y, z, mass_kg, *box_m, offset_m, reach) for i in targets])
    # Far away, a sheet of density Σ at a height Δz pulls by 2πΣ Δz ∫ (1 − weight) dR / R².
    radii = (np.arange(1000) + 0.5) / 1000
    faded = (1 + np.mean((1 - _weight(radii**2)) / radii**2)) / reach
    heights = np.average(z, weights=mass_kg) - z[targets]
    sums[:, 2] += 2 * math.pi * mass_kg.sum() / math.prod(box_m) * heights * faded
    return G * sums[:, :3], -G * float(mass_kg[targets] @ sums[:, 3]) / 2


def relative_error(acceleration: np.ndarray, exact: np.ndarray) -> float:
    """The rms error over the rms acceleration."""
    return float(np.linalg.norm(acceleration - exact) / np.linalg.norm(exact))


@numba.njit(fastmath=True)
def _weight(q: np.ndarray) -> np.ndarray:
    """Falls from 1 to 0 as q, the squared distance over the squared reach, goes from 0 to 1."""
    return (1 - q) ** 6 * (1 + 6 * q + 21 * q * q)


@numba.njit(fastmath=True, error_model="numpy")
def _sum_for(
    i: int,
    x: np.ndarray,
    y: np.ndarray,
    z: np.ndarray,
    mass: np.ndarray,
    box_x: float,
    box_y: float,
    offset: float,
    reach: float,
) -> tuple[float, float, float, float]:
    pull_x = pull_y = pull_z = moment = 0.0
    columns, rows = int(reach / box_x) + 2, int(reach / box_y) + 2
    for column in range(-columns, columns + 1):
        slid = -column * offset + box_y * round(column * offset / box_y)
        for row in range(-rows, rows + 1):
            from_x, from_y = x[i] - column * box_x, y[i] - slid - row * box_y
            if math.hypot(from_x, from_y) > reach + 0.6 * math.hypot(box_x, box_y):
                continue
            for j in range(len(x)):
                dx, dy, dz = x[j] - from_x, y[j] - from_y, z[j] - z[i]
                squared = max(dx * dx + dy * dy + dz * dz, 1e-30)
                weight = _weight(min((dx * dx + dy * dy) / reach**2, 1.0))
                strength = weight * mass[j] / (squared * math.sqrt(squared))
                pull_x += strength * dx
                pull_y += strength * dy
                pull_z += strength * dz
                moment += strength * dx * dy
    return pull_x, pull_y, pull_z, moment
