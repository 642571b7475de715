"""The stepwise engine's Python side: its memory and its threads."""

import numpy as np

from propellers.ring.engines.fast.lists import PARTICLE_STEPS_PER_CALL, EngineWithLists
from propellers.ring.engines.fast.simd import DOUBLES
from propellers.ring.engines.fast.stepwise import workspace
from propellers.ring.engines.fast.stepwise.step import take_steps
from propellers.ring.physics.edges import edge_scratch


class StepwiseEngine(EngineWithLists):
    """Moves every body, under every force, at every step."""

    revision = 1

    @property
    def steps_per_call(self) -> int:
        return max(self.shared.steps_per_window, PARTICLE_STEPS_PER_CALL // self.bodies.shape[1])

    def spare_bodies(self) -> np.ndarray:
        self._fit_to_bodies()
        return self.shared.bodies  # every call fills this working copy afresh

    def advance(self, n_steps: int) -> None:
        self._repeat_until_lists_fit(lambda: self._try_steps(n_steps))
        self.step += n_steps
        self.n_collisions += int(self.shared.counts[:, workspace.N_BOUNCES].sum())
        self.tallies[:] = self.shared.tallies

    def _allocate(self, most_bodies: int, capacity: float) -> None:
        most, threads = most_bodies, self.threads
        self._scratch = edge_scratch(most, self.model)
        self.shared = workspace.allocate_shared(
            self.parameters, self.model, most, threads, capacity, self.tallied
        )
        self._turns = workspace.allocate_turns(most, threads, capacity)
        self.neighbour_lists = [
            workspace.allocate_neighbour_list(self.model, most, thread, threads, capacity)
            for thread in range(threads)
        ]

    def _try_steps(self, n_steps: int) -> bool:
        n_bodies = self.bodies.shape[1]
        shared = self.shared._replace(n_bodies=n_bodies)
        self._clear_padding(shared.bodies[:, n_bodies : n_bodies + DOUBLES])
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

        return all(self.team.on_each_thread(run))
