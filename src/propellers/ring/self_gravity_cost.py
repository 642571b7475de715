"""What self-gravity adds to a run's cost. benchmarks/self_gravity_forces.py checks the times."""

import math

from propellers.ring.physics.self_gravity import MOST_PLANES, cutoff_m, mesh_points_per_plane
from propellers.ring.spec import RunParameters

# Nanoseconds at each step on one core. The first includes the wakes' many collisions.
NS_PER_PARTICLE = 90.0
NS_PER_NEIGHBOUR = 1.2  # of a particle, within the cutoff
NS_PER_PLANE = 7.0  # for each particle
NS_PER_STEP = 250_000.0  # for the calls from Python
NS_TREE = 7000.0  # for each particle

BYTES_PER_PARTICLE = {"fast": 120, "stepwise": 120, "rebound": 700}
BYTES_PER_MESH_POINT = 8
PARTICLES_PER_THREAD = 15_000

_PILE_FILLING = 0.5
_ROCHE_LOBE_IN_CUBED_HILL_RADII = 1.5
_THINNEST_PILE = 0.15  # of the moonlet's volume


def step_nanoseconds(parameters: RunParameters) -> float:
    """The part of a step that threads share."""
    n_particles = parameters.expected_particles
    if parameters.engine == "rebound":
        return NS_TREE * n_particles
    cutoff = cutoff_m(parameters)
    neighbours = n_particles * math.pi * cutoff**2 / (parameters.box_x_m * parameters.box_y_m)
    # Large particles thicken the ring, and a moonlet throws some particles high.
    n_planes = min(
        8 + (40 * parameters.r_max_m + 4 * parameters.hill_radius_m) / cutoff, MOST_PLANES
    )
    each = NS_PER_PARTICLE + NS_PER_NEIGHBOUR * neighbours + NS_PER_PLANE * n_planes
    return each * n_particles + NS_PER_NEIGHBOUR * _neighbours_in_pile(parameters, cutoff)


def _neighbours_in_pile(parameters: RunParameters, cutoff: float) -> float:
    """Summed over the pile, which is taken to fill the moonlet's Roche lobe."""
    if not parameters.has_moonlet:
        return 0.0
    hill_m, moonlet_m3 = parameters.hill_radius_m, 4 / 3 * math.pi * parameters.moonlet_radius_m**3
    free_m3 = _ROCHE_LOBE_IN_CUBED_HILL_RADII * hill_m**3 - moonlet_m3
    pile_m3 = _PILE_FILLING * max(free_m3, _THINNEST_PILE * moonlet_m3)
    n_piled = pile_m3 / (4 / 3 * math.pi * parameters.radius_moment(3))
    if parameters.azimuthal_edge != "inflow":
        n_piled = min(n_piled, parameters.expected_particles)
    return n_piled**2 * min(1.0, 2 * (cutoff / hill_m) ** 2)


def memory_bytes(parameters: RunParameters) -> float:
    """With as many planes as the mesh may ever have."""
    mesh = BYTES_PER_MESH_POINT * MOST_PLANES * mesh_points_per_plane(parameters)
    return mesh + BYTES_PER_PARTICLE[parameters.engine] * parameters.expected_particles
