"""Running sums that an engine keeps for the observers, of what happens between two looks.

Keeping them changes no bit of the track.
"""

from typing import NamedTuple

# Places in `Engine.tallies`. The first four are changes of the moonlet's semimajor axis, in m.
IMPACTS, PILE, HORSESHOE, PASSING = range(4)
# Momentum along y that was passed outwards, times the radial distance it went, in kg m²/s.
COLLISIONAL_TRANSPORT, GRAVITATIONAL_TRANSPORT = 4, 5
DISSIPATED_ENERGY = 6  # in J
N_TALLIES = 7


class Tallied(NamedTuple):
    """Which of the sums to keep, since they cost time."""

    kicks: bool = False
    transport: bool = False


NOTHING_TALLIED = Tallied()
