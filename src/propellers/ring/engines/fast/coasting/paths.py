"""Paths: straight lines through a window, each with a reach that holds its body all the way.

They only choose the pairs to look at. A generous path costs time, and changes no bit of the track.
"""

from typing import Any

import numpy as np

from propellers.ring.compiled import inlined_subkernel
from propellers.ring.engines.fast.coasting.epicycles import relative
from propellers.ring.engines.fast.coasting.layout import REACH, Plan, Window
from propellers.ring.engines.fast.simd import single
from propellers.ring.physics.arithmetic import (
    add_scaled,
    dot,
    fma,
    larger,
    magnitude,
    smaller,
    sqrt,
)
from propellers.ring.physics.epicycle import Rotation
from propellers.ring.state import VX, Model

Path = tuple[Any, Any, Any, Any, Any, Any, Any, Any]  # see layout.py


@inlined_subkernel
def coasting_paths(state: Any, radius: Any, to_start: Rotation, plan: Plan, model: Model) -> Path:
    """For eight bodies in mid-window. Each tangent is moved halfway to its epicycle's ends."""
    x, y, z = single(state[0]), single(state[1]), single(state[2])
    vx, vy, vz = single(state[3]), single(state[4]), single(state[5])
    angle, sin, cos_m1, sin_z, cos_z_m1 = to_start
    outward, ahead = (
        single(fma(-2 / model.omega, state[4], -3.0 * state[0])),
        vx * (1 / model.omega),
    )
    sag = (cos_m1 / 2) * outward, cos_m1 * ahead, (cos_z_m1 / 2) * z
    # What is odd in time, and so cannot be halved, is of third order.
    twist = (2 * (sin - angle)) * (magnitude(outward) + magnitude(ahead))
    twist = fma(sin_z / model.omega_z - angle / model.omega, magnitude(vz), twist)
    reach = single(radius) + sqrt(dot(sag, sag)) + twist + plan.rounding
    moves = vx * model.dt, vy * model.dt, vz * model.dt
    return (x + sag[0], y + sag[1], z + sag[2]) + moves + (reach, reach)


@inlined_subkernel
def times_of(window: Window, plan: Plan) -> tuple[np.float32, np.float32]:
    return np.float32(window.first - plan.middle), np.float32(window.last - plan.middle)


@inlined_subkernel
def come_within(apart: Any, reach: Any, times: tuple[np.float32, np.float32]) -> int:
    """One bit for each of eight differences of paths whose closest approach is within reach."""
    r, v = apart[:VX], apart[VX:]
    closest = smaller(larger((0.0 - dot(r, v)) / dot(v, v), times[0]), times[1])
    miss = add_scaled(r, closest, v)
    return dot(miss, miss) <= reach * reach


@inlined_subkernel
def meet(a: Any, b: Any, times: tuple[np.float32, np.float32]) -> int:
    """One bit for each pair of paths that meet. `a` may be one path or eight."""
    return come_within(relative(a, b), magnitude(a[REACH]) + magnitude(b[REACH]), times)


@inlined_subkernel
def not_met_before(signed_reach: Any, other_signed_reach: Any) -> int:
    """One bit for each pair of paths of which at least one is not in the strip before."""
    return larger(signed_reach, other_signed_reach) > 0.0


@inlined_subkernel
def extent(position: Any, move: Any, reach: Any, times: Any) -> tuple[Any, Any]:
    """The least and greatest value of one coordinate within a path's reach."""
    at_first, at_last = fma(move, times[0], position), fma(move, times[1], position)
    reach = magnitude(reach)
    return smaller(at_first, at_last) - reach, larger(at_first, at_last) + reach
