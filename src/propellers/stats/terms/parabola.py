"""Steady migration, or a steady change of period."""

from dataclasses import dataclass

import numpy as np

from propellers.stats.terms.base import Regressor

PENALTY = 5.0  # a little above a walk's, which can bend in the same way


@dataclass(frozen=True)
class SteadyAcceleration(Regressor):
    """Its coefficient is the second derivative."""

    name = "parabola"

    def columns(self, time: np.ndarray) -> list[np.ndarray]:
        return [time * (time - 1) / 2]  # zero at both ends, so that the drift stays the mean rate
