"""The coasting engine with self-gravity, which acts as impulses between its windows.

The mesh's force changes slowly, and the pairs' quickly, so each has its own interval. Half of an
interval's impulse comes at its start and half at its end (Tuckerman, Berne & Martyna 1992).
"""

from typing import Any

import numpy as np

from propellers.ring.compiled import kernel
from propellers.ring.engines.fast.coasting.engine import CoastingEngine
from propellers.ring.engines.fast.coasting.plan import Intervals
from propellers.ring.engines.fast.self_gravity.solver import Pulls, SelfGravity
from propellers.ring.state import MOONLET, VX, Arrays
from propellers.ring.tallies import GRAVITATIONAL_TRANSPORT


class CoastingSelfGravityEngine(CoastingEngine):
    """Its window is the mesh's interval, and it coasts through each of the pairs' intervals.

    Between two calls, `bodies` still lack the impulses that end the last intervals. These are given
    together with the next ones, after the box's housekeeping, so that the force is computed once.

    Impulses would disturb the pile. Its bodies get the same momentum as a pull that is held
    constant through the interval, and as an impulse only its change: velocity Verlet.
    """

    revision = 4

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.intervals = Intervals.of(self.parameters)
        self._solver = SelfGravity(self.parameters, self.team)
        self._open_steps = 0, 0  # the intervals of the pairs and the mesh that await their impulse
        self._last_shown: tuple[int, np.ndarray, Pulls] | None = None

    @property
    def window_steps(self) -> int:
        return self.intervals.mesh_steps

    @property
    def steps_per_call(self) -> int:
        return self.window_end(self.step + super().steps_per_call // 8) - self.step

    def synchronised_bodies(self) -> np.ndarray:
        if not any(self._open_steps):
            return self.bodies
        pulls, bodies = self._all_pulls(), self.bodies.copy()
        self._last_shown = self.step, bodies, pulls
        self._kick(bodies, pulls, *self._open_steps)
        return bodies

    def gravity_m_s2(self) -> np.ndarray:
        return super().gravity_m_s2() + self._solver.now(self.bodies, self.step, self.model)[0]

    def details(self) -> dict[str, Any]:
        return super().details() | {
            "engine_pair_interval_steps": self.intervals.pair_steps,
            "engine_mesh_interval_steps": self.intervals.mesh_steps,
        }

    def state(self) -> Arrays:
        return super().state() | {"open_steps": np.array(self._open_steps)}

    def restore(self, state: Arrays) -> None:
        super().restore(state)
        # The stepwise engine, which wrote the checkpoints of format 2, leaves no interval open.
        self._open_steps = tuple(state.get("open_steps", np.zeros(2, int)).tolist())

    def _all_pulls(self) -> Pulls:
        """An observer may just have needed the same ones."""
        shown, self._last_shown = self._last_shown, None
        if shown and shown[0] == self.step and np.array_equal(shown[1][:VX], self.bodies[:VX]):
            return shown[2]
        return self._solver.in_parts(self.bodies, self.step, self.model)

    def _take_windows(self, lengths: list[int]) -> None:
        for length in lengths:
            self._take_mesh_interval(length)

    def _take_mesh_interval(self, mesh_steps: int) -> None:
        pulls, (closing_pairs, closing_mesh) = self._all_pulls(), self._open_steps
        held = self._bodies_in_pile()
        held_mesh = pulls.mesh[:, held]
        for done in range(0, mesh_steps, self.intervals.pair_steps):
            pair_steps = min(self.intervals.pair_steps, mesh_steps - done)
            if done:
                pulls = self._solver.in_parts(self.bodies, self.step, self.model, with_mesh=False)
            opening_mesh = 0 if done else mesh_steps
            self._kick(self.bodies, pulls, closing_pairs + pair_steps, closing_mesh + opening_mesh)
            if self.tallied.transport:
                torque = pulls.pair_torque * pair_steps + pulls.mesh_torque * opening_mesh
                self.tallies[GRAVITATIONAL_TRANSPORT] += torque * self.model.dt
            if not done:
                self._take_back(held, held_mesh, mesh_steps)
            self._coast_holding(held, pulls.pairs[:, held], held_mesh, pair_steps)
            closing_pairs, closing_mesh = pair_steps, 0
        self._take_back(held, held_mesh, mesh_steps)
        self._open_steps = closing_pairs, mesh_steps

    def _bodies_in_pile(self) -> np.ndarray:
        if not self.parameters.has_moonlet:
            return np.zeros(0, int)
        r = self.bodies[:VX, 1:] - self.bodies[:VX, MOONLET, np.newaxis]
        r *= r
        return 1 + np.flatnonzero(r[0] + r[1] + r[2] < self.split.inner_radius_m**2)

    def _coast_holding(
        self, held: np.ndarray, pairs: np.ndarray, mesh: np.ndarray, n_steps: int
    ) -> None:
        self._take_back(held, pairs, n_steps)
        self._held = held, (pairs + mesh).T
        super()._take_windows([n_steps])
        self._take_back(held, pairs, n_steps)

    def _try_windows(self, lengths: np.ndarray) -> bool:
        (held, pulls), table = self._held, self.work.hub.held_pulls
        table[held, :3], table[held, 3] = pulls, 1.0
        fitted = super()._try_windows(lengths)
        table[held] = 0.0
        return fitted

    def _take_back(self, held: np.ndarray, pull: np.ndarray, n_steps: int) -> None:
        """One of an interval's two impulses, from bodies that get this pull at every step."""
        if len(held):
            self.bodies[VX : VX + 3, held] -= pull * np.float64(n_steps * self.model.dt / 2)

    def _kick(self, bodies: np.ndarray, pulls: Pulls, pair_steps: int, mesh_steps: int) -> None:
        for pull, n_steps in (pulls.pairs, pair_steps), (pulls.mesh, mesh_steps):
            if n_steps:
                _add_impulse(bodies, pull, n_steps * self.model.dt / 2)


@kernel
def _add_impulse(bodies: np.ndarray, pull: np.ndarray, duration: float) -> None:
    for axis in range(3):
        for i in range(bodies.shape[1]):
            bodies[VX + axis, i] += duration * pull[axis, i]
