"""What self-gravity adds to a run's cost. benchmarks/self_gravity.py checks the times."""

import math

from propellers.ring.engines import Intervals, coasts
from propellers.ring.physics.self_gravity import (
    MOST_PLANES,
    cutoff_m,
    mesh_points_per_plane,
    steps_per_mesh,
)
from propellers.ring.spec import RunParameters

# Nanoseconds on one core, each time that the pairs' or the mesh's pull is computed.
NS_PER_PARTICLE = 25.0
NS_PER_NEIGHBOUR = 1.2  # of a particle, within the cutoff
NS_PER_MESH_POINT = 15.0  # with spreading and gathering
NS_PER_CALL = 250_000.0  # of the solver from Python
# At each step:
NS_WAKES = 8.0  # for each particle, since wakes have many collisions
NS_TREE = 7000.0  # for each particle

BYTES_PER_PARTICLE = {"fast": 120, "stepwise": 120, "rebound": 700}
BYTES_PER_MESH_POINT = 8
PARTICLES_PER_THREAD = 15_000


def step_nanoseconds(parameters: RunParameters, n_piled: float) -> float:
    n_particles = parameters.expected_particles
    if parameters.engine == "rebound":
        return NS_TREE * n_particles
    cutoff = cutoff_m(parameters)
    neighbours = n_particles * math.pi * cutoff**2 / (parameters.box_x_m * parameters.box_y_m)
    # Large particles thicken the ring, and a moonlet throws some particles high.
    n_planes = min(
        8 + (40 * parameters.r_max_m + 4 * parameters.hill_radius_m) / cutoff, MOST_PLANES
    )
    mesh_ns = NS_PER_MESH_POINT * n_planes * mesh_points_per_plane(parameters)
    pairs_ns = NS_PER_CALL + n_particles * (NS_PER_PARTICLE + NS_PER_NEIGHBOUR * neighbours)
    if parameters.has_moonlet:
        share_within_reach = min(1.0, (2 * cutoff / parameters.hill_radius_m) ** 2)
        pairs_ns += NS_PER_NEIGHBOUR * n_piled**2 * share_within_reach
    stepwise = Intervals(pair_steps=1, mesh_steps=steps_per_mesh(parameters))
    every = Intervals.of(parameters) if coasts(parameters) else stepwise
    return NS_WAKES * n_particles + pairs_ns / every.pair_steps + mesh_ns / every.mesh_steps


def memory_bytes(parameters: RunParameters) -> float:
    """With as many planes as the mesh may ever have."""
    mesh = BYTES_PER_MESH_POINT * MOST_PLANES * mesh_points_per_plane(parameters)
    return mesh + BYTES_PER_PARTICLE[parameters.engine] * parameters.expected_particles
