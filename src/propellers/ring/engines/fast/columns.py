"""Reading and writing the bodies a vector at a time."""

import numpy as np

from propellers.ring.compiled import inlined
from propellers.ring.engines.fast.simd import load_doubles, prefetch, store
from propellers.ring.physics.epicycle import State
from propellers.ring.state import VX, VY, VZ, X, Y, Z

FIT_IN_CACHE = 30_000  # bodies; for fewer, prefetching only costs time


@inlined
def read_vector(array: np.ndarray, first: int) -> State:
    return (
        load_doubles(array, X, first),
        load_doubles(array, Y, first),
        load_doubles(array, Z, first),
        load_doubles(array, VX, first),
        load_doubles(array, VY, first),
        load_doubles(array, VZ, first),
    )


@inlined
def write_vector(array: np.ndarray, first: int, state: State) -> None:
    store(array, X, first, state[X])
    store(array, Y, first, state[Y])
    store(array, Z, first, state[Z])
    store(array, VX, first, state[VX])
    store(array, VY, first, state[VY])
    store(array, VZ, first, state[VZ])


@inlined
def prefetch_column(array: np.ndarray, i: int, n_rows: int = 8) -> None:
    """Start fetching the first rows of a body. Large runs would otherwise wait on memory."""
    for row in range(n_rows):
        prefetch(array, row, i)
