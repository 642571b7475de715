"""The grid behind the neighbour list: cells that hold paths, and find those that come close.

A cell is a chain of chunks. A chunk holds one vector of paths, so that a newcomer is compared with
all of them at once.
"""

from typing import NamedTuple

import numpy as np

from propellers.ring.compiled import inlined
from propellers.ring.engines.fast.simd import (
    FLOATS,
    load_floats,
    load_indices,
    lowest_bit,
    prefetch,
)
from propellers.ring.engines.fast.stepwise.paths import TimeSpan
from propellers.ring.physics.arithmetic import add_scaled, difference, dot, larger, smaller
from propellers.ring.physics.epicycle import State
from propellers.ring.state import VX, VY, VZ, X, Y, Z

REACH = 6  # a chunk has seven rows of FLOATS numbers: the paths' six, and this
CHUNK_SIZE = 7 * FLOATS
FILLED, OLDER_CHUNK, STARTS_IN_COLUMN, STARTS_IN_ROW = range(4)  # a header; all but one are bits
N_CHUNKS, N_PAIRS, OVERFLOWED = range(3)  # NeighbourList.tally
IMAGE = 1 << 30  # added to an owner, it marks the body's image in the next box
NO_CHUNK = -1


class NeighbourList(NamedTuple):
    """One thread's columns of the grid, and the pairs that were found in them."""

    first_column: int
    n_columns: int  # of the whole grid
    cells_per_metre: float
    newest_chunk: np.ndarray  # [column - first_column, row]
    chunks: np.ndarray
    headers: np.ndarray
    owners: np.ndarray  # [chunk, slot]
    pairs: np.ndarray
    tally: np.ndarray


class SweptVolume(NamedTuple):
    """All the space that a body can fill while it keeps to its path."""

    owner: int
    path: State
    reach: float


# Whether a cell is in the first column, and the first row, of those that a volume sweeps.
Starts = tuple[bool, bool]


@inlined
def clear(neighbours: NeighbourList) -> None:
    neighbours.newest_chunk[:] = NO_CHUNK
    neighbours.tally[N_CHUNKS] = neighbours.tally[N_PAIRS] = 0


@inlined
def add_to_cell(
    volume: SweptVolume, cell: tuple[int, int], starts: Starts, neighbours: NeighbourList
) -> None:
    headers = neighbours.headers
    newest = neighbours.newest_chunk[cell]
    chunk = np.uint64(newest)
    if newest == NO_CHUNK or headers[chunk, FILLED] == (1 << FLOATS) - 1:
        chunk = np.uint64(neighbours.tally[N_CHUNKS])
        if chunk == len(headers):
            neighbours.tally[OVERFLOWED] = 1
            return
        neighbours.tally[N_CHUNKS] += 1
        neighbours.newest_chunk[cell] = chunk
        headers[chunk, OLDER_CHUNK] = newest
        headers[chunk, FILLED] = headers[chunk, STARTS_IN_COLUMN] = headers[
            chunk, STARTS_IN_ROW
        ] = 0
    _write(volume, chunk, lowest_bit(~headers[chunk, FILLED]), starts, neighbours)


@inlined
def _write(
    volume: SweptVolume, chunk: int, free_slot: int, starts: Starts, neighbours: NeighbourList
) -> None:
    chunks, headers, path, slot = (
        neighbours.chunks,
        neighbours.headers,
        volume.path,
        np.uint8(free_slot),
    )
    bit = 1 << slot
    headers[chunk, FILLED] |= bit
    headers[chunk, STARTS_IN_COLUMN] = headers[chunk, STARTS_IN_COLUMN] & ~bit | bit * starts[0]
    headers[chunk, STARTS_IN_ROW] = headers[chunk, STARTS_IN_ROW] & ~bit | bit * starts[1]
    neighbours.owners[chunk, slot] = volume.owner
    chunks[chunk, X * FLOATS + slot], chunks[chunk, VX * FLOATS + slot] = path[X], path[VX]
    chunks[chunk, Y * FLOATS + slot], chunks[chunk, VY * FLOATS + slot] = path[Y], path[VY]
    chunks[chunk, Z * FLOATS + slot], chunks[chunk, VZ * FLOATS + slot] = path[Z], path[VZ]
    chunks[chunk, REACH * FLOATS + slot] = volume.reach


@inlined
def _read(chunk: int, slot: int, neighbours: NeighbourList) -> tuple[SweptVolume, Starts]:
    row, header = neighbours.chunks[chunk, slot::FLOATS], neighbours.headers[chunk]
    path = row[X], row[Y], row[Z], row[VX], row[VY], row[VZ]
    starts = header[STARTS_IN_COLUMN] >> slot & 1, header[STARTS_IN_ROW] >> slot & 1
    return SweptVolume(neighbours.owners[chunk, slot], path, row[REACH]), starts


@inlined
def pair_within_cells(window: TimeSpan, neighbours: NeighbourList) -> None:
    """List the pairs of a freshly filled grid: each volume meets those before it in its cell."""
    for chunk in range(neighbours.tally[N_CHUNKS]):
        for slot in range(lowest_bit(~neighbours.headers[chunk, FILLED])):
            volume, starts = _read(chunk, slot, neighbours)
            close = _come_close(volume, chunk, window, neighbours) & ((1 << slot) - 1)
            _add_pairs(volume, chunk, close, starts, neighbours)
        older = neighbours.headers[chunk, OLDER_CHUNK]
        while older != NO_CHUNK:
            for slot in range(lowest_bit(~neighbours.headers[chunk, FILLED])):
                volume, starts = _read(chunk, slot, neighbours)
                _add_pairs(
                    volume,
                    older,
                    _come_close(volume, older, window, neighbours),
                    starts,
                    neighbours,
                )
            older = neighbours.headers[older, OLDER_CHUNK]


@inlined
def replace_in_cell(
    volume: SweptVolume,
    outdated: SweptVolume,
    cell: tuple[int, int],
    starts: Starts,
    window: TimeSpan,
    neighbours: NeighbourList,
) -> None:
    """Enter a body's new volume, and list the pairs that its outdated one does not have already."""
    own_chunk, own_slot = NO_CHUNK, 0
    chunk = neighbours.newest_chunk[cell]
    while chunk != NO_CHUNK:
        filled = neighbours.headers[chunk, FILLED]
        own = (load_indices(neighbours.owners, chunk, 0) == volume.owner) & filled
        # A body may have several images at once, so those are never overwritten.
        if own and volume.owner < IMAGE:
            own_chunk, own_slot = chunk, lowest_bit(own)
        close = _come_close(volume, chunk, window, neighbours) & filled
        if close:
            close &= ~_come_close(outdated, chunk, window, neighbours)
            _add_pairs(volume, chunk, close, starts, neighbours)
        chunk = neighbours.headers[chunk, OLDER_CHUNK]
    if own_chunk == NO_CHUNK:
        add_to_cell(volume, cell, starts, neighbours)
    else:
        _write(volume, own_chunk, own_slot, starts, neighbours)


@inlined
def _come_close(
    volume: SweptVolume, chunk: int, window: TimeSpan, neighbours: NeighbourList
) -> int:
    """One bit for each slot whose volume meets this one between now and the end of the window."""
    chunks = neighbours.chunks
    r = difference(_load_triple(chunks, chunk, X), volume.path)
    v = difference(_load_triple(chunks, chunk, VX), volume.path[VX:])
    closest = dot(r, v) / (-1e-20 - dot(v, v))
    r = add_scaled(r, smaller(larger(closest, window.now), window.end), v)
    reach = load_floats(chunks, chunk, REACH * FLOATS) + volume.reach
    return dot(r, r) <= reach * reach


@inlined
def _load_triple(chunks: np.ndarray, chunk: int, row: int) -> tuple:
    return (
        load_floats(chunks, chunk, row * FLOATS),
        load_floats(chunks, chunk, (row + 1) * FLOATS),
        load_floats(chunks, chunk, (row + 2) * FLOATS),
    )


@inlined
def _add_pairs(
    volume: SweptVolume, chunk: int, close: int, starts: Starts, neighbours: NeighbourList
) -> None:
    # Two volumes may share several cells. Only the first column and row of those report them.
    close &= neighbours.headers[np.uint64(chunk), STARTS_IN_COLUMN] | -np.int64(starts[0])
    close &= neighbours.headers[np.uint64(chunk), STARTS_IN_ROW] | -np.int64(starts[1])
    while close:
        other = neighbours.owners[np.uint64(chunk), np.uint64(lowest_bit(close))]
        count = np.uint64(neighbours.tally[N_PAIRS])
        if count == len(neighbours.pairs):
            neighbours.tally[OVERFLOWED] = 1
            return
        i, j = volume.owner & (IMAGE - 1), other & (IMAGE - 1)
        neighbours.pairs[count, 0], neighbours.pairs[count, 1] = min(i, j), max(i, j)
        # Two images only repeat a pair, and a body may meet its own outdated volume.
        neighbours.tally[N_PAIRS] += (i != j) & (volume.owner & other & IMAGE == 0)
        close &= close - 1


@inlined
def prefetch_cell(cell: tuple[int, int], neighbours: NeighbourList) -> None:
    chunk = neighbours.newest_chunk[cell]
    while chunk != NO_CHUNK:
        prefetch(neighbours.owners, chunk, 0)
        for row in range(REACH + 1):
            prefetch(neighbours.chunks, chunk, row * FLOATS)
        chunk = neighbours.headers[chunk, OLDER_CHUNK]
