"""What every engine does."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

import numpy as np

from propellers.ring.physics.forces import add_moonlet_gravity
from propellers.ring.spec import RunParameters
from propellers.ring.state import Arrays, build_model
from propellers.ring.tallies import N_TALLIES, NOTHING_TALLIED, Tallied


class Engine(ABC):
    """Advances `bodies`, which it takes over. Between calls they may be edited or replaced."""

    # Raise this when the engine's bits change, by rounding or by a tested approximation, while
    # the model stays the same. Run files record it, and it outdates nothing.
    revision: ClassVar[int]

    def __init__(
        self,
        parameters: RunParameters,
        bodies: np.ndarray,
        step: int = 0,
        threads: int = 1,
        tallied: Tallied = NOTHING_TALLIED,
    ) -> None:
        self.parameters = parameters
        self.model = build_model(parameters)
        self.bodies = bodies
        self.step = step
        self.threads = threads
        self.tallied = tallied
        self.tallies = np.zeros(N_TALLIES)
        self.n_collisions = 0

    @property
    @abstractmethod
    def steps_per_call(self) -> int:
        """About a second's work, so that signals are answered in time."""

    @abstractmethod
    def advance(self, n_steps: int) -> None:
        """Take steps. The result does not depend on how they are split between calls."""

    def synchronised_bodies(self) -> np.ndarray:
        """The bodies to show: `bodies` may lack an impulse that the next `advance` will give."""
        return self.bodies

    def gravity_m_s2(self) -> np.ndarray:
        """The bodies' pull on each other now, as `[axis, body]`."""
        acceleration = np.zeros((3, self.bodies.shape[1]))
        add_moonlet_gravity(self.bodies, self.model, acceleration)
        return acceleration

    def details(self) -> dict[str, Any]:
        """What the run file should record of its method. Each name begins with `engine_`."""
        return {}

    def state(self) -> Arrays:
        """Everything that its further steps depend on. Random numbers follow from the step."""
        return {
            "bodies": self.bodies,
            "step": np.array(self.step),
            "n_collisions": np.array(self.n_collisions),
            "tallies": self.tallies,
        }

    def restore(self, state: Arrays) -> None:
        """Take back the rest of `state`, after being built from its bodies and step."""
        self.n_collisions = int(state["n_collisions"])
        self.tallies[:] = state["tallies"]
