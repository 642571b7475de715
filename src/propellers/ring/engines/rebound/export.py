"""What `Ring.to_rebound` gives: a simulation whose copies keep the ring's physics."""

import ctypes
import warnings
from typing import Any

import rebound

from propellers.ring.engines.rebound.engine import add_callbacks
from propellers.ring.spec import RunParameters


class RingSimulation(rebound.Simulation):
    """REBOUND's own copies and pickles lose the callbacks, and with them the gravity."""

    def copy(self) -> "RingSimulation":
        revive, arguments = self.__reduce__()
        return revive(*arguments)

    def __reduce__(self) -> tuple[Any, tuple]:
        _, (image,) = super().__reduce__()
        return _from_image, (image, self._ring_parameters)


def with_callbacks(plain: rebound.Simulation, parameters: RunParameters) -> RingSimulation:
    # REBOUND makes only its own class, so ours is a second view of the memory that `plain` owns.
    simulation = RingSimulation.from_address(ctypes.addressof(plain))
    vars(simulation).update(_owner=plain, _ring_parameters=parameters)
    add_callbacks(simulation, parameters)
    return simulation


def _from_image(image: bytes, parameters: RunParameters) -> RingSimulation:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*function pointers")
        return with_callbacks(rebound.Simulation(image), parameters)
