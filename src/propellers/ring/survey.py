"""Is the run still physical? Hard checks that stop it, and measurements for its health record."""

import math

import numpy as np

from propellers.errors import UnphysicalRunError
from propellers.ring.compiled import kernel
from propellers.ring.physics.edges import shear_offset
from propellers.ring.physics.overlaps import Grid, add_to_grid, count_overlaps, empty_grid
from propellers.ring.physics.pile import distance_to_moonlet, is_in_pile
from propellers.ring.state import MASS, MOONLET, RADIUS, VX, VY, VZ, Model, X, Y, Z

DEEP_OVERLAP = 0.5  # of the smaller radius
N_DENSITY_BINS = 50


def check_health(bodies: np.ndarray, step: int, model: Model, max_share_sunk: float) -> None:
    """Raise UnphysicalRunError if this state must not become a result."""
    all_finite, n_inside = _vital_signs(bodies, model)
    n_particles = bodies.shape[1] - model.first_particle
    reach = np.abs(bodies[[X, Y], MOONLET]) + bodies[RADIUS, MOONLET] + model.r_max
    if not all_finite:
        cause = "a position or velocity is not finite; shorten the timestep"
    elif n_inside > max_share_sunk * n_particles:
        cause = (
            f"{n_inside} of {n_particles} particles have sunk into the moonlet; "
            "raise the contact rate or shorten the timestep"
        )
    elif model.first_particle and (reach[0] > model.box_x / 2 or reach[1] > model.box_y / 2):
        cause = "the moonlet reached the edge of the box; widen the box, or lower sample_interval_s"
    else:
        return
    raise UnphysicalRunError(f"unphysical at t = {step * model.dt * model.omega:.0f}/Ω: {cause}")


def measure_health(bodies: np.ndarray, step: int, model: Model) -> dict[str, float | np.ndarray]:
    """One sample of the run file's health group."""
    mass_by_x, squared_speeds = np.zeros(N_DENSITY_BINS), np.zeros(3)
    pile_mass, n_free, max_abs_z = _survey(bodies, model, mass_by_x, squared_speeds)
    grid = empty_grid(bodies.shape[1], model)
    return {
        "time_s": step * model.dt,
        "n_inside_moonlet": _vital_signs(bodies, model)[1],
        "n_deep_overlaps": _count_deep_overlaps(bodies, step, model, grid),
        "pile_mass_fraction": pile_mass / bodies[MASS, MOONLET] if model.first_particle else 0.0,
        "velocity_dispersion_m_s": np.sqrt(squared_speeds / max(n_free, 1)),
        "max_abs_z_m": max_abs_z,
        "surface_density_kg_m2": mass_by_x * N_DENSITY_BINS / (model.box_x * model.box_y),
    }


@kernel
def _vital_signs(bodies: np.ndarray, model: Model) -> tuple[bool, int]:
    total, n_inside = 0.0, 0
    for i in range(bodies.shape[1]):
        distance = distance_to_moonlet(bodies, i)
        total += distance + bodies[VX, i] + bodies[VY, i] + bodies[VZ, i]
        if model.first_particle and i != MOONLET:
            n_inside += distance < bodies[RADIUS, MOONLET]
    return math.isfinite(total), n_inside


@kernel
def _survey(
    bodies: np.ndarray, model: Model, mass_by_x: np.ndarray, squared_speeds: np.ndarray
) -> tuple[float, int, float]:
    """Sum the mass in the pile; and, outside it, the mass by x and the speeds against the shear."""
    pile_mass, n_free, max_abs_z = 0.0, 0, 0.0
    for i in range(model.first_particle, bodies.shape[1]):
        max_abs_z = max(max_abs_z, abs(bodies[Z, i]))
        if model.first_particle and is_in_pile(bodies, i, model):
            pile_mass += bodies[MASS, i]
            continue
        n_free += 1
        x_bin = int(np.floor((bodies[X, i] / model.box_x + 0.5) * N_DENSITY_BINS))
        mass_by_x[x_bin % N_DENSITY_BINS] += bodies[MASS, i]
        squared_speeds[0] += bodies[VX, i] ** 2
        squared_speeds[1] += (bodies[VY, i] + 1.5 * model.omega * bodies[X, i]) ** 2
        squared_speeds[2] += bodies[VZ, i] ** 2
    return pile_mass, n_free, max_abs_z


@kernel
def _count_deep_overlaps(bodies: np.ndarray, step: int, model: Model, grid: Grid) -> int:
    offset = shear_offset(step, model)
    count = 0
    for i in range(model.first_particle, bodies.shape[1]):
        count += count_overlaps(bodies, i, DEEP_OVERLAP, offset, model, grid)
        if model.first_particle:
            depth = bodies[RADIUS, MOONLET] + bodies[RADIUS, i] - distance_to_moonlet(bodies, i)
            count += depth >= DEEP_OVERLAP * min(bodies[RADIUS, i], bodies[RADIUS, MOONLET])
        add_to_grid(bodies, i, model, grid)
    return count
