"""The grid behind the pair list: cells that hold paths, and find those that come close.

A cell is a chain of pages. A page holds one vector of paths, so that a newcomer is compared with
all of them at once.
"""

from typing import NamedTuple

import numpy as np

from propellers.compiled import inlined
from propellers.ring.engines.fast.motion import State, add_scaled, difference, dot
from propellers.ring.engines.fast.paths import Window
from propellers.ring.engines.fast.simd import (
    FLOATS,
    larger,
    load_floats,
    load_indices,
    lowest_bit,
    prefetch,
    smaller,
)
from propellers.ring.model import VX, VY, VZ, X, Y, Z

REACH = 6  # a page has seven rows of FLOATS numbers: the paths' six, and this
PAGE_SIZE = 7 * FLOATS
FILLED, OLDER_PAGE, STARTS_IN_COLUMN, STARTS_IN_ROW = range(4)  # a header; all but one are bits
N_PAGES, N_PAIRS, OVERFLOWED = range(3)  # PairList.tally
IMAGE = 1 << 30  # added to an owner, it marks the body's image in the next box
NO_PAGE = -1


class PairList(NamedTuple):
    """One thread's columns of the grid, and the pairs that were found in them."""

    first_column: int
    n_columns: int  # of the whole grid
    cells_per_metre: float
    newest_page: np.ndarray  # [column - first_column, row]
    pages: np.ndarray
    headers: np.ndarray
    owners: np.ndarray  # [page, slot]
    pairs: np.ndarray
    tally: np.ndarray


class Tube(NamedTuple):
    """All the space that a body can fill while it keeps to its path."""

    owner: int
    path: State
    reach: float


# Whether a cell is in the first column, and the first row, of those that a tube sweeps.
Starts = tuple[bool, bool]


@inlined
def clear(listing: PairList) -> None:
    listing.newest_page[:] = NO_PAGE
    listing.tally[N_PAGES] = listing.tally[N_PAIRS] = 0


@inlined
def add_to_cell(tube: Tube, cell: tuple[int, int], starts: Starts, listing: PairList) -> None:
    headers = listing.headers
    newest = listing.newest_page[cell]
    page = np.uint64(newest)
    if newest == NO_PAGE or headers[page, FILLED] == (1 << FLOATS) - 1:
        page = np.uint64(listing.tally[N_PAGES])
        if page == len(headers):
            listing.tally[OVERFLOWED] = 1
            return
        listing.tally[N_PAGES] += 1
        listing.newest_page[cell] = page
        headers[page, OLDER_PAGE] = newest
        headers[page, FILLED] = headers[page, STARTS_IN_COLUMN] = headers[page, STARTS_IN_ROW] = 0
    _write(tube, page, lowest_bit(~headers[page, FILLED]), starts, listing)


@inlined
def _write(tube: Tube, page: int, free_slot: int, starts: Starts, listing: PairList) -> None:
    pages, headers, path, slot = listing.pages, listing.headers, tube.path, np.uint8(free_slot)
    bit = 1 << slot
    headers[page, FILLED] |= bit
    headers[page, STARTS_IN_COLUMN] = headers[page, STARTS_IN_COLUMN] & ~bit | bit * starts[0]
    headers[page, STARTS_IN_ROW] = headers[page, STARTS_IN_ROW] & ~bit | bit * starts[1]
    listing.owners[page, slot] = tube.owner
    pages[page, X * FLOATS + slot], pages[page, VX * FLOATS + slot] = path[X], path[VX]
    pages[page, Y * FLOATS + slot], pages[page, VY * FLOATS + slot] = path[Y], path[VY]
    pages[page, Z * FLOATS + slot], pages[page, VZ * FLOATS + slot] = path[Z], path[VZ]
    pages[page, REACH * FLOATS + slot] = tube.reach


@inlined
def _read(page: int, slot: int, listing: PairList) -> tuple[Tube, Starts]:
    row, header = listing.pages[page, slot::FLOATS], listing.headers[page]
    path = row[X], row[Y], row[Z], row[VX], row[VY], row[VZ]
    starts = header[STARTS_IN_COLUMN] >> slot & 1, header[STARTS_IN_ROW] >> slot & 1
    return Tube(listing.owners[page, slot], path, row[REACH]), starts


@inlined
def pair_within_cells(window: Window, listing: PairList) -> None:
    """List the pairs of a freshly filled grid: each tube meets those before it in its cell."""
    for page in range(listing.tally[N_PAGES]):
        for slot in range(lowest_bit(~listing.headers[page, FILLED])):
            tube, starts = _read(page, slot, listing)
            close = _come_close(tube, page, window, listing) & ((1 << slot) - 1)
            _add_pairs(tube, page, close, starts, listing)
        older = listing.headers[page, OLDER_PAGE]
        while older != NO_PAGE:
            for slot in range(lowest_bit(~listing.headers[page, FILLED])):
                tube, starts = _read(page, slot, listing)
                _add_pairs(tube, older, _come_close(tube, older, window, listing), starts, listing)
            older = listing.headers[older, OLDER_PAGE]


@inlined
def replace_in_cell(
    tube: Tube,
    outdated: Tube,
    cell: tuple[int, int],
    starts: Starts,
    window: Window,
    listing: PairList,
) -> None:
    """Enter a body's new tube, and list the pairs that its outdated one does not have already."""
    own_page, own_slot = NO_PAGE, 0
    page = listing.newest_page[cell]
    while page != NO_PAGE:
        filled = listing.headers[page, FILLED]
        own = (load_indices(listing.owners, page, 0) == tube.owner) & filled
        # A body may have several images at once, so those are never overwritten.
        if own and tube.owner < IMAGE:
            own_page, own_slot = page, lowest_bit(own)
        close = _come_close(tube, page, window, listing) & filled
        if close:
            close &= ~_come_close(outdated, page, window, listing)
            _add_pairs(tube, page, close, starts, listing)
        page = listing.headers[page, OLDER_PAGE]
    if own_page == NO_PAGE:
        add_to_cell(tube, cell, starts, listing)
    else:
        _write(tube, own_page, own_slot, starts, listing)


@inlined
def _come_close(tube: Tube, page: int, window: Window, listing: PairList) -> int:
    """One bit for each slot whose tube meets this one between now and the end of the window."""
    pages = listing.pages
    r = difference(_load_triple(pages, page, X), tube.path)
    v = difference(_load_triple(pages, page, VX), tube.path[VX:])
    closest = dot(r, v) / (-1e-20 - dot(v, v))
    r = add_scaled(r, smaller(larger(closest, window.now), window.end), v)
    reach = load_floats(pages, page, REACH * FLOATS) + tube.reach
    return dot(r, r) <= reach * reach


@inlined
def _load_triple(pages: np.ndarray, page: int, row: int) -> tuple:
    return (
        load_floats(pages, page, row * FLOATS),
        load_floats(pages, page, (row + 1) * FLOATS),
        load_floats(pages, page, (row + 2) * FLOATS),
    )


@inlined
def _add_pairs(tube: Tube, page: int, close: int, starts: Starts, listing: PairList) -> None:
    # Two tubes may share several cells. Only the first column and row of those report them.
    close &= listing.headers[np.uint64(page), STARTS_IN_COLUMN] | -np.int64(starts[0])
    close &= listing.headers[np.uint64(page), STARTS_IN_ROW] | -np.int64(starts[1])
    while close:
        other = listing.owners[np.uint64(page), np.uint64(lowest_bit(close))]
        count = np.uint64(listing.tally[N_PAIRS])
        if count == len(listing.pairs):
            listing.tally[OVERFLOWED] = 1
            return
        i, j = tube.owner & (IMAGE - 1), other & (IMAGE - 1)
        listing.pairs[count, 0], listing.pairs[count, 1] = min(i, j), max(i, j)
        # Two images only repeat a pair, and a body may meet its own outdated tube.
        listing.tally[N_PAIRS] += (i != j) & (tube.owner & other & IMAGE == 0)
        close &= close - 1


@inlined
def prefetch_cell(cell: tuple[int, int], listing: PairList) -> None:
    page = listing.newest_page[cell]
    while page != NO_PAGE:
        prefetch(listing.owners, page, 0)
        for row in range(REACH + 1):
            prefetch(listing.pages, page, row * FLOATS)
        page = listing.headers[page, OLDER_PAGE]
