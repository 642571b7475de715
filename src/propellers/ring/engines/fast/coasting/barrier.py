"""A meeting point for threads inside compiled code, cheap enough for several uses a step."""

from typing import Any

import numpy as np
from numba import types

from propellers.ring.compiled import inlined, intrinsic

_sleep: Any = types.ExternalFunction("usleep", types.int32(types.uint32))
# A thread first spins for some tenths of a millisecond. One that sleeps through a short wait comes
# late to the next meeting, and sends the others to sleep too.
_SPINS_BEFORE_SLEEPING = 60_000
_SLEEP_US = 10


@intrinsic
def _atomic_add(_: Any, counter: Any, amount: Any) -> Any:
    """Add to counter[0], and return its value before."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = context.make_array(counter)(context, builder, arguments[0]).data
        return builder.atomic_rmw("add", address, arguments[1], "seq_cst")

    return types.int64(counter, types.int64), generate


@inlined
def wait_for_all(arrivals: np.ndarray, n_threads: int) -> None:
    """Return when every thread has got here. `arrivals[0]` only ever counts up."""
    if n_threads == 1:
        return
    complete = (_atomic_add(arrivals, 1) // n_threads + 1) * n_threads
    spins = 0
    while _atomic_add(arrivals, 0) < complete:
        spins += 1
        if spins > _SPINS_BEFORE_SLEEPING:
            _sleep(_SLEEP_US)
