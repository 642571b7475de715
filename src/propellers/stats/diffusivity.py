"""Profile-likelihood intervals, as for the strength of a walk and of the errors."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, lambertw

Interval = tuple[float, float]

EXCESS_68, EXCESS_95 = chdtri(1, [1 - 0.6827, 1 - 0.95])


@dataclass(frozen=True)
class Estimate:
    """A lower limit of zero means that the data give only an upper limit."""

    best: float
    interval_68: Interval
    interval_95: Interval

    def scaled(self, factor: float, power: float = 1.0) -> "Estimate":
        """The estimate of factor × quantity^power."""
        limits = [self.best, *self.interval_68, *self.interval_95]
        best, low_68, high_68, low_95, high_95 = (float(factor * x**power) for x in limits)
        return Estimate(best, (low_68, high_68), (low_95, high_95))

    def as_upper_limit(self) -> "Estimate":
        return Estimate(self.best, (0.0, self.interval_68[1]), (0.0, self.interval_95[1]))


def profile(
    quantity: np.ndarray, excess: np.ndarray, degrees_of_freedom: int, widest: float = EXCESS_95
) -> Estimate:
    """The range of a variance over all ratios and scales whose deviance is near enough the least.

    The last entry is the best fit. Dividing the best scale of a ratio by u adds
    degrees_of_freedom × (u - 1 - ln u) to its deviance, which Lambert's W inverts.
    """
    intervals = []
    for allowed in (min(EXCESS_68, widest), widest):
        inside = excess < allowed - 1e-6
        argument = -np.exp(-1 - (allowed - excess[inside]) / degrees_of_freedom)
        low, high = (quantity[inside] / -lambertw(argument, branch).real for branch in (-1, 0))
        intervals.append((float(low.min()), float(high.max())))
    return Estimate(float(quantity[-1]), *intervals)
