"""The symplectic epicycle integrator (Rein & Tremaine 2011), for one body or a vector of them."""

from typing import Any

import numpy as np

from propellers.constants import G
from propellers.ring.compiled import inlined
from propellers.ring.fast.simd import larger, load_doubles, sqrt, store
from propellers.ring.model import VX, VY, VZ, Model, X, Y, Z

State = tuple[Any, Any, Any, Any, Any, Any]  # x, y, z, vx, vy, vz


@inlined
def drift_epicycle(state: State, model: Model) -> State:
    """Half a step of Hill's equations without the moonlet, solved exactly."""
    x, y, z, vx, vy, vz = state
    guiding_x = 4.0 * x + vy * (2 / model.omega)
    along, across = x - guiding_x, vx * (1 / model.omega)
    d_along = model.cos_turn_m1 * along + model.sin_turn * across
    d_across = model.cos_turn_m1 * across - model.sin_turn * along
    return (
        x + d_along,
        y + (2.0 * d_across - (0.75 * model.omega * model.dt) * guiding_x),
        z + (model.cos_turn_z_m1 * z + (model.sin_turn_z / model.omega_z) * vz),
        vx + model.omega * d_across,
        vy - (2 * model.omega) * d_along,
        vz + (model.cos_turn_z_m1 * vz - (model.sin_turn_z * model.omega_z) * z),
    )


@inlined
def gravity_per_kg(state: State, moonlet: State) -> tuple[Any, Any, Any]:
    """G r / |r|³, with r from the moonlet to the body. It is zero for the moonlet itself."""
    dx, dy, dz = state[X] - moonlet[X], state[Y] - moonlet[Y], state[Z] - moonlet[Z]
    squared = larger(dx * dx + dy * dy + dz * dz, 1e-100)
    strength = G / (squared * sqrt(squared))
    return strength * dx, strength * dy, strength * dz


@inlined
def kick(state: State, direction: tuple[Any, Any, Any], amount: float) -> State:
    x, y, z, vx, vy, vz = state
    return (
        x,
        y,
        z,
        vx + amount * direction[X],
        vy + amount * direction[Y],
        vz + amount * direction[Z],
    )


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
