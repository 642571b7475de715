"""The pair list: every two bodies whose paths come close enough for them to touch.

A path is entered in each grid cell that it sweeps, and meets the paths already there. The grid
is carried by the shear flow, so that most paths sweep little. A body that leaves its path is
simply entered again: an outdated entry only adds pairs, and each pair is checked anyway.
"""

from typing import NamedTuple

import numpy as np

from propellers.ring.compiled import inlined, kernel
from propellers.ring.edges import shear_offset
from propellers.ring.fast.motion import State, read_one
from propellers.ring.fast.paths import MARGIN, Window
from propellers.ring.fast.simd import FLOATS, larger, load_floats, lowest_bit, smaller, sqrt
from propellers.ring.model import RADIUS, VX, VY, VZ, Model, X, Y, Z

# A cell is a chain of pages, and a page holds one vector of paths: seven rows of FLOATS numbers.
REACH = 6
PAGE_SIZE = 7 * FLOATS
N_FILLED, OLDER_PAGE, STARTS_IN_COLUMN, STARTS_IN_ROW = range(4)  # a page's header
N_PAGES, N_PAIRS, OVERFLOWED = range(3)  # PairList.tally


class PairList(NamedTuple):
    """One thread's columns of the grid, and the pairs that were found in them."""

    first_column: int
    n_columns: int  # of the whole grid
    cells_per_metre_x: float
    cells_per_metre_y: float
    rounding: float  # in m: more than single precision can misplace a path by
    newest_page: np.ndarray  # [column - first_column, row]
    pages: np.ndarray
    headers: np.ndarray
    owners: np.ndarray  # [page, slot]: whose path it is
    pairs: np.ndarray
    tally: np.ndarray


@inlined
def clear(listing: PairList) -> None:
    listing.newest_page[:] = -1
    listing.tally[N_PAGES] = listing.tally[N_PAIRS] = 0


@kernel
def enlist(
    newcomers: np.ndarray,
    bodies: np.ndarray,
    paths: np.ndarray,
    window: Window,
    listing: PairList,
    model: Model,
) -> None:
    """List the pairs that these bodies' paths may form from now to the end of the window."""
    shear = 1.5 * model.omega * model.dt
    stretch = sqrt(1 + (shear * window.end) ** 2)  # of a sphere, in the grid's sheared y
    for i in newcomers:
        path = x, y, z, ux, uy, uz = read_one(paths, i)
        reach = bodies[RADIUS, i] + paths[MARGIN, i] + listing.rounding
        x_low, x_high = _span(x, ux, reach, window)
        bend = abs(shear * ux) * window.end**2
        y_low, y_high = _span(y, uy + shear * x, stretch * reach + bend, window)
        _enter(i, path, reach, (x_low, x_high, y_low, y_high), window, listing)
        if x_high > model.box_x / 2 - model.r_max:
            # It may touch a particle at the inner edge, so enter its images in the next box.
            offset = shear_offset(window.middle_step, model)
            extent = model.box_y / 2 + model.r_max + shear * window.end * model.box_x
            first = np.ceil(larger((-extent - offset - y_high) / model.box_y, -1e3))
            last = np.floor(smaller((extent - offset - y_low) / model.box_y, 1e3))
            for boxes in range(int(first), int(last) + 1):
                dx, dy = -model.box_x, offset + boxes * model.box_y
                image = x + dx, y + dy, z, ux, uy - shear * dx, uz
                swept = x_low + dx, x_high + dx, y_low + dy, y_high + dy
                _enter(i, image, reach, swept, window, listing)


@inlined
def _span(middle: float, per_step: float, reach: float, window: Window) -> tuple[float, float]:
    now, end = middle + per_step * window.now, middle + per_step * window.end
    return smaller(now, end) - reach, larger(now, end) + reach


@inlined
def _cell(position: float, cells_per_metre: float, n_cells: int) -> int:
    """The outermost cells go on for ever."""
    return int(smaller(larger(position * cells_per_metre + n_cells / 2, 0.0), n_cells - 1))


@inlined
def _enter(
    i: int,
    path: State,
    reach: float,
    swept: tuple[float, float, float, float],
    window: Window,
    listing: PairList,
) -> None:
    own_columns, n_rows = listing.newest_page.shape
    left = _cell(swept[0], listing.cells_per_metre_x, listing.n_columns) - listing.first_column
    right = _cell(swept[1], listing.cells_per_metre_x, listing.n_columns) - listing.first_column
    bottom = _cell(swept[2], listing.cells_per_metre_y, n_rows)
    top = _cell(swept[3], listing.cells_per_metre_y, n_rows)
    for column in range(max(left, 0), min(right + 1, own_columns)):
        for row in range(bottom, top + 1):
            cell = np.uint64(column), np.uint64(row)
            starts = column == left, row == bottom
            _meet_cell(i, path, reach, listing.newest_page[cell], starts, window, listing)
            _join_cell(i, path, reach, cell, starts, listing)


@inlined
def _meet_cell(
    i: int,
    path: State,
    reach: float,
    newest_page: int,
    starts: tuple[bool, bool],
    window: Window,
    listing: PairList,
) -> None:
    next_page = newest_page
    while next_page >= 0:
        page = np.uint64(next_page)
        close = _come_close(path, reach, listing.pages, page, window)
        close &= (1 << listing.headers[page, N_FILLED]) - 1
        # Two paths may share several cells. Only the first column and row of those report them.
        close &= listing.headers[page, STARTS_IN_COLUMN] | -np.int64(starts[0])
        close &= listing.headers[page, STARTS_IN_ROW] | -np.int64(starts[1])
        while close:
            _add_pair(i, listing.owners[page, np.uint64(lowest_bit(close))], listing)
            close &= close - 1
        next_page = listing.headers[page, OLDER_PAGE]


@inlined
def _come_close(path: State, reach: float, pages: np.ndarray, page: int, window: Window) -> int:
    """One bit for each path on the page that is within reach at the closest approach."""
    dx = load_floats(pages, page, X * FLOATS) - path[X]
    dy = load_floats(pages, page, Y * FLOATS) - path[Y]
    dz = load_floats(pages, page, Z * FLOATS) - path[Z]
    ux = load_floats(pages, page, VX * FLOATS) - path[VX]
    uy = load_floats(pages, page, VY * FLOATS) - path[VY]
    uz = load_floats(pages, page, VZ * FLOATS) - path[VZ]
    closest = (dx * ux + dy * uy + dz * uz) / (-1e-20 - (ux * ux + uy * uy + uz * uz))
    when = smaller(larger(closest, window.now), window.end)
    dx, dy, dz = dx + when * ux, dy + when * uy, dz + when * uz
    both = load_floats(pages, page, REACH * FLOATS) + reach
    return dx * dx + dy * dy + dz * dz <= both * both


@inlined
def _add_pair(i: int, j: int, listing: PairList) -> None:
    count = np.uint64(listing.tally[N_PAIRS])
    if count == len(listing.pairs):
        listing.tally[OVERFLOWED] = 1
        return
    listing.pairs[count, 0], listing.pairs[count, 1] = min(i, j), max(i, j)
    listing.tally[N_PAIRS] += i != j  # a body can meet its own outdated path


@inlined
def _join_cell(
    i: int,
    path: State,
    reach: float,
    cell: tuple[int, int],
    starts: tuple[bool, bool],
    listing: PairList,
) -> None:
    headers = listing.headers
    newest = listing.newest_page[cell]
    page = np.uint64(newest)
    if newest < 0 or headers[page, N_FILLED] == FLOATS:
        page = np.uint64(listing.tally[N_PAGES])
        if page == len(headers):
            listing.tally[OVERFLOWED] = 1
            return
        listing.tally[N_PAGES] += 1
        listing.newest_page[cell] = page
        headers[page, OLDER_PAGE] = newest
        headers[page, N_FILLED] = headers[page, STARTS_IN_COLUMN] = headers[page, STARTS_IN_ROW] = 0
    slot = np.uint8(headers[page, N_FILLED])
    headers[page, N_FILLED] += 1
    headers[page, STARTS_IN_COLUMN] |= np.int64(starts[0]) << slot
    headers[page, STARTS_IN_ROW] |= np.int64(starts[1]) << slot
    listing.owners[page, slot] = i
    pages = listing.pages
    pages[page, X * FLOATS + slot], pages[page, VX * FLOATS + slot] = path[X], path[VX]
    pages[page, Y * FLOATS + slot], pages[page, VY * FLOATS + slot] = path[Y], path[VY]
    pages[page, Z * FLOATS + slot], pages[page, VZ * FLOATS + slot] = path[Z], path[VZ]
    pages[page, REACH * FLOATS + slot] = reach
