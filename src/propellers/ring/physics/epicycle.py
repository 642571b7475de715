"""Hill's equations without gravity, solved exactly (Rein & Tremaine 2011).

`drift_epicycle` is `coast` for half a step, with the constants multiplied out. That rounds
differently, and the pinned tracks hold each engine to its own rounding. A test compares the two.
"""

from typing import Any

import numpy as np

from propellers.ring.compiled import inlined
from propellers.ring.physics.arithmetic import fma
from propellers.ring.state import VX, VY, VZ, Model, X, Y, Z

State = tuple[Any, Any, Any, Any, Any, Any]  # x, y, z, vx, vy, vz, of one body or of a vector
# The angle Ωt, its sine and its cosine less 1, and the same two of Ω_z t.
Rotation = tuple[Any, Any, Any, Any, Any]


@inlined
def coast(state: Any, rotation: Rotation, model: Model) -> State:
    """The state after a rotation. It is linear, so it serves a pair's difference too."""
    x, y, z, vx, vy, vz = state[:6]
    angle, sin, cos_m1, sin_z, cos_z_m1 = rotation
    # The body circles a guiding centre at x - outward, which slides along at -3Ω/2 times that.
    outward, ahead = fma(-2 / model.omega, vy, -3.0 * x), vx * (1 / model.omega)
    more_outward, more_ahead = fma(cos_m1, outward, sin * ahead), cos_m1 * ahead - sin * outward
    return (
        x + more_outward,
        y + fma(1.5 * angle, outward - x, 2.0 * more_ahead),
        fma(cos_z_m1, z, fma(sin_z * (1 / model.omega_z), vz, z)),
        fma(model.omega, more_ahead, vx),
        fma(-2 * model.omega, more_outward, vy),
        fma(cos_z_m1, vz, fma(sin_z * -model.omega_z, z, vz)),
    )


@inlined
def drift_epicycle(state: State, model: Model) -> State:
    x, y, z, vx, vy, vz = state
    omega, sin, cos_m1 = model.omega, model.sin_half_step, model.cos_half_step_m1
    omega_z, sin_z, cos_z_m1 = model.omega_z, model.sin_half_step_z, model.cos_half_step_z_m1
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
