"""The coasting engine's Python side: its windows, its memory and its threads."""

from itertools import pairwise
from typing import Any

import numpy as np

from propellers.ring.engines.fast.coasting.budget import tally_far_force
from propellers.ring.engines.fast.coasting.layout import N_BOUNCES
from propellers.ring.engines.fast.coasting.plan import REVISION, MoonletSplit
from propellers.ring.engines.fast.coasting.window import copy_records, take_windows
from propellers.ring.engines.fast.coasting.workspace import PADDING, allocate, make_plan
from propellers.ring.engines.fast.lists import PARTICLE_STEPS_PER_CALL, EngineWithLists
from propellers.ring.schedule import Schedule
from propellers.ring.spec import RunParameters
from propellers.ring.state import MOONLET, N_ROWS, VX, Arrays, prefixed, take_part
from propellers.ring.tallies import NOTHING_TALLIED, Tallied


class CoastingEngine(EngineWithLists):
    """Moves a far body only when it collides, and once in a window.

    Its windows are fixed by the schedule. Asked to stop within one, it shows the state that a
    shorter window gives, and later goes on from the window's start. So the bodies may be edited
    only between two windows.
    """

    revision = REVISION

    def __init__(
        self,
        parameters: RunParameters,
        bodies: np.ndarray,
        step: int = 0,
        threads: int = 1,
        tallied: Tallied = NOTHING_TALLIED,
        capacity: float = 1.0,
    ) -> None:
        super().__init__(parameters, bodies, step, threads, tallied, capacity)
        self.split, self._schedule = MoonletSplit.of(parameters), Schedule.of(parameters)
        self._window_start: Arrays = {}  # the state there, if the engine has stopped within it

    @property
    def window_steps(self) -> int:
        return self.split.window_steps

    @property
    def steps_per_call(self) -> int:
        return (
            self.window_end(self.step + PARTICLE_STEPS_PER_CALL // self.bodies.shape[1]) - self.step
        )

    def window_end(self, step: int) -> int:
        """The last step of the window that goes on from `step`."""
        start, stop = self._schedule.window_around(step)
        return min(step - (step - start) % self.window_steps + self.window_steps, stop)

    def advance(self, n_steps: int) -> None:
        target = self.step + n_steps
        if self._window_start:
            start, self._window_start = self._window_start, {}
            self.bodies, self.step = start["bodies"], int(start["step"])
            self.restore(start)
        ends = [self.step]
        while (end := self.window_end(ends[-1])) <= target:
            ends.append(end)
        self._take_windows([stop - start for start, stop in pairwise(ends)])
        if self.step < target:
            self._window_start = self.state()
            self.bodies, self.tallies = self.bodies.copy(), self.tallies.copy()
            self._take_windows([target - self.step])

    def spare_bodies(self) -> np.ndarray:
        self._fit_to_bodies()
        return self.work.orbits.records.reshape(N_ROWS, -1)  # every call fills the records afresh

    def details(self) -> dict[str, Any]:
        return {
            "engine_window_steps": self.split.window_steps,
            "engine_hub_inner_radius_m": self.split.inner_radius_m,
            "engine_hub_outer_radius_m": self.split.outer_radius_m,
        }

    def state(self) -> Arrays:
        return super().state() | prefixed("window_start", self._window_start)

    def restore(self, state: Arrays) -> None:
        super().restore(state)
        self._window_start = take_part("window_start", state)

    def _allocate(self, most_bodies: int, capacity: float) -> None:
        self._plan = make_plan(self.parameters, self.model, self.threads, self.tallied)
        self.work = allocate(self.parameters, self._plan, self.model, most_bodies, capacity)

    def _take_windows(self, lengths: list[int]) -> None:
        if self._plan.tally_kicks and self.model.back_reaction:
            for length in lengths:
                tally_far_force(self.bodies, length, self.tallies, self._plan, self.model)
                self._take_together([length])
                tally_far_force(self.bodies, length, self.tallies, self._plan, self.model)
        elif lengths:
            self._take_together(lengths)

    def _take_together(self, lengths: list[int]) -> None:
        self._repeat_until_lists_fit(lambda: self._try_windows(np.array([*lengths, 0])))
        self.step += sum(lengths)
        self.n_collisions += int(self.work.lists.counts[:, N_BOUNCES].sum())
        self.tallies[:] = self.work.solver.tallies
        copy_records(self.work.orbits.records, self.bodies)

    def _try_windows(self, lengths: np.ndarray) -> bool:
        work, n_bodies = self.work, self.bodies.shape[1]
        plan = self._plan._replace(n_bodies=n_bodies)
        self._clear_padding(work.orbits.table[:, n_bodies : n_bodies + PADDING])
        work.lists.counts[:] = 0
        work.solver.tallies[:] = self.tallies
        if self.parameters.has_moonlet:
            work.hub.moonlet[0] = self.bodies[:, MOONLET]
            work.hub.centre[:] = self.bodies[:VX, MOONLET]

        def run(thread: int) -> bool:
            return take_windows(self.bodies, self.step, lengths, thread, *work, plan, self.model)

        return all(self.team.on_each_thread(run))
