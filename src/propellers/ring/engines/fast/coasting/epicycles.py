"""Hill's equations without the moonlet, solved exactly for any time."""

import math
from typing import Any

import numpy as np

from propellers.ring.compiled import inlined_subkernel, subkernel
from propellers.ring.engines.fast.coasting.layout import AHEAD, IN_HUB, Orbits, Plan
from propellers.ring.engines.fast.coasting.vectors import (
    LANES,
    load_columns,
    row_of,
    rows_of,
    store_columns,
)
from propellers.ring.engines.fast.simd import prefetch
from propellers.ring.physics.arithmetic import fma
from propellers.ring.state import VX, VY, VZ, Model, X, Y, Z

State = tuple[Any, Any, Any, Any, Any, Any]  # of one body, or of a vector of them
# The angle Ωt, its sine and its cosine less 1, and the same two of Ω_z t.
Turn = tuple[Any, Any, Any, Any, Any]


def turn_in(n_steps: float, model: Model) -> Turn:
    angle, angle_z = model.omega * model.dt * n_steps, model.omega_z * model.dt * n_steps
    return (
        angle,
        math.sin(angle),
        -2 * math.sin(angle / 2) ** 2,
        math.sin(angle_z),
        -2 * math.sin(angle_z / 2) ** 2,
    )


@inlined_subkernel
def turn_to(turns: np.ndarray, step: int) -> Turn:
    """From mid-window to a step."""
    return row_of(turns, step)[:5]


@inlined_subkernel
def turn_from(turns: np.ndarray, step: int) -> Turn:
    """From a step to mid-window."""
    angle, sin, cos_m1, sin_z, cos_z_m1 = row_of(turns, step)[:5]
    return -angle, -sin, cos_m1, -sin_z, cos_z_m1


@inlined_subkernel
def coast(state: Any, turn: Turn, model: Model) -> State:
    """The state after a turn. The equations are linear, so it serves a pair's difference too."""
    x, y, z, vx, vy, vz = state[:6]
    angle, sin, cos_m1, sin_z, cos_z_m1 = turn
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


@inlined_subkernel
def relative(a: Any, b: Any) -> State:
    return a[X] - b[X], a[Y] - b[Y], a[Z] - b[Z], a[VX] - b[VX], a[VY] - b[VY], a[VZ] - b[VZ]


@inlined_subkernel
def write_state(records: np.ndarray, i: np.uint32, state: State) -> None:
    records[i, X], records[i, Y], records[i, Z] = state[:3]
    records[i, VX], records[i, VY], records[i, VZ] = state[3:]


@inlined_subkernel
def turn_record(records: np.ndarray, i: np.uint32, turn: Turn, model: Model) -> None:
    write_state(records, i, coast(row_of(records, i), turn, model))


@subkernel
def turn_records(records: np.ndarray, chosen: np.ndarray, turn: Turn, model: Model) -> None:
    """`chosen` is part of a list that goes on, and has whole vectors or is padded."""
    records = rows_of(records, 8)
    for first in range(0, len(chosen), LANES):
        for later in range(first + AHEAD, first + AHEAD + LANES):
            prefetch(records, chosen[np.uint64(later)], 0)
        bodies = load_columns(records, chosen, first)
        store_columns(records, chosen, first, coast(bodies, turn, model))


@inlined_subkernel
def state_at(orbits: Orbits, i: np.uint32, step: int, plan: Plan, model: Model) -> State:
    """The state now, at `step`, of a body that coasts or is in the hub."""
    step = plan.middle if orbits.status[i] & IN_HUB else step
    return coast(row_of(orbits.records, i), turn_to(orbits.turns, step), model)
