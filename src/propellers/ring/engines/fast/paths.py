"""Each body's expected path: a straight line through a window of steps, with a margin around it.

The pair list holds for as long as every body stays within its margin, and that is checked at
every step. So a poor guess here costs time, never a collision, and changes no bit of the result.
"""

from typing import Any, NamedTuple

import numpy as np

from propellers.compiled import inlined
from propellers.ring.engines.fast.motion import State, Triple, add_scaled, difference, dot, gravity
from propellers.ring.engines.fast.simd import fma, larger, load_singles, smaller, sqrt
from propellers.ring.model import VX, VY, VZ, Model, X, Y, Z

# `paths[row, body]`: rows X to Z are the position in mid-window, VX to VZ the move per step.
MARGIN, SIZE = 6, 7  # SIZE is the radius, in single precision like the rest


class Window(NamedTuple):
    """The steps that one pair list serves. Times count steps from its middle."""

    now: float
    end: float
    middle_step: float


class Margins(NamedTuple):
    """What a forecast allows for the collisions that it cannot foresee."""

    least: float  # in m; it covers the rounding of a path to single precision
    per_step: float  # in m
    per_metre_stirred: float  # of the distance that a body travels against the shear flow
    piled: float  # in m
    pile_radius: float
    pile_speed: float


@inlined
def forecast(
    state: State,
    moonlet: State,
    moonlet_mass: float,
    window: Window,
    margins: Margins,
    model: Model,
) -> tuple[State, Any]:
    """A path and its margin, from now to the end of the window."""
    x, y, z, vx, vy, vz = state
    n_steps = window.end - window.now
    duration = n_steps * model.dt
    free = _is_free(state, moonlet, margins)
    against_shear = vy + (1.5 * model.omega) * x

    # The line nearest to a parabola is its chord, moved halfway to the vertex.
    r, strength = gravity(state, moonlet)
    hill = (2 * model.omega) * against_shear, (-2 * model.omega) * vx, -(model.omega_z**2) * z
    ax, ay, az = add_scaled(hill, -moonlet_mass * strength, r)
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

    stirred = sqrt(vx * vx + against_shear * against_shear) * duration
    in_flight = margins.per_step * n_steps + margins.per_metre_stirred * stirred
    curvature = (1.2 * sag) * sqrt(ax * ax + ay * ay + az * az)
    return path, margins.least + curvature + free * in_flight + (1.0 - free) * margins.piled


@inlined
def _is_free(state: State, moonlet: State, margins: Margins) -> Any:
    """0 for a body that rests on the moonlet, else 1. Vectors cannot take an `if`."""
    r, v = difference(state, moonlet), difference(state[VX:], moonlet[VX:])
    far = dot(r, r) * (1 / margins.pile_radius**2)
    quick = dot(v, v) * (1 / margins.pile_speed**2)
    return smaller(larger((larger(far, quick) - 1.0) * 1e3, 0.0), 1.0)


@inlined
def has_strayed(position: Triple, paths: np.ndarray, first: int, now: float) -> int:
    """One bit for each body from `first` on that is outside its margin."""
    off = (
        fma(now, load_singles(paths, VX, first), load_singles(paths, X, first) - position[X]),
        fma(now, load_singles(paths, VY, first), load_singles(paths, Y, first) - position[Y]),
        fma(now, load_singles(paths, VZ, first), load_singles(paths, Z, first) - position[Z]),
    )
    margin = load_singles(paths, MARGIN, first)
    return dot(off, off) > margin * margin
