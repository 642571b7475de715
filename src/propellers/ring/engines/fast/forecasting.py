"""Giving the bodies their paths: all at the start of a window, and again to each that strays."""

from propellers.compiled import inlined, kernel
from propellers.ring.engines.fast.motion import (
    State,
    read_one,
    read_vector,
    write_one,
    write_vector,
)
from propellers.ring.engines.fast.paths import MARGIN, SIZE, Window, forecast
from propellers.ring.engines.fast.simd import DOUBLES, store
from propellers.ring.engines.fast.workspace import NEW, OLD, Shared
from propellers.ring.model import MASS, MOONLET, Model


@kernel
def forecast_all(shared: Shared, start: int, stop: int, window: Window, model: Model) -> None:
    for first in range(start, stop, DOUBLES):
        path, margin = _forecast(read_vector(shared.bodies, first), shared, window, model)
        write_vector(shared.paths, first, path)
        store(shared.paths, MARGIN, first, margin)


@inlined
def forecast_again(shared: Shared, i: int, log: int, window: Window, model: Model) -> None:
    """Give one body a new path, and log the change for the pair list."""
    place = shared.n_strayed[log, 0]
    shared.n_strayed[log, 0] += 1
    shared.strayed[log, place] = i
    for row in range(SIZE + 1):
        shared.changes[log, place, OLD, row] = shared.paths[row, i]
    path, margin = _forecast(read_one(shared.bodies, i), shared, window, model)
    write_one(shared.paths, i, path)
    shared.paths[MARGIN, i] = margin
    for row in range(SIZE + 1):
        shared.changes[log, place, NEW, row] = shared.paths[row, i]


@inlined
def _forecast(state: State, shared: Shared, window: Window, model: Model) -> tuple:
    moonlet, moonlet_mass = read_one(shared.moonlet, 0), shared.bodies[MASS, MOONLET]
    return forecast(state, moonlet, moonlet_mass, window, shared.margins, model)
