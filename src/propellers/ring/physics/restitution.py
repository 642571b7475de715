"""How elastic a bounce is. Importing this compiles nothing."""

BRIDGES_AT_1_CM_S, BRIDGES_EXPONENT = 0.32, -0.234


def bridges_restitution(speed_m_s: float) -> float:
    """The law for frosty ice of Bridges, Hatzes & Lin (1984).

    Every engine obeys an edit. If the result is no longer a power law with these two constants,
    `engine: fast` stops coasting, and runs as `stepwise`.
    """
    return min(1.0, BRIDGES_AT_1_CM_S * (100 * speed_m_s) ** BRIDGES_EXPONENT)
