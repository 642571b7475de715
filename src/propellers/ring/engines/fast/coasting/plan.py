"""Whether a run coasts, and how it splits the moonlet's force. Importing this compiles nothing."""

import math
from dataclasses import dataclass

from propellers.ring.engines.fast.coasting.sizes import MOST_STEPS
from propellers.ring.schedule import Schedule
from propellers.ring.spec import RunParameters
from propellers.ring.state import sphere_mass_kg

# Raise this with any change of the coasting engine's bits.
REVISION = 3

# In Hill radii, or in the moonlet's radii if those are longer. The far force is zero within the
# first, since its impulses would shake the pile, and it is the whole force beyond the second.
INNER_RADII, OUTER_RADII = 1.2, 3.0

_LEAST_STEPS = 8  # a shorter window saves less than it costs to open
# Impulses resonate with the vertical motion where it turns by π in a window.
_MOST_VERTICAL_TURN = 0.6
# A particle's pull jumps when it crosses an edge, which the impulses time only to a window. Where
# the edges are so near that the hub takes this much of the box's area, the window is halved.
_SMALL_BOX_HUB_SHARE = 0.05
_MOST_HUB_SHARE = 0.5


@dataclass(frozen=True)
class Split:
    """The far force acts once in `window_steps`, and rises from 0 to 1 between the two radii."""

    window_steps: int
    inner_radius_m: float
    outer_radius_m: float

    @classmethod
    def of(cls, parameters: RunParameters) -> "Split":
        scheduled = Schedule.of(parameters).steps_per_window
        most = MOST_STEPS
        if parameters.has_moonlet:
            turn_per_step = parameters.vertical_frequency_ratio / parameters.steps_per_omega
            most = min(most, max(1, int(_MOST_VERTICAL_TURN / turn_per_step)))
        if hub_share(parameters) > _SMALL_BOX_HUB_SHARE:
            most = min(most, math.ceil(scheduled / 2))
        reach = _moonlet_reach_m(parameters)
        # A scheduled window that is too long is cut into equal parts.
        window_steps = math.ceil(scheduled / math.ceil(scheduled / most))
        return cls(window_steps, INNER_RADII * reach, OUTER_RADII * reach)


def _moonlet_reach_m(parameters: RunParameters) -> float:
    return max(parameters.hill_radius_m, parameters.moonlet_radius_m)


def hub_share(parameters: RunParameters) -> float:
    """The part of the box's area in which the near force acts."""
    area = math.pi * (OUTER_RADII * _moonlet_reach_m(parameters)) ** 2
    return area / (parameters.box_x_m * parameters.box_y_m)


def coasts(parameters: RunParameters) -> bool:
    """Whether these parameters run on the coasting engine. No timing enters the choice."""
    if parameters.engine != "fast" or parameters.self_gravity:
        return False
    # The hub is sized by the moonlet's Hill sphere, which a heavier particle would outreach.
    largest_kg = sphere_mass_kg(parameters.r_max_m, parameters.bulk_density_kg_m3)
    if parameters.has_moonlet and largest_kg > parameters.moonlet_mass_kg:
        return False
    steps = min(Split.of(parameters).window_steps, Schedule.of(parameters).steps_per_sample)
    return steps >= _LEAST_STEPS and hub_share(parameters) <= _MOST_HUB_SHARE
