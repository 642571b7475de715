"""The value itself takes random steps, as the phase of a clock or a pulsar does."""

from dataclasses import dataclass

import numpy as np

from propellers.stats.terms.base import VALUE_VARIANCE, Process
from propellers.stats.terms.walk import PENALTY, Walk


@dataclass(frozen=True)
class PlainWalk(Process):
    names = ("plain_walk",)

    def penalty(self, usual_gap: float) -> float:
        return PENALTY + 3.0  # where the data cannot choose, the paper's walk is named

    def steps(self, gaps: np.ndarray) -> np.ndarray:
        steps = super().steps(gaps)
        steps[:, VALUE_VARIANCE] = gaps
        return steps


@dataclass(frozen=True)
class WalkAndPlainWalk(Walk):
    """The plain walk is the larger over gaps shorter than about the `timescale`."""

    names = ("walk", "plain_walk")
    has_timescale = True

    def penalty(self, usual_gap: float) -> float:
        return PENALTY + 6.5

    def steps(self, gaps: np.ndarray) -> np.ndarray:
        steps = super().steps(gaps)
        steps[:, VALUE_VARIANCE] += self.timescale**2 * gaps
        return steps
