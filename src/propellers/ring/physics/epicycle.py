"""The drift of the symplectic epicycle integrator (Rein & Tremaine 2011)."""

from typing import Any

import numpy as np

from propellers.ring.compiled import inlined
from propellers.ring.physics.arithmetic import (
    fma,
)
from propellers.ring.state import VX, VY, VZ, Model, X, Y, Z

State = tuple[Any, Any, Any, Any, Any, Any]  # x, y, z, vx, vy, vz, of one body or of a vector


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
def read_one(array: np.ndarray, i: int) -> State:
    return array[X, i], array[Y, i], array[Z, i], array[VX, i], array[VY, i], array[VZ, i]


@inlined
def write_one(array: np.ndarray, i: int, state: State) -> None:
    array[X, i], array[Y, i], array[Z, i], array[VX, i], array[VY, i], array[VZ, i] = state
