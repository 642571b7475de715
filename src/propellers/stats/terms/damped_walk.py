"""Kicks, and a pull back to one radius (Tiscareno 2013, arXiv:1206.4942).

The rate is a stationary Ornstein-Uhlenbeck process, whose damping time is the `timescale`.
"""

from dataclasses import dataclass

import numpy as np

from propellers.stats.terms.base import Process
from propellers.stats.terms.walk import PENALTY

RESOLVED_IN_GAPS = 1.5


@dataclass(frozen=True)
class DampedWalk(Process):
    names = ("damped_walk",)
    has_timescale = True

    def penalty(self, usual_gap: float) -> float:
        """Damping within a gap or so leaves a plain walk, which a little smoothing imitates."""
        return PENALTY + (6.0 if self.timescale > RESOLVED_IN_GAPS * usual_gap else 12.0)

    def steps(self, gaps: np.ndarray) -> np.ndarray:
        x = gaps / self.timescale
        once, twice = -np.expm1(-x), -np.expm1(-2 * x)
        # For a short gap the closed form is the difference of nearly equal numbers.
        growth = np.where(x < 1e-3, x**3 * (1 / 3 - x / 4), x - 2 * once + twice / 2)
        reach = self.timescale * once
        return np.column_stack(
            [
                reach,
                np.exp(-x),
                self.timescale**3 * growth,
                reach**2 / 2,
                self.timescale * twice / 2,
            ]
        )

    def starting_rate_variance(self) -> float:
        return self.timescale / 2
