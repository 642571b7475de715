"""The scales of the self-gravity solver, which the estimates and the limits also need."""

import math

from propellers.ring.spec import RunParameters

# These two set the force error, and balance the cost of the pairs against that of the mesh.
_CUTOFF_IN_SPACINGS = 3.4
MESH_CELLS_PER_CUTOFF = 2.7
# On the mesh a particle pulls slightly on itself. A shorter cutoff would make that felt.
_CUTOFF_IN_LARGEST_RADII = 3.0
MOST_PLANES = 64
# The mesh's smooth force changes little in this time, so it may act as one impulse.
_LONGEST_MESH_INTERVAL_PER_OMEGA = 0.04


def cutoff_m(parameters: RunParameters) -> float:
    """Particles nearer than this attract each other as a pair, and not only by the mesh."""
    sides_m = parameters.box_x_m, parameters.box_y_m
    spacing_m = math.sqrt(math.prod(sides_m) / max(parameters.expected_particles, 1))
    wanted_m = max(_CUTOFF_IN_SPACINGS * spacing_m, _CUTOFF_IN_LARGEST_RADII * parameters.r_max_m)
    return min(wanted_m, min(sides_m) / 2)


def steps_per_mesh(parameters: RunParameters) -> int:
    """An odd number, so that the mesh's impulse falls in the middle of the steps that it serves."""
    return 3 if 3 / parameters.steps_per_omega <= _LONGEST_MESH_INTERVAL_PER_OMEGA else 1


def mesh_points_per_plane(parameters: RunParameters) -> float:
    cell_m = cutoff_m(parameters) / MESH_CELLS_PER_CUTOFF
    return parameters.box_x_m * parameters.box_y_m / cell_m**2
