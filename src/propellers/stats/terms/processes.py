"""The random processes, each of which gives the Kalman filter its steps."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.special import chdtri

# The columns of a process's steps: what a gap does to the state (value, rate) at unit strength.
REACH, DECAY, VALUE_VARIANCE, COVARIANCE, RATE_VARIANCE = range(5)
PENALTY = float(chdtri(1, 0.05))  # so a walk is named just when its 95% interval leaves out zero
RESOLVED_IN_GAPS = 1.5


@dataclass(frozen=True)
class Process:
    """A random process. This base class is the one that does nothing."""

    timescale: float = 0.0  # in spans, for a process that has one

    names: ClassVar[tuple[str, ...]] = ()
    has_timescale: ClassVar[bool] = False

    def penalty(self, usual_gap: float) -> float:
        """The deviance that it must gain over errors alone."""
        return 0.0

    def steps(self, gaps: np.ndarray) -> np.ndarray:
        """One row for each gap, with the five columns above."""
        steps = np.zeros((len(gaps), 5))
        steps[:, REACH], steps[:, DECAY] = gaps, 1.0
        return steps

    def starting_rate_variance(self) -> float:
        """Any value will do for a free walk, since the drift is fitted."""
        return 0.0


@dataclass(frozen=True)
class Walk(Process):
    """The paper's hypothesis: the rate takes independent Gaussian kicks."""

    names: ClassVar[tuple[str, ...]] = ("walk",)

    def penalty(self, usual_gap: float) -> float:
        return PENALTY

    def steps(self, gaps: np.ndarray) -> np.ndarray:
        return np.column_stack([gaps, np.ones(len(gaps)), gaps**3 / 3, gaps**2 / 2, gaps])

    def starting_rate_variance(self) -> float:
        return 1.0


@dataclass(frozen=True)
class DampedWalk(Process):
    """Kicks, and a pull back to one radius (Tiscareno 2013, arXiv:1206.4942).

    The rate is a stationary Ornstein-Uhlenbeck process, whose damping time is the `timescale`.
    """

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


@dataclass(frozen=True)
class PlainWalk(Process):
    """The value itself takes random steps, as the phase of a clock or a pulsar does."""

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
