"""The stepwise engine's Python side: its memory and its threads."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from propellers.errors import UnphysicalRunError
from propellers.ring.engines.base import Engine
from propellers.ring.engines.fast.simd import DOUBLES
from propellers.ring.engines.fast.stepwise import workspace
from propellers.ring.engines.fast.stepwise.step import take_steps
from propellers.ring.physics.edges import edge_scratch
from propellers.ring.spec import RunParameters
from propellers.ring.state import Y
from propellers.ring.tallies import NOTHING_TALLIED, Tallied

_GREATEST_CAPACITY = 64
_SPARE_BODIES = 1.2  # an open box's number of bodies varies


class StepwiseEngine(Engine):
    """Its bits depend neither on `threads` nor on `capacity`, which scales its lists."""

    revision = 1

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
        self._allocate(capacity)

    @property
    def steps_per_call(self) -> int:
        return max(self.shared.steps_per_window, 200_000_000 // self.bodies.shape[1])

    def spare_bodies(self) -> np.ndarray:
        self._fit_to_bodies()
        return self.shared.bodies  # every call fills this working copy afresh

    def advance(self, n_steps: int) -> None:
        self._fit_to_bodies()
        while not self._try_steps(n_steps):
            if self._capacity >= _GREATEST_CAPACITY:
                raise UnphysicalRunError(
                    f"unphysical after step {self.step}: so many particles crowd "
                    "together that their pairs cannot be listed"
                )
            self._allocate(2 * self._capacity)
        self.step += n_steps
        self.n_collisions += int(self.shared.counts[:, workspace.N_BOUNCES].sum())
        self.tallies[:] = self.shared.tallies

    def _allocate(self, capacity: float) -> None:
        most, threads = self.bodies.shape[1], self.threads
        if self.parameters.azimuthal_edge == "inflow":
            most = int(_SPARE_BODIES * most)
        self._capacity, self._most_bodies = capacity, most
        self._scratch = edge_scratch(most, self.model)
        self.shared = workspace.allocate_shared(
            self.parameters, self.model, most, threads, capacity, self.tallied
        )
        self._turns = workspace.allocate_turns(most, threads, capacity)
        self.neighbour_lists = [
            workspace.allocate_neighbour_list(self.model, most, thread, threads, capacity)
            for thread in range(threads)
        ]

    def _fit_to_bodies(self) -> None:
        if self.bodies.shape[1] > self._most_bodies:
            self._allocate(self._capacity)

    def _try_steps(self, n_steps: int) -> bool:
        n_bodies = self.bodies.shape[1]
        shared = self.shared._replace(n_bodies=n_bodies)
        padding = shared.bodies[:, n_bodies : n_bodies + DOUBLES]
        padding[:] = 0.0
        padding[Y] = 1e3 * self.model.box_y
        shared.counts[:] = 0
        shared.tallies[:] = self.tallies
        return self._take_steps(shared, n_steps)

    def _take_steps(self, shared: workspace.Shared, n_steps: int) -> bool:
        def run(thread: int) -> bool:
            return take_steps(
                self.bodies,
                self.step,
                n_steps,
                thread,
                shared,
                self.neighbour_lists[thread],
                self._turns,
                self._scratch,
                self.model,
            )

        if self.threads == 1:
            return run(0)
        with ThreadPoolExecutor(self.threads) as pool:
            return all(list(pool.map(run, range(self.threads))))
