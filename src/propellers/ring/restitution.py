"""How much of the impact speed a collision gives back, for both engines."""

from propellers.compiled import inlined
from propellers.ring.model import BRIDGES


@inlined
def coefficient_of_restitution(speed_m_s: float, setting: float) -> float:
    """The constant `setting`, or the law for frosty ice of Bridges, Hatzes & Lin (1984)."""
    if setting != BRIDGES:
        return setting
    return min(1.0, 0.32 * (100 * speed_m_s) ** -0.234)
