"""The pair list: every two bodies whose paths come close enough for them to touch.

A path is entered in each grid cell that it sweeps. The grid is carried by the shear flow, so
that most paths sweep little. A body that leaves its path is entered again with a new one. What
remains of the old one can only add pairs, and each pair is checked anyway.
"""

import math

import numpy as np

from propellers.compiled import inlined, kernel
from propellers.ring.edges import shear_offset
from propellers.ring.engines.fast.cells import (
    IMAGE,
    N_PAIRS,
    PairList,
    Tube,
    add_to_cell,
    clear,
    pair_within_cells,
    prefetch_cell,
    replace_in_cell,
)
from propellers.ring.engines.fast.motion import FIT_IN_CACHE, difference, dot, read_one
from propellers.ring.engines.fast.paths import MARGIN, SIZE, Window
from propellers.ring.engines.fast.simd import (
    larger,
    load_row,
    lowest_bit,
    magnitude,
    prefetch,
    smaller,
    transpose,
)
from propellers.ring.engines.fast.workspace import NEW, OLD, Shared
from propellers.ring.model import VX, VY, VZ, Model, X, Y, Z

Box = tuple[float, float, float, float]  # the least and greatest x, and the same of the grid's y


@kernel
def list_all(shared: Shared, window: Window, listing: PairList, model: Model) -> None:
    clear(listing)
    for i in range(shared.n_bodies):
        reach = shared.paths[SIZE, i] + shared.paths[MARGIN, i] + shared.rounding
        _enter(Tube(i, read_one(shared.paths, i), reach), None, window, listing, model)
    pair_within_cells(window, listing)


@kernel
def list_strays(shared: Shared, window: Window, listing: PairList, model: Model) -> None:
    """Enter the bodies that were given new paths in this step, in the order of that."""
    for log in range(len(shared.strayed)):
        n_strayed = shared.n_strayed[log, 0]
        for place in range(n_strayed):
            if shared.n_bodies > FIT_IN_CACHE and place + 4 < n_strayed:
                _prefetch_cells(shared.changes[log, place + 4, NEW], listing)
            i, change = shared.strayed[log, place], shared.changes[log, place]
            # The old tube is narrowed, so that whatever it seems to meet was surely listed.
            new, old = (
                _tube(i, change[NEW], shared.rounding),
                _tube(i, change[OLD], -shared.rounding),
            )
            _enter(new, old, window, listing, model)


@inlined
def _tube(i: int, row: np.ndarray, extra: float) -> Tube:
    path = row[X], row[Y], row[Z], row[VX], row[VY], row[VZ]
    return Tube(i, path, row[SIZE] + row[MARGIN] + extra)


@inlined
def _prefetch_cells(path: np.ndarray, listing: PairList) -> None:
    """Start fetching the cells that a path is likely to sweep."""
    reach = path[SIZE] + path[MARGIN]
    box = path[X] - reach, path[X] + reach, path[Y] - reach, path[Y] + reach
    left, right, bottom, top = _cells_under(box, listing)
    for column in range(max(left, 0), min(right + 1, len(listing.newest_page))):
        for row in range(bottom, top + 1):
            prefetch_cell((column, row), listing)


@inlined
def _enter(
    tube: Tube, outdated: Tube | None, window: Window, listing: PairList, model: Model
) -> None:
    """Enter a tube, and its images if it may touch a particle across the radial edge."""
    x, y, z, ux, uy, uz = tube.path
    shear = 1.5 * model.omega * model.dt
    # The grid's y is y + shear * x * time, in which a sphere leans and a straight line bends.
    lean, bend = math.sqrt(1 + (shear * window.end) ** 2), abs(shear * ux) * window.end**2
    x_low, x_high = _span(x, ux, tube.reach, window)
    y_low, y_high = _span(y, uy + shear * x, lean * tube.reach + bend, window)
    _enter_cells(tube, outdated, (x_low, x_high, y_low, y_high), window, listing)
    if not x_high > model.box_x / 2 - model.r_max:
        return
    offset = shear_offset(window.middle_step, model)
    extent = model.box_y / 2 + model.r_max + shear * window.end * model.box_x
    first = np.ceil(larger((-extent - offset - y_high) / model.box_y, -1e3))
    last = np.floor(smaller((extent - offset - y_low) / model.box_y, 1e3))
    for boxes in range(int(first), int(last) + 1):
        dx, dy = -model.box_x, offset + boxes * model.box_y
        path = x + dx, y + dy, z + 0.0, ux + 0.0, uy - shear * dx, uz + 0.0
        image = Tube(tube.owner + IMAGE, path, tube.reach)
        box = x_low + dx, x_high + dx, y_low + dy, y_high + dy
        if outdated is None:
            _enter_cells(image, None, box, window, listing)
        else:
            # The old path need not have had this image, so compare with one that meets nothing.
            _enter_cells(image, Tube(tube.owner, path, math.nan), box, window, listing)


@inlined
def _span(middle: float, per_step: float, reach: float, window: Window) -> tuple[float, float]:
    now, end = middle + per_step * window.now, middle + per_step * window.end
    return smaller(now, end) - reach, larger(now, end) + reach


@inlined
def _cell(position: float, cells_per_metre: float, n_cells: int) -> int:
    """The outermost cells go on for ever."""
    return int(smaller(larger(position * cells_per_metre + n_cells / 2, 0.0), n_cells - 1))


@inlined
def _cells_under(box: Box, listing: PairList) -> tuple[int, int, int, int]:
    """The first and last column, counted from this thread's first, and the first and last row."""
    scale, n_rows = listing.cells_per_metre, listing.newest_page.shape[1]
    return (
        _cell(box[0], scale, listing.n_columns) - listing.first_column,
        _cell(box[1], scale, listing.n_columns) - listing.first_column,
        _cell(box[2], scale, n_rows),
        _cell(box[3], scale, n_rows),
    )


@inlined
def _enter_cells(
    tube: Tube, outdated: Tube | None, box: Box, window: Window, listing: PairList
) -> None:
    left, right, bottom, top = _cells_under(box, listing)
    for column in range(max(left, 0), min(right + 1, len(listing.newest_page))):
        for row in range(bottom, top + 1):
            cell, starts = (np.uint64(column), np.uint64(row)), (column == left, row == bottom)
            if outdated is None:
                add_to_cell(tube, cell, starts, listing)
            else:
                replace_in_cell(tube, outdated, cell, starts, window, listing)


@kernel
def find_near(shared: Shared, listing: PairList, model: Model, near: np.ndarray) -> int:
    """Copy to `near` the listed pairs that may overlap, judged in single precision."""
    pairs, n_pairs, count = listing.pairs, listing.tally[N_PAIRS], 0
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
            across_edge = magnitude(r[X]) > model.box_x / 2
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
