"""An open box: what leaves is gone, and undisturbed ring enters as the shear brings it.

The engines treat the box as periodic. After each window, a band about the azimuthal edge, which
holds all that has come round, is replaced by the same band of another ring. That ring is a
settled periodic patch, repeated without end. Once in each 1/Ω it is given a new random shift,
since the same particles would otherwise arrive at the same x again and again.
"""

import math

import numpy as np

from propellers.compiled import inlined, kernel
from propellers.ring.physics.edges import shear_offset, wrap
from propellers.ring.physics.overlaps import Grid, add_to_grid, count_overlaps, empty_grid
from propellers.ring.physics.random_numbers import branch, normal
from propellers.ring.state import RADIUS, VY, Model, X, Y, Z

_CONTACT_DEPTH = 0.02  # of the smaller radius: ordinary collisions overlap by less
_SHIFT_LABEL, _SEAM_LABEL = 2**62, 2**62 + 1  # of random streams, beyond every step
_TRIES_IN_THE_PLANE = 20


def replace_band(
    bodies: np.ndarray,
    model: Model,
    patch: np.ndarray,
    patch_model: Model,
    window: tuple[int, int],
    margin_m: float,
) -> np.ndarray:
    """The bodies after the exchange at the end of a window. The patch is at that step too."""
    start, step = window
    lean = 1.5 * model.omega * model.dt * (step - start)
    depth = _depth_in_band(bodies, lean, margin_m, model)
    depth[: model.first_particle] = -np.inf
    arrivals = _tile_edge(patch, patch_model, step, lean, margin_m, model)
    # Only the particles beside the band, or across a radial edge from it, can be in the way.
    touch = 2 * model.r_max
    is_near = (depth > -2 * touch) | (np.abs(bodies[X]) > model.box_x / 2 - touch)
    is_near[: model.first_particle] = False
    seam = np.hstack([bodies.compress(is_near & (depth < 0), axis=1), arrivals])
    first_arrival = seam.shape[1] - arrivals.shape[1]
    _make_space(seam, first_arrival, step, model, empty_grid(seam.shape[1], model))
    return _swap(bodies, np.flatnonzero(depth >= 0), seam[:, first_arrival:])


def _depth_in_band(bodies: np.ndarray, lean: float, margin_m: float, model: Model) -> np.ndarray:
    """How far each body is inside the band, along y. The shear has drawn it out by `lean` x."""
    half_drawn = 0.5 * lean * bodies[X]
    across_edge = bodies[Y] - np.copysign(model.box_y / 2, bodies[Y])
    return margin_m + np.abs(half_drawn) - np.abs(across_edge + half_drawn)


def _tile_edge(
    patch: np.ndarray, patch_model: Model, step: int, lean: float, margin_m: float, model: Model
) -> np.ndarray:
    """The particles of the endless, shifted ring that lie in the band, in the box's coordinates."""
    side, shear = patch_model.box_x, 1.5 * model.omega
    epoch, since = divmod(step * model.dt * model.omega, 1.0)
    generator = np.random.default_rng([int(model.seed), _SHIFT_LABEL, int(epoch)])
    shift_x, shift_y = side * generator.random(2)
    shift_y -= 1.5 * shift_x * since  # the point that the box is put on moves with the shear
    offset = shear_offset(step, patch_model)
    n_columns = math.ceil(model.box_x / (2 * side)) + 1
    n_rows = math.floor((margin_m + lean * model.box_x / 4) / side + 0.5)
    tiles = []
    for column in range(-n_columns, n_columns + 2):
        moved_x = column * side - shift_x
        if abs(moved_x) > (model.box_x + side) / 2:
            continue
        x = patch[X] + moved_x
        half_drawn = 0.5 * lean * x
        from_middle = patch[Y] - column * offset - shift_y + half_drawn
        from_middle -= side * np.round(from_middle / side)
        for row in range(-n_rows, n_rows + 1):
            along = from_middle + row * side
            inside = (np.abs(along) <= margin_m + np.abs(half_drawn)) & (
                np.abs(x) < model.box_x / 2
            )
            tile, across_edge = patch.compress(inside, axis=1), (along - half_drawn)[inside]
            tile[X] += moved_x
            tile[Y] = across_edge - np.copysign(model.box_y / 2, across_edge)
            tile[VY] -= shear * moved_x
            tiles.append(tile)
    return np.hstack(tiles)


def _swap(bodies: np.ndarray, leaving: np.ndarray, arrivals: np.ndarray) -> np.ndarray:
    """Arrivals take the places of those that leave, so that little has to be moved in memory."""
    n_shared = min(len(leaving), arrivals.shape[1])
    bodies[:, leaving[:n_shared]] = arrivals[:, :n_shared]
    holes = leaving[n_shared:]
    n_kept = bodies.shape[1] - len(holes)
    bodies[:, holes[holes < n_kept]] = bodies[
        :, np.setdiff1d(range(n_kept, bodies.shape[1]), holes).astype(int)
    ]
    return np.ascontiguousarray(np.hstack([bodies[:, :n_kept], arrivals[:, n_shared:]]))


@kernel
def _make_space(seam: np.ndarray, first_arrival: int, step: int, model: Model, grid: Grid) -> None:
    """Move aside each arrival that overlaps a particle. Leaving it out would thin the ring."""
    offset, stream = shear_offset(step, model), branch(branch(model.seed, _SEAM_LABEL), step)
    for i in range(first_arrival):
        add_to_grid(seam, i, model, grid)
    # An arrival that fits stays where it is, even if it touches another: it did so in the patch.
    n_blocked = 0
    for i in range(first_arrival, seam.shape[1]):
        if count_overlaps(seam, i, _CONTACT_DEPTH, offset, model, grid):
            _exchange(seam, i, first_arrival + n_blocked)
            n_blocked += 1
    for i in range(first_arrival + n_blocked, seam.shape[1]):
        add_to_grid(seam, i, model, grid)
    for i in range(first_arrival, first_arrival + n_blocked):
        x, z, vy = seam[X, i], seam[Z, i], seam[VY, i]
        attempt = 0
        while count_overlaps(seam, i, 0.0, offset, model, grid):
            attempt += 1
            draws, reach = branch(branch(stream, i), attempt), model.r_max * (1 + attempt / 4)
            seam[X, i] = wrap(x + reach * normal(draws, 0), model.box_x)
            seam[VY, i] = vy - 1.5 * model.omega * (seam[X, i] - x)
            height = model.r_max * max(0, attempt / _TRIES_IN_THE_PLANE - 1)
            seam[Z, i] = z + height * normal(draws, 1)
        add_to_grid(seam, i, model, grid)


@inlined
def _exchange(bodies: np.ndarray, i: int, j: int) -> None:
    for row in range(RADIUS + 1):
        bodies[row, i], bodies[row, j] = bodies[row, j], bodies[row, i]
