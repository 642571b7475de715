"""The stepwise engine with self-gravity. It returns to Python at each step, for the FFTs."""

import time
from functools import cached_property

import numpy as np

from propellers.ring.compiled import kernel
from propellers.ring.engines.fast.self_gravity.solver import SelfGravity
from propellers.ring.engines.fast.stepwise.engine import StepwiseEngine
from propellers.ring.engines.fast.team import Team
from propellers.ring.physics.edges import shear_offset
from propellers.ring.physics.epicycle import drift_epicycle, read_one, write_one
from propellers.ring.physics.self_gravity import steps_per_mesh
from propellers.ring.state import MASS, VX, Model, X, Y, Z
from propellers.ring.tallies import GRAVITATIONAL_TRANSPORT


class StepwiseSelfGravityEngine(StepwiseEngine):
    """The particles' pull joins the moonlet's in the kick at the middle of each step.

    The mesh's part acts only in the middle one of every three steps, but three times as strongly:
    the impulse method of Tuckerman, Berne & Martyna (1992). No force is carried from step to
    step, so a checkpoint needs nothing more for it, and the particles may change between calls.
    """

    @property
    def steps_per_call(self) -> int:
        return max(super().steps_per_call // 8, 4)

    @cached_property
    def solver(self) -> SelfGravity:
        return SelfGravity(self.parameters, Team(self.threads))

    def gravity_m_s2(self) -> np.ndarray:
        return super().gravity_m_s2() + self.solver.now(self.bodies, self.step, self.model)[0]

    def advance(self, n_steps: int) -> None:
        self.bodies = bodies = np.ascontiguousarray(self.bodies)
        model, interval = self.model, steps_per_mesh(self.parameters)
        particles = range(model.first_particle, bodies.shape[1])
        midway, pull = np.zeros((3, particles.stop)), np.zeros((3, particles.stop), np.float32)
        started = time.perf_counter()
        for _ in range(n_steps):
            _find_midway(bodies, model, midway)
            offset = shear_offset(self.step + 0.5, model)
            weight = float(interval) if self.step % interval == interval // 2 else 0.0
            torque = self.solver.accelerate(midway, bodies[MASS], particles, offset, pull, weight)
            if self.tallied.transport:
                self.tallies[GRAVITATIONAL_TRANSPORT] += torque * model.dt
            _kick_in_advance(bodies, pull, model)
            super().advance(1)
        self.solver.team.note(time.perf_counter() - started, n_steps)


@kernel
def _kick_in_advance(bodies: np.ndarray, pull: np.ndarray, model: Model) -> None:
    """Change the state before a step, so that half a step later it has been kicked and no more.

    The drift is linear, so that change is the kick alone, drifted half a step back. Reversing
    time is the same as mirroring y and every velocity but that along y.
    """
    for i in range(np.uint64(bodies.shape[1])):
        kick = -pull[X, i] * model.dt, pull[Y, i] * model.dt, -pull[Z, i] * model.dt
        dx, dy, dz, dvx, dvy, dvz = drift_epicycle((0.0, 0.0, 0.0) + kick, model)
        x, y, z, vx, vy, vz = read_one(bodies, i)
        write_one(bodies, i, (x + dx, y - dy, z + dz, vx - dvx, vy + dvy, vz - dvz))


@kernel
def _find_midway(bodies: np.ndarray, model: Model, midway: np.ndarray) -> None:
    """Where the bodies will be in the middle of the next step."""
    for i in range(np.uint64(bodies.shape[1])):
        midway[X, i], midway[Y, i], midway[Z, i] = drift_epicycle(read_one(bodies, i), model)[:VX]
