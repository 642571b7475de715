"""The fast engine as a REBOUND integrator.

REBOUND asks for a particle's state only after `synchronize`. So `step` just moves the clock, and
`synchronize` takes all the steps that are due in one compiled call.
"""

import ctypes
import weakref
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any

import numba
import numpy as np
import rebound
from rebound.integrator import Integrator

from propellers.errors import UnphysicalRunError
from propellers.ring.edges import edge_scratch
from propellers.ring.engines.fast import workspace
from propellers.ring.engines.fast.step import take_steps
from propellers.ring.sheet import Engine
from propellers.ring.spec import RunParameters

INTEGRATOR_NAME = "propellers"
_MOST_ROOM = 64
_T, _DT = rebound.Simulation.t.offset // 8, rebound.Simulation.dt.offset // 8
_engines: "weakref.WeakValueDictionary[int, FastEngine]" = weakref.WeakValueDictionary()


class FastEngine(Engine):
    """The same model as the reference engine. Its bits do not depend on `threads` or `room`."""

    def __init__(
        self,
        parameters: RunParameters,
        bodies: np.ndarray,
        step: int = 0,
        threads: int = 1,
        room: float = 1.0,
    ) -> None:
        super().__init__(parameters, bodies, step)
        self.threads = threads
        self._step_reached = step
        self._scratch = edge_scratch(self.simulation.N, self.model)
        self._allocate(room)
        _register()
        _engines[ctypes.addressof(self.simulation)] = self
        self.simulation.integrator = INTEGRATOR_NAME

    @property
    def steps_per_call(self) -> int:
        return max(self.shared.steps_per_window, 200_000_000 // self.simulation.N)

    def spare_bodies(self) -> np.ndarray:
        return self.shared.bodies  # every call fills this working copy afresh

    def _allocate(self, room: float) -> None:
        n_bodies, threads = self.simulation.N, self.threads
        self._room = room
        self.shared = workspace.allocate_shared(
            self.parameters, self.model, n_bodies, threads, room
        )
        self._turns = workspace.allocate_turns(n_bodies, threads, room)
        self.listings = [
            workspace.allocate_pair_list(self.model, n_bodies, thread, threads, room)
            for thread in range(threads)
        ]

    def _catch_up(self) -> None:
        if self.step == self._step_reached:
            return
        while not self._try_steps(self.step - self._step_reached):
            if self._room >= _MOST_ROOM:
                raise UnphysicalRunError(
                    f"unphysical after step {self._step_reached}: so many particles crowd "
                    "together that their pairs cannot be listed"
                )
            self._allocate(2 * self._room)
        self._step_reached = self.step
        self.n_collisions += int(self.shared.counts[:, workspace.N_BOUNCES].sum())
        self.budget_m[:] = self.shared.budget_m

    def _try_steps(self, n_steps: int) -> bool:
        self.shared.counts[:] = 0
        self.shared.budget_m[:] = self.budget_m

        def run(thread: int) -> bool:
            return take_steps(
                self.bodies,
                self._step_reached,
                n_steps,
                thread,
                self.shared,
                self.listings[thread],
                self._turns,
                self._scratch,
                self.model,
            )

        if self.threads == 1:
            return run(0)
        with ThreadPoolExecutor(self.threads) as pool:
            return all(list(pool.map(run, range(self.threads))))


@cache
def _register() -> tuple[Any, Any]:
    """Tell REBOUND about the integrator, once. The cache keeps the two callbacks alive."""

    @numba.cfunc("void(CPointer(float64), voidptr)")
    def step(simulation: Any, _state: int) -> None:
        simulation[_T] += simulation[_DT]

    @ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p)
    def synchronize(address: int, _state: int) -> None:
        if (engine := _engines.get(address)) is not None:
            engine._guarded(engine._catch_up)()

    callbacks = Integrator(
        documentation=b"SEI with hard-sphere collisions from an exact pair list.",
        step=step.address,
        synchronize=ctypes.cast(synchronize, ctypes.c_void_p),
    )
    rebound.clibrebound.reb_integrator_register(callbacks, INTEGRATOR_NAME.encode())
    return step, synchronize
