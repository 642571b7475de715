"""The kick budget: who changed the moonlet's semimajor axis. It only watches."""

import numpy as np

from propellers.compiled import inlined, kernel
from propellers.constants import G
from propellers.ring.engines.fast.motion import State, drift_epicycle, gravity, read_one
from propellers.ring.health import distance_to_moonlet, pile_reach
from propellers.ring.model import MASS, MOONLET, VX, VY, VZ, Model, X, Y, Z

IMPACTS, PILE, HORSESHOE, PASSING = range(4)  # in the order of the run file's budget group

# Circular orbits turn back within about 1.9 Hill radii and pass beyond 2.5. Between, it is chaotic.
HORSESHOE_HILL_RADII = 2.2


@inlined
def book(budget_m: np.ndarray, cause: int, change_of_vy: float, model: Model) -> None:
    budget_m[cause] += 2 * change_of_vy / model.omega


@kernel
def book_gravity(bodies: np.ndarray, n_bodies: int, budget_m: np.ndarray, model: Model) -> None:
    """Book each particle's pull in the coming step."""
    moonlet = drift_epicycle(read_one(bodies, MOONLET), model)
    by_pile = by_horseshoes = by_passers = 0.0
    for i in range(MOONLET + 1, n_bodies):
        state = drift_epicycle(read_one(bodies, i), model)
        r, strength = gravity(state, moonlet)
        pull = bodies[MASS, i] * strength * r[Y]
        distance = distance_to_moonlet(bodies, i)
        potential = G * bodies[MASS, MOONLET] / distance
        offset_squared = _approach_offset_squared(state, moonlet, potential, model)
        if distance < pile_reach(bodies, i, model):
            by_pile += pull
        elif offset_squared < (HORSESHOE_HILL_RADII * model.hill_radius) ** 2:
            by_horseshoes += pull
        else:
            by_passers += pull
    book(budget_m, PILE, by_pile * model.dt, model)
    book(budget_m, HORSESHOE, by_horseshoes * model.dt, model)
    book(budget_m, PASSING, by_passers * model.dt, model)


@inlined
def _approach_offset_squared(state: State, moonlet: State, potential: float, model: Model) -> float:
    """b² of the distant circular orbit with this Jacobi constant, which an encounter conserves."""
    x, z = state[X] - moonlet[X], state[Z] - moonlet[Z]
    vx, vy, vz = state[VX] - moonlet[VX], state[VY] - moonlet[VY], state[VZ] - moonlet[VZ]
    tide = (model.omega_z * z) ** 2 - 3 * (model.omega * x) ** 2
    jacobi = (vx * vx + vy * vy + vz * vz + tide) / 2 - potential
    return -8 / 3 * jacobi / model.omega**2
