"""One large kick: the rate changes once, at a time that may lie anywhere in a gap."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from propellers.stats.terms.base import Regressor

MOST = 6  # more than a few are a walk with heavy tails
FALSE_ALARMS = 0.005


@dataclass(frozen=True)
class Kick(Regressor):
    time: float

    name = "kick"
    has_position = True

    def columns(self, time: np.ndarray) -> list[np.ndarray]:
        return [np.maximum(time - self.time, 0)]

    def sensitivity(self, time: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
        return -coefficients[0] * (time > self.time)

    def moved(self, shift: float) -> Self:
        return type(self)(self.time + shift)
