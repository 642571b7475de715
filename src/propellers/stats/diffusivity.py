"""The strength of the walk and of the errors, with profile-likelihood intervals."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, lambertw

from propellers.stats.walk import WalkModel

Interval = tuple[float, float]

EXCESS_68, EXCESS_95 = chdtri(1, [1 - 0.6827, 1 - 0.95])
_PROFILE_POINTS = 300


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


def fit_walk(model: WalkModel, value: np.ndarray) -> tuple[Estimate, Estimate]:
    """By restricted likelihood: the rate's diffusivity in unit²/s³, and the typical error."""
    row = model.detrend(value)
    (best,), _ = model.fit(row)
    log_ratios = np.append(model.plausible_log_ratios(row, EXCESS_95, _PROFILE_POINTS), best)
    terms = model.terms(row, log_ratios[None])[:, 0]
    deviance, variance = model.deviance(terms), terms[0] / model.degrees_of_freedom
    excess = np.maximum(deviance - deviance[-1], 0)
    # The ends of the model's grid stand for no walk at all, and for no errors at all.
    no_walk, no_errors = np.abs(log_ratios - model.log_ratios[[0, -1], None]) < 1e-9
    walk = profile(variance * np.exp(log_ratios) * ~no_walk, excess, model.degrees_of_freedom)
    errors = profile(variance * ~no_errors, excess, model.degrees_of_freedom)
    return walk.scaled(model.span_s**-3), errors.scaled(1.0, 0.5)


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
