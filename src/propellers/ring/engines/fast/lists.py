"""What the fast engines share: lists that grow when they overflow, and threads."""

from abc import abstractmethod
from collections.abc import Callable

import numpy as np

from propellers.errors import UnphysicalRunError
from propellers.ring.engines.base import Engine
from propellers.ring.engines.fast.team import Team
from propellers.ring.spec import RunParameters
from propellers.ring.state import Y
from propellers.ring.tallies import NOTHING_TALLIED, Tallied

PARTICLE_STEPS_PER_CALL = 200_000_000

_GREATEST_CAPACITY = 64
_SPARE_BODIES = 1.2  # an open box's number of bodies varies


class EngineWithLists(Engine):
    """Its bits depend neither on `threads` nor on `capacity`, which scales its lists."""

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
        self.team = Team(threads)
        self._make_room(capacity)

    @abstractmethod
    def _allocate(self, most_bodies: int, capacity: float) -> None:
        """Replace all working memory."""

    def _make_room(self, capacity: float) -> None:
        most = self.bodies.shape[1]
        if self.parameters.azimuthal_edge == "inflow":
            most = int(_SPARE_BODIES * most)
        self._capacity, self._most_bodies = capacity, most
        self._allocate(most, capacity)

    def _fit_to_bodies(self) -> None:
        if self.bodies.shape[1] > self._most_bodies:
            self._make_room(self._capacity)

    def _repeat_until_lists_fit(self, attempt: Callable[[], bool]) -> None:
        """`attempt` returns False, and leaves the bodies as they were, if a list was too short."""
        self._fit_to_bodies()
        while not attempt():
            if self._capacity >= _GREATEST_CAPACITY:
                raise UnphysicalRunError(
                    f"unphysical after step {self.step}: so many particles crowd "
                    "together that their pairs cannot be listed"
                )
            self._make_room(2 * self._capacity)

    def _clear_padding(self, padding: np.ndarray) -> None:
        """Fill `padding[quantity, index]` with massless bodies far away."""
        padding[:] = 0.0
        padding[Y] = 1e3 * self.model.box_y
