"""The stepwise engine with self-gravity. It returns to Python at each step, for the FFTs."""

import numpy as np

from propellers.ring.compiled import kernel
from propellers.ring.engines.fast.barrier import wait_for_all
from propellers.ring.engines.fast.columns import read_vector, write_vector
from propellers.ring.engines.fast.self_gravity.solver import SelfGravity
from propellers.ring.engines.fast.simd import DOUBLES, load_doubles, store
from propellers.ring.engines.fast.stepwise.cells import NeighbourList
from propellers.ring.engines.fast.stepwise.collisions import Turns
from propellers.ring.engines.fast.stepwise.engine import StepwiseEngine
from propellers.ring.engines.fast.stepwise.moving import own_bodies
from propellers.ring.engines.fast.stepwise.paths import SIZE
from propellers.ring.engines.fast.stepwise.step import take_step
from propellers.ring.engines.fast.stepwise.workspace import OVER_CAPACITY, Shared
from propellers.ring.physics.edges import EdgeScratch, shear_offset
from propellers.ring.physics.epicycle import drift_epicycle
from propellers.ring.physics.self_gravity import steps_per_mesh
from propellers.ring.state import MASS, RADIUS, Model, X, Y, Z
from propellers.ring.tallies import GRAVITATIONAL_TRANSPORT


class StepwiseSelfGravityEngine(StepwiseEngine):
    """The particles' pull joins the moonlet's in the kick at the middle of each step.

    The mesh's part acts only in the middle one of every three steps, but three times as strongly:
    the impulse method of Tuckerman, Berne & Martyna (1992). No force is carried from step to
    step, so a checkpoint needs nothing more for it, and the particles may change between calls.
    """

    revision = 1

    @property
    def steps_per_call(self) -> int:
        steps = 5_000_000 // self.bodies.shape[1]
        return min(max(steps, 4), 2000)

    def gravity_m_s2(self) -> np.ndarray:
        return super().gravity_m_s2() + self._solver.now(self.bodies, self.step, self.model)[0]

    def _allocate(self, most_bodies: int, capacity: float) -> None:
        super()._allocate(most_bodies, capacity)
        self._solver = SelfGravity(self.parameters, self.team)
        self._midway_m = np.zeros((3, self.shared.bodies.shape[1]))
        self._pull_m_s2 = np.zeros(self._midway_m.shape, np.float32)

    def _take_steps(self, shared: Shared, n_steps: int) -> bool:
        model, n_bodies = self.model, shared.n_bodies
        shared.bodies[:, :n_bodies] = self.bodies
        shared.paths[SIZE, :n_bodies] = self.bodies[RADIUS]
        self._pull_m_s2[:, n_bodies:] = 0.0
        _find_midway(shared.bodies, 0, n_bodies, model, self._midway_m)
        last = self.step + n_steps
        for opens in range(self.step, last, shared.steps_per_window):
            closes = min(opens + shared.steps_per_window, last)
            for step in range(opens + 1, closes + 1):
                self._take_step(shared, step, opens, closes)
                if shared.counts[:, OVER_CAPACITY].any():
                    return False
        self.bodies[:] = shared.bodies[:, :n_bodies]
        return True

    def _take_step(self, shared: Shared, step: int, opens: int, closes: int) -> None:
        model, midway, pull = self.model, self._midway_m, self._pull_m_s2
        particles = range(model.first_particle, shared.n_bodies)
        offset = shear_offset(step - 0.5, model)
        interval = steps_per_mesh(self.parameters)
        weight = float(interval) if (step - 1) % interval == interval // 2 else 0.0
        masses = shared.bodies[MASS]
        torque = self._solver.accelerate(midway, masses, particles, offset, pull, weight)
        if self.tallied.transport:
            shared.tallies[GRAVITATIONAL_TRANSPORT] += torque * model.dt

        def run(thread: int) -> None:
            lists = self.neighbour_lists[thread], self._turns, self._scratch
            _kick_and_step(pull, midway, step, opens, closes, thread, shared, *lists, model)

        self.team.on_each_thread(run)


@kernel
def _kick_and_step(
    pull: np.ndarray,
    midway: np.ndarray,
    step: int,
    opens: int,
    closes: int,
    thread: int,
    shared: Shared,
    neighbours: NeighbourList,
    turns: Turns,
    scratch: EdgeScratch,
    model: Model,
) -> None:
    """Take one step under `pull`, and set `midway` for the next."""
    start, stop = own_bodies(shared, thread)
    _kick_in_advance(shared.bodies, start, stop, pull, model)
    wait_for_all(shared.arrivals, len(shared.counts))
    take_step(step, opens, closes, thread, shared, neighbours, turns, scratch, model)
    wait_for_all(shared.arrivals, len(shared.counts))
    _find_midway(shared.bodies, start, stop, model, midway)


@kernel
def _kick_in_advance(
    bodies: np.ndarray, start: int, stop: int, pull: np.ndarray, model: Model
) -> None:
    """Change the state before a step, so that half a step later it has been kicked and no more.

    The drift is linear, so that change is the kick alone, drifted half a step back. Reversing
    time is the same as mirroring y and every velocity but that along y.
    """
    for first in range(start, stop, DOUBLES):
        kick_x = load_doubles(pull, X, first) * model.dt
        kick_y = load_doubles(pull, Y, first) * model.dt
        kick_z = load_doubles(pull, Z, first) * model.dt
        zero = 0.0 * kick_x
        mirrored = zero, zero, zero, zero - kick_x, kick_y, zero - kick_z
        dx, dy, dz, dvx, dvy, dvz = drift_epicycle(mirrored, model)
        x, y, z, vx, vy, vz = read_vector(bodies, first)
        write_vector(bodies, first, (x + dx, y - dy, z + dz, vx - dvx, vy + dvy, vz - dvz))


@kernel
def _find_midway(
    bodies: np.ndarray, start: int, stop: int, model: Model, midway: np.ndarray
) -> None:
    """Where the bodies will be in the middle of the next step."""
    for first in range(start, stop, DOUBLES):
        state = drift_epicycle(read_vector(bodies, first), model)
        store(midway, X, first, state[X])
        store(midway, Y, first, state[Y])
        store(midway, Z, first, state[Z])
