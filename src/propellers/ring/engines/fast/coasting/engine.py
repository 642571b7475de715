"""The coasting engine's Python side: its windows, its memory and its threads."""

from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Any

import numpy as np

from propellers.errors import UnphysicalRunError
from propellers.ring.engines.base import Engine
from propellers.ring.engines.fast.coasting.budget import tally_far_force
from propellers.ring.engines.fast.coasting.layout import N_BOUNCES
from propellers.ring.engines.fast.coasting.plan import REVISION, Split
from propellers.ring.engines.fast.coasting.window import copy_records, take_windows
from propellers.ring.engines.fast.coasting.workspace import PADDING, allocate, make_plan
from propellers.ring.schedule import Schedule
from propellers.ring.spec import RunParameters
from propellers.ring.state import MOONLET, N_ROWS, VX, Arrays, Y, prefixed, take_part
from propellers.ring.tallies import NOTHING_TALLIED, Tallied

_GREATEST_CAPACITY = 64
_SPARE_BODIES = 1.2  # an open box's number of bodies varies
_MANY_BODIES = 500_000
_PARTICLE_STEPS_PER_CALL = 200_000_000


class CoastingEngine(Engine):
    """Its bits depend neither on `threads` nor on `capacity`, which scales its lists.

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
        super().__init__(parameters, bodies, step, threads, tallied)
        self.split, self._schedule = Split.of(parameters), Schedule.of(parameters)
        self._plan = make_plan(parameters, self.model, threads, tallied)
        self._window_start: Arrays = {}  # the state there, if the engine has stopped within it
        self._allocate(capacity)

    @property
    def steps_per_call(self) -> int:
        return (
            self.window_end(self.step + _PARTICLE_STEPS_PER_CALL // self.bodies.shape[1])
            - self.step
        )

    def window_end(self, step: int) -> int:
        """The last step of the window that goes on from `step`."""
        start, stop = self._schedule.window_around(step)
        length = self.split.window_steps
        return min(step - (step - start) % length + length, stop)

    def advance(self, n_steps: int) -> None:
        target = self.step + n_steps
        if self._window_start:
            start, self._window_start = self._window_start, {}
            self.bodies, self.step = start["bodies"], int(start["step"])
            super().restore(start)
        ends = [self.step]
        while (end := self.window_end(ends[-1])) <= target:
            ends.append(end)
        self._take_windows([stop - start for start, stop in pairwise(ends)])
        if self.step < target:
            self._window_start = super().state() | {"tallies": self.tallies.copy()}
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

    def _allocate(self, capacity: float) -> None:
        most = self.bodies.shape[1]
        if self.parameters.azimuthal_edge == "inflow":
            most = int(_SPARE_BODIES * most)
        self._capacity, self._most_bodies = capacity, most
        self.work = allocate(self.parameters, self._plan, self.model, most, capacity)

    def _fit_to_bodies(self) -> None:
        if self.bodies.shape[1] > self._most_bodies:
            self._allocate(self._capacity)

    def _take_windows(self, lengths: list[int]) -> None:
        if self._plan.tally_kicks and self.model.back_reaction:
            for length in lengths:
                tally_far_force(self.bodies, length, self.tallies, self._plan, self.model)
                self._take_together([length])
                tally_far_force(self.bodies, length, self.tallies, self._plan, self.model)
        elif lengths:
            self._take_together(lengths)

    def _take_together(self, lengths: list[int]) -> None:
        self._fit_to_bodies()
        while not self._try_windows(np.array([*lengths, 0])):
            if self._capacity >= _GREATEST_CAPACITY:
                raise UnphysicalRunError(
                    f"unphysical after step {self.step}: so many particles crowd "
                    "together that their pairs cannot be listed"
                )
            self._allocate(2 * self._capacity)
        self.step += sum(lengths)
        self.n_collisions += int(self.work.lists.counts[:, N_BOUNCES].sum())
        self.tallies[:] = self.work.solver.tallies
        records = self.work.orbits.records
        if self._window_start:  # which keeps the old array
            if self.bodies.shape[1] > _MANY_BODIES:
                self._allocate(self._capacity)  # frees the lists, so that the peak memory is lower
            self.bodies = np.empty_like(self.bodies)
        copy_records(records, self.bodies)

    def _try_windows(self, lengths: np.ndarray) -> bool:
        work, n_bodies = self.work, self.bodies.shape[1]
        plan = self._plan._replace(n_bodies=n_bodies)
        padding = work.orbits.records[n_bodies : n_bodies + PADDING]
        padding[:] = 0.0
        padding[:, Y] = 1e3 * self.model.box_y
        work.lists.counts[:] = 0
        work.solver.tallies[:] = self.tallies
        if self.parameters.has_moonlet:
            work.hub.moonlet[0] = self.bodies[:, MOONLET]
            work.hub.centre[:] = self.bodies[:VX, MOONLET]

        def run(thread: int) -> bool:
            return take_windows(self.bodies, self.step, lengths, thread, *work, plan, self.model)

        if self.threads == 1:
            return run(0)
        with ThreadPoolExecutor(self.threads) as pool:
            return all(list(pool.map(run, range(self.threads))))
