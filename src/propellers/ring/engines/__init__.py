"""The engines, which advance the bodies of a ring."""

from typing import TYPE_CHECKING

from propellers.ring.engines.fast.coasting.plan import Intervals, coasts
from propellers.ring.spec import RunParameters

__all__ = ["Intervals", "coasts", "engine_kind"]

if TYPE_CHECKING:
    from propellers.ring.engines.base import Engine


def engine_kind(parameters: RunParameters) -> "type[Engine]":
    """Only the engine that is asked for is imported, since each takes a while to load."""
    if parameters.engine == "rebound":
        from propellers.ring.engines.rebound.engine import ReboundEngine

        return ReboundEngine
    if coasts(parameters) and parameters.self_gravity:
        from propellers.ring.engines.fast.self_gravity.coasting import CoastingSelfGravityEngine

        return CoastingSelfGravityEngine
    if coasts(parameters):
        from propellers.ring.engines.fast.coasting.engine import CoastingEngine

        return CoastingEngine
    if parameters.self_gravity:
        from propellers.ring.engines.fast.self_gravity.stepwise import StepwiseSelfGravityEngine

        return StepwiseSelfGravityEngine
    from propellers.ring.engines.fast.stepwise.engine import StepwiseEngine

    return StepwiseEngine
