"""A libration (Pan & Chiang 2010, arXiv:1009.1874; Seiler et al. 2019, ApJS 243, 31)."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from propellers.stats.terms.base import Regressor

MOST = 3
FALSE_ALARMS = 0.015


@dataclass(frozen=True)
class Sinusoid(Regressor):
    frequency: float  # cycles over the span

    name = "sinusoid"
    width = 2
    has_position = True

    def columns(self, time: np.ndarray) -> list[np.ndarray]:
        phase = 2 * np.pi * self.frequency * time
        return [np.sin(phase), np.cos(phase)]

    def sensitivity(self, time: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
        sine, cosine = self.columns(time)
        return 2 * np.pi * (time - 0.5) * (coefficients[0] * cosine - coefficients[1] * sine)

    def moved(self, shift: float) -> Self:
        return type(self)(self.frequency + shift)


def threshold(frequencies: np.ndarray, time: np.ndarray) -> float:
    """The drop in χ² from which the highest peak of a search over these frequencies is named.

    Noise lowers χ² by 2z at some frequency with a probability of at most (1 + W √z) exp(-z), where
    W is the range of frequencies times the epochs' effective span (Baluev 2008, MNRAS 385, 1279).
    """
    bandwidth = np.ptp(frequencies) * np.sqrt(4 * np.pi * np.var(time))
    z = 1.0
    for _ in range(5):
        z = np.log((1 + bandwidth * np.sqrt(z)) / FALSE_ALARMS)
    return float(2 * z)


@dataclass(frozen=True)
class FrequencyShift(Regressor):
    """A small change of a fitted sinusoid's frequency, through which bands allow for its error."""

    of: Sinusoid
    coefficients: tuple[float, float]

    name = "frequency_shift"

    def columns(self, time: np.ndarray) -> list[np.ndarray]:
        return [self.of.sensitivity(time, np.array(self.coefficients))]
