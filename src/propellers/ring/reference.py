"""The reference engine: REBOUND's own SEI, tree search and hard-sphere resolver."""

import ctypes
import math
import platform
from functools import cache
from typing import Any

import numba
import numpy as np
import rebound

from propellers.compiled import kernel
from propellers.constants import G
from propellers.errors import UnphysicalRunError
from propellers.ring.edges import apply_edges, edge_scratch, find_near_edges
from propellers.ring.model import MASS, MOONLET, X, Y, Z
from propellers.ring.restitution import coefficient_of_restitution
from propellers.ring.sheet import Engine, set_shearing_box
from propellers.ring.spec import RunParameters

AX, AY, AZ = 6, 7, 8


class ReferenceEngine(Engine):
    """REBOUND, with our gravity and our edges as callbacks once a step."""

    def __init__(self, parameters: RunParameters, bodies: np.ndarray, step: int = 0) -> None:
        super().__init__(parameters, bodies, step)
        self._near_edges = np.empty(bodies.shape[1], np.int32)
        self._scratch = edge_scratch(bodies.shape[1], self.model)
        simulation = self.simulation
        set_shearing_box(simulation, parameters)
        # Without ghost boxes in y, contacts across the radial edge are missed as it slides.
        simulation.N_ghost_x = simulation.N_ghost_y = 1
        # REBOUND's gravity would copy the moonlet into every ghost box.
        simulation.gravity = "none"
        simulation.additional_forces = self._guarded(lambda: moonlet_gravity(self.bodies))
        simulation.post_timestep_modifications = self._guarded(self._before_collisions)
        simulation.collision = "tree"
        simulation.collision_resolve = resolver()
        simulation.coefficient_of_restitution = _restitution(self.model.restitution).address

    @property
    def steps_per_call(self) -> int:
        return max(1, 500_000 // self.simulation.N)

    def advance(self, n_steps: int) -> None:
        self.simulation.collisions_log_n = 0
        super().advance(n_steps)
        self.n_collisions += self.simulation.collisions_log_n

    def _before_collisions(self) -> None:
        step = self.step + 1  # REBOUND counts the step after the collisions
        # The clock and the shuffle follow from the step alone, so a restart changes nothing.
        self.simulation.t = step * self.model.dt
        shuffle = np.random.SeedSequence([int(self.model.seed), step])
        self.simulation.rand_seed = int(shuffle.generate_state(1)[0])
        count = find_near_edges(self.bodies, self.model, self._near_edges)
        apply_edges(self.bodies, self._near_edges[:count], step, self.model, self._scratch)
        if np.abs(self.bodies[Z]).max() > self.model.box_x / 2:
            raise UnphysicalRunError("a particle rose above L_x/2, where REBOUND would wrap z")


@kernel
def moonlet_gravity(bodies: np.ndarray) -> None:
    """Add the mutual pull of the moonlet and each particle to REBOUND's accelerations."""
    for i in range(MOONLET + 1, bodies.shape[1]):
        dx = bodies[X, i] - bodies[X, MOONLET]
        dy = bodies[Y, i] - bodies[Y, MOONLET]
        dz = bodies[Z, i] - bodies[Z, MOONLET]
        strength = G / math.sqrt(dx * dx + dy * dy + dz * dz) ** 3
        for row, distance in ((AX, dx), (AY, dy), (AZ, dz)):
            bodies[row, i] -= strength * bodies[MASS, MOONLET] * distance
            bodies[row, MOONLET] += strength * bodies[MASS, i] * distance


@cache
def _restitution(setting: float) -> Any:
    @numba.cfunc("float64(voidptr, float64)", error_model="numpy")
    def restitution(_simulation: int, normal_velocity: float) -> float:
        return coefficient_of_restitution(abs(normal_velocity), setting)

    return restitution


def resolver() -> Any:
    """REBOUND's hard-sphere resolver, skipping the pairs that meet across an azimuthal edge."""
    if platform.machine() == "x86_64":
        return _compiled_resolver().address
    return python_resolver


def python_resolver(simulation: Any, collision: Any) -> int:
    if collision.gb.x == 0 and collision.gb.y != 0:
        return 0
    return rebound.clibrebound.reb_collision_resolve_hardsphere(simulation, collision)


@cache
def _compiled_resolver() -> Any:
    """`python_resolver` without Python's cost per collision.

    numba cannot take a C struct by value. On x86-64 Unix its nine words lie on the stack, just
    where a function's 7th to 15th integer arguments do, so we declare those. a to e are unused.
    """
    address = ctypes.cast(rebound.clibrebound.reb_collision_resolve_hardsphere, ctypes.c_void_p)
    hard_sphere = ctypes.CFUNCTYPE(ctypes.c_int, *[ctypes.c_int64] * 15)(address.value or 0)

    @numba.cfunc(numba.int32(*[numba.int64] * 15))
    def resolve(sim, a, b, c, d, e, i, j, x, y, z, vx, vy, vz, root):  # type: ignore[no-untyped-def]
        # A double is zero when all its bits but the sign are.
        if x << 1 == 0 and y << 1 != 0:
            return 0
        return hard_sphere(sim, a, b, c, d, e, i, j, x, y, z, vx, vy, vz, root)

    return resolve
