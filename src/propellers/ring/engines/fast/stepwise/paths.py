"""Each body's expected path: a straight line through a window of steps, with a skin around it.

The neighbour list holds for as long as every body stays within its skin, and that is checked at
every step. So a poor guess here costs time, never a collision, and changes no bit of the result.
"""

from typing import Any, NamedTuple

import numpy as np

from propellers.ring.compiled import inlined
from propellers.ring.engines.fast.simd import load_singles
from propellers.ring.physics.arithmetic import (
    Triple,
    add_scaled,
    difference,
    dot,
    fma,
    larger,
    smaller,
    sqrt,
)
from propellers.ring.physics.epicycle import State
from propellers.ring.physics.forces import gravity
from propellers.ring.state import VX, VY, VZ, Model, X, Y, Z

# `paths[row, body]`: rows X to Z are the position in mid-window, VX to VZ the move per step.
SKIN, SIZE = 6, 7  # SIZE is the radius, in single precision like the rest


class TimeSpan(NamedTuple):
    """The steps that one neighbour list serves. Times count steps from its middle."""

    now: float
    end: float
    middle_step: float


class Skins(NamedTuple):
    """What a forecast allows for the collisions that it cannot foresee."""

    least: float  # in m; it covers the rounding of a path to single precision
    per_step: float  # in m
    per_metre_travelled: float  # of the distance that a body travels against the shear flow
    piled: float  # in m
    pile_radius: float
    pile_speed: float


@inlined
def forecast(
    state: State, moonlet: State, window: TimeSpan, skins: Skins, model: Model
) -> tuple[State, Any]:
    """A path and its skin, from now to the end of the window."""
    x, y, z, vx, vy, vz = state
    n_steps = window.end - window.now
    duration = n_steps * model.dt
    free = _is_free(state, moonlet, skins)
    against_shear = vy + (1.5 * model.omega) * x

    # The line nearest to a parabola is its chord, moved halfway to the vertex.
    r, strength = gravity(state, moonlet)
    hill = (2 * model.omega) * against_shear, (-2 * model.omega) * vx, -(model.omega_z**2) * z
    ax, ay, az = add_scaled(hill, -model.moonlet_mass * strength, r)
    ax, ay, az = free * ax, free * ay, free * az
    sag = duration * duration / 16
    # A body in the pile only trembles, so it is expected to move with the moonlet.
    ux = (moonlet[VX] + free * (vx - moonlet[VX]) + ax * (duration / 2)) * model.dt
    uy = (moonlet[VY] + free * (vy - moonlet[VY]) + ay * (duration / 2)) * model.dt
    uz = (moonlet[VZ] + free * (vz - moonlet[VZ]) + az * (duration / 2)) * model.dt
    path = (
        x - sag * ax - window.now * ux,
        y - sag * ay - window.now * uy,
        z - sag * az - window.now * uz,
        ux,
        uy,
        uz,
    )

    travelled = sqrt(vx * vx + against_shear * against_shear) * duration
    in_flight = skins.per_step * n_steps + skins.per_metre_travelled * travelled
    curvature = (1.2 * sag) * sqrt(ax * ax + ay * ay + az * az)
    return path, skins.least + curvature + free * in_flight + (1.0 - free) * skins.piled


@inlined
def _is_free(state: State, moonlet: State, skins: Skins) -> Any:
    """0 for a body that rests on the moonlet, else 1. Vectors cannot take an `if`."""
    r, v = difference(state, moonlet), difference(state[VX:], moonlet[VX:])
    far = dot(r, r) * (1 / skins.pile_radius**2)
    quick = dot(v, v) * (1 / skins.pile_speed**2)
    return smaller(larger((larger(far, quick) - 1.0) * 1e3, 0.0), 1.0)


@inlined
def has_left_skin(position: Triple, paths: np.ndarray, first: int, now: float) -> int:
    """One bit for each body from `first` on that is outside its skin."""
    off = (
        fma(now, load_singles(paths, VX, first), load_singles(paths, X, first) - position[X]),
        fma(now, load_singles(paths, VY, first), load_singles(paths, Y, first) - position[Y]),
        fma(now, load_singles(paths, VZ, first), load_singles(paths, Z, first) - position[Z]),
    )
    skin = load_singles(paths, SKIN, first)
    return dot(off, off) > skin * skin
