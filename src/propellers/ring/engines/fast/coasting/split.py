"""The moonlet's force, split into a near part and a far part (Tuckerman, Berne & Martyna 1992)."""

from typing import Any

from propellers.ring.compiled import inlined_subkernel
from propellers.ring.engines.fast.coasting.layout import Plan
from propellers.ring.physics.arithmetic import dot, fma, larger, smaller, sqrt
from propellers.ring.physics.forces import gravity


@inlined_subkernel
def split_gravity(state: Any, moonlet: Any, plan: Plan) -> tuple[Any, Any, Any]:
    """The vector r from the moonlet to a body, and the near and far parts of G/|r|³."""
    r, strength = gravity(state, moonlet)
    distance = sqrt(dot(r, r))
    across = (distance - plan.inner_radius) * (1 / (plan.outer_radius - plan.inner_radius))
    u = smaller(larger(across, 0.0), 1.0)
    far_share = u * u * u * fma(u, fma(u, 6.0, -15.0), 10.0)  # the quintic smoothstep
    return r, (1.0 - far_share) * strength, far_share * strength
