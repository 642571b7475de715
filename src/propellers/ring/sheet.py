"""The shearing sheet as a `rebound.Simulation`: what the two engines have in common."""

import ctypes
from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import rebound

from propellers.constants import G
from propellers.io.atomic import atomic_path
from propellers.ring.model import MASS, VZ, build_model
from propellers.ring.spec import RunParameters

_WORDS_PER_PARTICLE = ctypes.sizeof(rebound.Particle) // 8
_LAST_WORD = rebound.Particle.r.offset // 8
STATE_ROWS = [*range(VZ + 1), MASS, MASS + 1]  # what is left without the accelerations


class Engine(ABC):
    """Advances the bodies of one `rebound.Simulation`.

    Between calls of `advance`, the whole state is `bodies` and `step`, and may be edited.
    """

    def __init__(self, parameters: RunParameters, bodies: np.ndarray, step: int = 0) -> None:
        self.parameters = parameters
        self.model = build_model(parameters)
        self.simulation = new_simulation(parameters, bodies, step)
        self.bodies = view_bodies(self.simulation)
        self.n_collisions = 0
        self.budget_m = np.zeros(4)  # see fast/budget.py
        self._failure: BaseException | None = None

    @property
    def step(self) -> int:
        return self.simulation.steps_done

    @property
    @abstractmethod
    def steps_per_call(self) -> int:
        """About a second's work, so that signals are answered in time."""

    def spare_bodies(self) -> np.ndarray:
        """Room for a copy of the bodies, until the next `advance`."""
        return np.empty((len(STATE_ROWS), self.simulation.N))

    def advance(self, n_steps: int) -> None:
        """Take steps. The result does not depend on how they are split between calls."""
        self.simulation.steps(n_steps)
        if self._failure is not None:
            raise self._failure

    def _guarded(self, callback: Callable[[], None]) -> Callable[..., None]:
        """An exception cannot pass through REBOUND's C code, so keep it for `advance`."""

        def guarded(*_: Any) -> None:
            try:
                callback()
            except BaseException as failure:
                self._failure = self._failure or failure

        return guarded


def new_simulation(parameters: RunParameters, bodies: np.ndarray, step: int) -> rebound.Simulation:
    """A simulation set to SEI, in which only the moonlet and the particles attract each other."""
    simulation = rebound.Simulation()
    simulation.integrator = "sei"
    simulation.G = G
    simulation.OMEGA = parameters.omega_per_s
    simulation.OMEGAZ = parameters.omega_per_s * parameters.vertical_frequency_ratio
    simulation.dt = parameters.timestep_s
    simulation.t = step * parameters.timestep_s
    simulation.steps_done = step
    simulation.N_active = 1
    simulation.testparticle_type = 1
    simulation.minimum_collision_velocity = parameters.contact_rate_per_step / simulation.dt
    add, pointer, blank = (
        rebound.clibrebound.reb_simulation_add,
        ctypes.byref(simulation),
        rebound.Particle(),
    )
    for _ in range(bodies.shape[1]):
        add(pointer, blank)
    view = view_bodies(simulation)
    for row in STATE_ROWS:
        view[row] = bodies[row]
    return simulation


def view_bodies(simulation: rebound.Simulation) -> np.ndarray:
    """REBOUND's own particles as `bodies[quantity, index]`, without a copy."""
    words = ctypes.cast(simulation._particles, ctypes.POINTER(ctypes.c_double))
    table = np.ctypeslib.as_array(words, (simulation.N, _WORDS_PER_PARTICLE))
    return table[:, : _LAST_WORD + 1].T


def set_shearing_box(simulation: rebound.Simulation, parameters: RunParameters) -> None:
    """Give REBOUND the box, as tall as it is wide. A box that squares do not tile is left out."""
    if parameters.root_boxes is not None:
        simulation.N_root_x, simulation.N_root_y = parameters.root_boxes
        simulation.N_root_z = simulation.N_root_x
        simulation.root_size = parameters.box_x_m / simulation.N_root_x
        simulation.boundary = "shear"


def save_snapshot(engine: Engine, path: Path) -> None:
    """Write the state as a file that plain REBOUND opens and can go on with."""
    simulation = new_simulation(engine.parameters, engine.bodies, engine.step)
    set_shearing_box(simulation, engine.parameters)
    # REBOUND does not report a failed write, so Python writes its bytes.
    _, (image,) = simulation.__reduce__()
    with atomic_path(path) as scratch:
        scratch.write_bytes(image)
