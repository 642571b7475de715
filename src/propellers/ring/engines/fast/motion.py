"""The symplectic epicycle integrator (Rein & Tremaine 2011), for one body or a vector of them."""

from typing import Any

import numpy as np

from propellers.compiled import inlined
from propellers.constants import G
from propellers.ring.engines.fast.simd import fma, larger, load_doubles, prefetch, sqrt, store
from propellers.ring.model import VX, VY, VZ, Model, X, Y, Z

State = tuple[Any, Any, Any, Any, Any, Any]  # x, y, z, vx, vy, vz
Triple = tuple[Any, Any, Any]

FIT_IN_CACHE = 30_000  # bodies; for fewer, prefetching only costs time


@inlined
def drift_epicycle(state: State, model: Model) -> State:
    """Half a step of Hill's equations without the moonlet, solved exactly."""
    x, y, z, vx, vy, vz = state
    omega, sin, cos_m1 = model.omega, model.sin_turn, model.cos_turn_m1
    omega_z, sin_z, cos_z_m1 = model.omega_z, model.sin_turn_z, model.cos_turn_z_m1
    # The body circles a guiding centre at x - off_centre, which slides along at -3Ω/2 times that.
    off_centre = fma(-2 / omega, vy, -3.0 * x)
    slide = 0.75 * omega * model.dt
    return (
        fma(cos_m1, off_centre, fma(sin / omega, vx, x)),
        fma(slide - 2 * sin, off_centre, fma(2 * cos_m1 / omega, vx, fma(-slide, x, y))),
        fma(cos_z_m1, z, fma(sin_z / omega_z, vz, z)),
        fma(-sin * omega, off_centre, fma(cos_m1, vx, vx)),
        fma(-2 * omega * cos_m1, off_centre, fma(-2 * sin, vx, vy)),
        fma(cos_z_m1, vz, fma(-sin_z * omega_z, z, vz)),
    )


@inlined
def dot(a: Triple, b: Triple) -> Any:
    return fma(a[X], b[X], fma(a[Y], b[Y], a[Z] * b[Z]))


@inlined
def add_scaled(start: Triple, amount: Any, direction: Triple) -> Triple:
    return (
        fma(amount, direction[X], start[X]),
        fma(amount, direction[Y], start[Y]),
        fma(amount, direction[Z], start[Z]),
    )


@inlined
def difference(a: Any, b: Any) -> Triple:
    """a - b, in their first three components."""
    return a[X] - b[X], a[Y] - b[Y], a[Z] - b[Z]


@inlined
def gravity(state: State, moonlet: State) -> tuple[Triple, Any]:
    """The vector r from the moonlet to the body, and G/|r|³, finite for the moonlet itself."""
    r = difference(state, moonlet)
    squared = larger(dot(r, r), 1e-100)
    return r, G / (squared * sqrt(squared))


@inlined
def read_one(array: np.ndarray, i: int) -> State:
    return array[X, i], array[Y, i], array[Z, i], array[VX, i], array[VY, i], array[VZ, i]


@inlined
def write_one(array: np.ndarray, i: int, state: State) -> None:
    array[X, i], array[Y, i], array[Z, i], array[VX, i], array[VY, i], array[VZ, i] = state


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
