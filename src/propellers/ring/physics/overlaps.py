"""A plain cell grid that finds overlapping particles, for filling the box and for its health."""

from typing import NamedTuple

import numpy as np

from propellers.ring.compiled import inlined
from propellers.ring.physics.edges import overlap
from propellers.ring.state import RADIUS, Model, X, Y


class Grid(NamedTuple):
    """Each cell is a linked list of particles. A cell is at least one diameter wide."""

    last_in_cell: np.ndarray
    previous: np.ndarray


def empty_grid(n_bodies: int, model: Model) -> Grid:
    side = max(2 * model.r_max, 2 * model.spacing)
    # Three cells across, or the neighbours on both sides would be the same cell.
    shape = [max(3, int(length / side)) for length in (model.box_x, model.box_y)]
    return Grid(np.full(shape, -1, np.int32), np.empty(n_bodies, np.int32))


@inlined
def _cell(position: float, length: float, n_cells: int) -> int:
    return int(np.floor((position / length + 0.5) * n_cells)) % n_cells


@inlined
def add_to_grid(bodies: np.ndarray, i: int, model: Model, grid: Grid) -> None:
    n_columns, n_rows = grid.last_in_cell.shape
    cell = _cell(bodies[X, i], model.box_x, n_columns), _cell(bodies[Y, i], model.box_y, n_rows)
    grid.previous[i] = grid.last_in_cell[cell]
    grid.last_in_cell[cell] = i


@inlined
def count_overlaps(
    bodies: np.ndarray, i: int, depth: float, offset: float, model: Model, grid: Grid
) -> int:
    """How many particles in the grid overlap i by at least `depth` times the smaller radius."""
    n_columns, n_rows = grid.last_in_cell.shape
    own_column = _cell(bodies[X, i], model.box_x, n_columns)
    count = 0
    for column in range(own_column - 1, own_column + 2):
        boxes_outward = column // n_columns
        own_row = _cell(bodies[Y, i] + boxes_outward * offset, model.box_y, n_rows)
        for row in range(own_row - 1, own_row + 2):
            j = grid.last_in_cell[column % n_columns, row % n_rows]
            while j >= 0:
                smaller = min(bodies[RADIUS, i], bodies[RADIUS, j])
                count += overlap(bodies, i, j, offset, model) >= depth * smaller
                j = grid.previous[j]
    return count
