"""The sizes of the mesh and of the cells in which pairs are sought.

Within the solver, lengths count cutoffs from the box's corner, masses count Σ × cutoff², and
so accelerations count GΣ.
"""

import math
from typing import NamedTuple

from scipy.fft import next_fast_len

from propellers.ring.physics.self_gravity import MESH_CELLS_PER_CUTOFF, cutoff_m
from propellers.ring.spec import RunParameters

STENCIL = 4  # a particle touches this many mesh points along x, and along y
_ROWS_PER_CUTOFF = 8


class Layout(NamedTuple):
    cutoff_m: float
    mass_unit_kg: float
    box_x: float
    box_y: float
    softening: float  # nearer than this, a pair's pull falls in proportion to its distance
    # The pairs' cells: radial strips at least one cutoff wide, cut into short rows.
    n_strips: int
    n_rows: int
    mesh_x: int
    mesh_y: int


def plan_layout(parameters: RunParameters) -> Layout:
    cutoff = cutoff_m(parameters)
    box_x, box_y = parameters.box_x_m / cutoff, parameters.box_y_m / cutoff
    return Layout(
        cutoff_m=cutoff,
        mass_unit_kg=parameters.surface_density_kg_m2 * cutoff**2,
        box_x=box_x,
        box_y=box_y,
        softening=parameters.r_min_m / cutoff,
        n_strips=int(box_x),
        n_rows=int(_ROWS_PER_CUTOFF * box_y),
        mesh_x=next_fast_len(math.ceil(MESH_CELLS_PER_CUTOFF * box_x)),
        mesh_y=next_fast_len(math.ceil(MESH_CELLS_PER_CUTOFF * box_y), real=True),
    )
