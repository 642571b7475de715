"""The tallies behind the kick budget: what changed the moonlet's semimajor axis."""

import numpy as np

from propellers.constants import G
from propellers.ring.compiled import inlined, kernel
from propellers.ring.physics.epicycle import State, drift_epicycle, read_one
from propellers.ring.physics.forces import gravity
from propellers.ring.physics.pile import distance_to_moonlet, is_in_pile
from propellers.ring.state import MASS, MOONLET, VX, VY, VZ, Model, X, Y, Z
from propellers.ring.tallies import HORSESHOE, PASSING, PILE

# Circular orbits turn back within about 1.9 Hill radii and pass beyond 2.5. Between, it is chaotic.
HORSESHOE_HILL_RADII = 2.2


@inlined
def tally_kick(tallies: np.ndarray, cause: int, change_of_vy: float, model: Model) -> None:
    tallies[cause] += 2 * change_of_vy / model.omega


@kernel
def tally_pulls(bodies: np.ndarray, tallies: np.ndarray, model: Model) -> None:
    """Tally each particle's pull in the coming step."""
    moonlet = drift_epicycle(read_one(bodies, MOONLET), model)
    by_pile = by_horseshoes = by_passers = 0.0
    for i in range(MOONLET + 1, bodies.shape[1]):
        state = drift_epicycle(read_one(bodies, i), model)
        r, strength = gravity(state, moonlet)
        pull = bodies[MASS, i] * strength * r[Y]
        potential = G * bodies[MASS, MOONLET] / distance_to_moonlet(bodies, i)
        offset_squared = approach_offset_squared(state, moonlet, potential, model)
        if is_in_pile(bodies, i, model):
            by_pile += pull
        elif offset_squared < (HORSESHOE_HILL_RADII * model.hill_radius) ** 2:
            by_horseshoes += pull
        else:
            by_passers += pull
    tally_kick(tallies, PILE, by_pile * model.dt, model)
    tally_kick(tallies, HORSESHOE, by_horseshoes * model.dt, model)
    tally_kick(tallies, PASSING, by_passers * model.dt, model)


@inlined
def approach_offset_squared(state: State, moonlet: State, potential: float, model: Model) -> float:
    """b² of the distant circular orbit with this Jacobi constant, which an encounter conserves."""
    x, z = state[X] - moonlet[X], state[Z] - moonlet[Z]
    vx, vy, vz = state[VX] - moonlet[VX], state[VY] - moonlet[VY], state[VZ] - moonlet[VZ]
    tide = (model.omega_z * z) ** 2 - 3 * (model.omega * x) ** 2
    jacobi = (vx * vx + vy * vy + vz * vz + tide) / 2 - potential
    return -8 / 3 * jacobi / model.omega**2
