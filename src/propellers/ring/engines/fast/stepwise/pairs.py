"""The neighbour list: every two bodies whose paths come close enough for them to touch.

A path is entered in each grid cell that it sweeps. The grid is carried by the shear flow, so
that most paths sweep little. A body that leaves its path is entered again with a new one. What
remains of the old one can only add pairs, and each pair is checked anyway.
"""

import math

import numpy as np

from propellers.ring.compiled import inlined, kernel
from propellers.ring.engines.fast.columns import FIT_IN_CACHE
from propellers.ring.engines.fast.simd import load_row, lowest_bit, prefetch, transpose
from propellers.ring.engines.fast.stepwise.cells import (
    IMAGE,
    N_PAIRS,
    NeighbourList,
    SweptVolume,
    add_to_cell,
    clear,
    pair_within_cells,
    prefetch_cell,
    replace_in_cell,
)
from propellers.ring.engines.fast.stepwise.paths import SIZE, SKIN, TimeSpan
from propellers.ring.engines.fast.stepwise.workspace import NEW, OLD, Shared
from propellers.ring.physics.arithmetic import difference, dot, larger, magnitude, smaller
from propellers.ring.physics.edges import shear_offset
from propellers.ring.physics.epicycle import read_one
from propellers.ring.state import VX, VY, VZ, Model, X, Y, Z

Box = tuple[float, float, float, float]  # the least and greatest x, and the same of the grid's y


@kernel
def list_all(shared: Shared, window: TimeSpan, neighbours: NeighbourList, model: Model) -> None:
    clear(neighbours)
    for i in range(shared.n_bodies):
        reach = shared.paths[SIZE, i] + shared.paths[SKIN, i] + shared.rounding
        _enter(SweptVolume(i, read_one(shared.paths, i), reach), None, window, neighbours, model)
    pair_within_cells(window, neighbours)


@kernel
def relist_departed(
    shared: Shared, window: TimeSpan, neighbours: NeighbourList, model: Model
) -> None:
    """Enter the bodies that were given new paths in this step, in the order of that."""
    for log in range(len(shared.departed)):
        n_departed = shared.n_departed[log, 0]
        for place in range(n_departed):
            if shared.n_bodies > FIT_IN_CACHE and place + 4 < n_departed:
                _prefetch_cells(shared.changes[log, place + 4, NEW], neighbours)
            i, change = shared.departed[log, place], shared.changes[log, place]
            # The old volume is narrowed, so that whatever it seems to meet was surely listed.
            new, old = (
                _swept_volume(i, change[NEW], shared.rounding),
                _swept_volume(i, change[OLD], -shared.rounding),
            )
            _enter(new, old, window, neighbours, model)


@inlined
def _swept_volume(i: int, row: np.ndarray, extra: float) -> SweptVolume:
    path = row[X], row[Y], row[Z], row[VX], row[VY], row[VZ]
    return SweptVolume(i, path, row[SIZE] + row[SKIN] + extra)


@inlined
def _prefetch_cells(path: np.ndarray, neighbours: NeighbourList) -> None:
    """Start fetching the cells that a path is likely to sweep."""
    reach = path[SIZE] + path[SKIN]
    box = path[X] - reach, path[X] + reach, path[Y] - reach, path[Y] + reach
    left, right, bottom, top = _cells_under(box, neighbours)
    for column in range(max(left, 0), min(right + 1, len(neighbours.newest_chunk))):
        for row in range(bottom, top + 1):
            prefetch_cell((column, row), neighbours)


@inlined
def _enter(
    volume: SweptVolume,
    outdated: SweptVolume | None,
    window: TimeSpan,
    neighbours: NeighbourList,
    model: Model,
) -> None:
    """Enter a volume, and its images if it may touch a particle across a periodic edge."""
    x, y, z, ux, uy, uz = volume.path
    shear = 1.5 * model.omega * model.dt
    # The grid's y is y + shear * x * time, in which a sphere leans and a straight line bends.
    lean, bend = math.sqrt(1 + (shear * window.end) ** 2), abs(shear * ux) * window.end**2
    x_low, x_high = _span(x, ux, volume.reach, window)
    y_low, y_high = _span(y, uy + shear * x, lean * volume.reach + bend, window)
    _enter_cells(volume, outdated, (x_low, x_high, y_low, y_high), window, neighbours)
    # An image is shifted by whole boxes: one inwards with any number along y, or one along -y.
    offset, first, last = shear_offset(window.middle_step, model), 0, -1
    if x_high > model.box_x / 2 - model.r_max:
        extent = model.box_y / 2 + model.r_max + shear * window.end * model.box_x
        first = int(np.ceil(larger((-extent - offset - y_high) / model.box_y, -1e3)))
        last = int(np.floor(smaller((extent - offset - y_low) / model.box_y, 1e3)))
    at_y_edge = (
        model.periodic_in_y
        and _span(y, uy, volume.reach, window)[1] > model.box_y / 2 - model.r_max
    )
    for boxes in range(first, last + 1 + at_y_edge):
        dx, dy = (
            (-model.box_x, offset + boxes * model.box_y) if boxes <= last else (0.0, -model.box_y)
        )
        path = x + dx, y + dy, z + 0.0, ux + 0.0, uy - shear * dx, uz + 0.0
        image = SweptVolume(volume.owner + IMAGE, path, volume.reach)
        box = x_low + dx, x_high + dx, y_low + dy, y_high + dy
        if outdated is None:
            _enter_cells(image, None, box, window, neighbours)
        else:
            # The old path need not have had this image, so compare with one that meets nothing.
            _enter_cells(image, SweptVolume(volume.owner, path, math.nan), box, window, neighbours)


@inlined
def _span(middle: float, per_step: float, reach: float, window: TimeSpan) -> tuple[float, float]:
    now, end = middle + per_step * window.now, middle + per_step * window.end
    return smaller(now, end) - reach, larger(now, end) + reach


@inlined
def _cell(position: float, cells_per_metre: float, n_cells: int) -> int:
    """The outermost cells go on for ever."""
    return int(smaller(larger(position * cells_per_metre + n_cells / 2, 0.0), n_cells - 1))


@inlined
def _cells_under(box: Box, neighbours: NeighbourList) -> tuple[int, int, int, int]:
    """The first and last column, counted from this thread's first, and the first and last row."""
    scale, n_rows = neighbours.cells_per_metre, neighbours.newest_chunk.shape[1]
    return (
        _cell(box[0], scale, neighbours.n_columns) - neighbours.first_column,
        _cell(box[1], scale, neighbours.n_columns) - neighbours.first_column,
        _cell(box[2], scale, n_rows),
        _cell(box[3], scale, n_rows),
    )


@inlined
def _enter_cells(
    volume: SweptVolume,
    outdated: SweptVolume | None,
    box: Box,
    window: TimeSpan,
    neighbours: NeighbourList,
) -> None:
    left, right, bottom, top = _cells_under(box, neighbours)
    for column in range(max(left, 0), min(right + 1, len(neighbours.newest_chunk))):
        for row in range(bottom, top + 1):
            cell, starts = (np.uint64(column), np.uint64(row)), (column == left, row == bottom)
            if outdated is None:
                add_to_cell(volume, cell, starts, neighbours)
            else:
                replace_in_cell(volume, outdated, cell, starts, window, neighbours)


@kernel
def find_near(shared: Shared, neighbours: NeighbourList, model: Model, near: np.ndarray) -> int:
    """Copy to `near` the listed pairs that may overlap, judged in single precision."""
    pairs, n_pairs, count = neighbours.pairs, neighbours.tally[N_PAIRS], 0
    for group in range(0, n_pairs, 64):
        bits = 0
        for first in range(0, 64, 8):
            if shared.n_bodies > FIT_IN_CACHE and group + 128 <= len(pairs):
                for ahead in range(group + first + 64, group + first + 72):
                    prefetch(shared.spheres, pairs[np.uint64(ahead), 0], 0)
                    prefetch(shared.spheres, pairs[np.uint64(ahead), 1], 0)
            a = _eight_spheres(shared.spheres, pairs, group + first, 0)
            b = _eight_spheres(shared.spheres, pairs, group + first, 1)
            r, touch = difference(a, b), a[3] + b[3] + shared.rounding
            across_edge = (magnitude(r[X]) > model.box_x / 2) | (magnitude(r[Y]) > model.box_y / 2)
            bits |= ((dot(r, r) <= touch * touch) | across_edge) << first
        while bits and group + lowest_bit(bits) < n_pairs:
            place = group + lowest_bit(bits)
            near[count, 0], near[count, 1] = pairs[place, 0], pairs[place, 1]
            count += 1
            bits &= bits - 1
    return count


@inlined
def _eight_spheres(spheres: np.ndarray, pairs: np.ndarray, first: int, side: int) -> tuple:
    """x, y, z and radius of one side of eight pairs."""
    at = np.uint64(first)
    return transpose(
        (
            load_row(spheres, pairs[at, side], 0),
            load_row(spheres, pairs[at + np.uint64(1), side], 0),
            load_row(spheres, pairs[at + np.uint64(2), side], 0),
            load_row(spheres, pairs[at + np.uint64(3), side], 0),
            load_row(spheres, pairs[at + np.uint64(4), side], 0),
            load_row(spheres, pairs[at + np.uint64(5), side], 0),
            load_row(spheres, pairs[at + np.uint64(6), side], 0),
            load_row(spheres, pairs[at + np.uint64(7), side], 0),
        )
    )
