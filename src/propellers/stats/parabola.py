"""A steady acceleration: the simplest thing that a walk or a long sinusoid can be mistaken for."""

from dataclasses import dataclass

import numpy as np

from propellers.stats.walk import WalkModel

_LEAST_SIGNIFICANCE = 3.0  # standard errors


@dataclass(frozen=True)
class Parabola:
    acceleration: float  # the second derivative, in unit/s²
    acceleration_error: float
    gain_over_walk: float  # 2 ln of the likelihood ratio; each model adds one parameter to a line


def rival_parabola(model: WalkModel, value: np.ndarray) -> Parabola | None:
    """The best parabola, if it is clearly curved and fits at least as well as the best walk."""
    row, no_walk = model.detrend(value), model.log_ratios[0]
    curve = model.time[None] ** 2 / 2
    (acceleration,), chi_square = model.regress(row, curve, no_walk)
    chi_square = max(chi_square, 1e-26 * np.ptp(row) ** 2)
    curve_weight, log_determinant = model.terms(curve, np.array([[no_walk]]))[:, 0, 0]
    error = np.sqrt(chi_square / (model.degrees_of_freedom - 1) / curve_weight)
    gain = model.fit(row)[1][0] - model.deviance(np.array([chi_square, log_determinant]))
    if gain < 0 or abs(acceleration) < _LEAST_SIGNIFICANCE * error:
        return None
    per_s2 = model.span_s**-2
    return Parabola(float(acceleration * per_s2), float(error * per_s2), float(gain))
