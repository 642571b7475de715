"""Giving paths: to all bodies at the start of a window, and again to each that leaves its skin."""

from propellers.ring.compiled import inlined, kernel
from propellers.ring.engines.fast.columns import read_vector, write_vector
from propellers.ring.engines.fast.simd import DOUBLES, store
from propellers.ring.engines.fast.stepwise.paths import SIZE, SKIN, TimeSpan, forecast
from propellers.ring.engines.fast.stepwise.workspace import NEW, OLD, Shared
from propellers.ring.physics.epicycle import State, read_one, write_one
from propellers.ring.state import Model


@kernel
def forecast_all(shared: Shared, start: int, stop: int, window: TimeSpan, model: Model) -> None:
    for first in range(start, stop, DOUBLES):
        path, skin = _forecast(read_vector(shared.bodies, first), shared, window, model)
        write_vector(shared.paths, first, path)
        store(shared.paths, SKIN, first, skin)


@inlined
def forecast_again(shared: Shared, i: int, log: int, window: TimeSpan, model: Model) -> None:
    """Give one body a new path, and log the change for the neighbour list."""
    place = shared.n_departed[log, 0]
    shared.n_departed[log, 0] += 1
    shared.departed[log, place] = i
    for row in range(SIZE + 1):
        shared.changes[log, place, OLD, row] = shared.paths[row, i]
    path, skin = _forecast(read_one(shared.bodies, i), shared, window, model)
    write_one(shared.paths, i, path)
    shared.paths[SKIN, i] = skin
    for row in range(SIZE + 1):
        shared.changes[log, place, NEW, row] = shared.paths[row, i]


@inlined
def _forecast(state: State, shared: Shared, window: TimeSpan, model: Model) -> tuple:
    return forecast(state, read_one(shared.moonlet, 0), window, shared.skins, model)
