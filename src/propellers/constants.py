"""Physical constants and unit factors, in SI."""

import math

G = 6.67430e-11
SATURN_GM = 3.7931187e16
SATURN_RADIUS_M = 6.0268e7  # at the equator
SEMIMAJOR_AXIS_M = 1.3e8
DAY_S = 86400.0
YEAR_S = 365.25 * DAY_S
G_CM2 = 10.0  # kg/m² in one g/cm²
G_CM3 = 1000.0  # kg/m³ in one g/cm³


def orbital_frequency(semimajor_axis_m: float, central_gm_m3_s2: float = SATURN_GM) -> float:
    """Keplerian angular frequency, in 1/s."""
    return math.sqrt(central_gm_m3_s2 / semimajor_axis_m**3)
