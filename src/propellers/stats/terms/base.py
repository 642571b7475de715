"""What the terms have in common."""

from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from scipy.special import chdtri

# The columns of a process's steps: what a gap does to the state (value, rate) at unit strength.
REACH, DECAY, VALUE_VARIANCE, COVARIANCE, RATE_VARIANCE = range(5)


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
class Regressor:
    """A term of known shape and unknown size, with perhaps a position: a frequency or a time."""

    name: ClassVar[str]
    width: ClassVar[int] = 1  # its number of columns
    has_position: ClassVar[bool] = False

    def columns(self, time: np.ndarray) -> list[np.ndarray]:
        raise NotImplementedError

    def sensitivity(self, time: np.ndarray, coefficients: np.ndarray) -> np.ndarray | None:
        """The derivative of the fitted term by its position, if it has one."""
        return None

    def moved(self, shift: float) -> Self:
        return self


def threshold(false_alarms: float, trials: float = 1) -> float:
    """The t² that the largest of so many Gaussian trials exceeds with at most this probability."""
    return float(chdtri(1, false_alarms / trials))


def penalty_at(t_square: float, width: int = 1, has_position: bool = False) -> float:
    """The penalty that lets in a term of `width` coefficients when it lowers χ² by `t_square`.

    The score already charges each coefficient 1 + ln t² for being tuned to the data, and a
    position ln t².
    """
    return float(t_square - width - (width + has_position) * np.log1p(t_square / width))
