"""The terms of known shape, each of which gives columns to regress on."""

from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np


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


@dataclass(frozen=True)
class Sinusoid(Regressor):
    """A libration (Pan & Chiang 2010, arXiv:1009.1874; Seiler et al. 2019, ApJS 243, 31)."""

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


@dataclass(frozen=True)
class FrequencyShift(Regressor):
    """A small change of a fitted sinusoid's frequency, through which bands allow for its error."""

    of: Sinusoid
    coefficients: tuple[float, float]

    name = "frequency_shift"

    def columns(self, time: np.ndarray) -> list[np.ndarray]:
        return [self.of.sensitivity(time, np.array(self.coefficients))]


@dataclass(frozen=True)
class SteadyAcceleration(Regressor):
    """Steady migration, or a steady change of period. Its coefficient is the second derivative."""

    name = "parabola"

    def columns(self, time: np.ndarray) -> list[np.ndarray]:
        return [time * (time - 1) / 2]  # zero at both ends, so that the drift stays the mean rate


@dataclass(frozen=True)
class Kick(Regressor):
    """One large kick: the rate changes once, at a time that may lie anywhere in a gap."""

    time: float

    name = "kick"
    has_position = True

    def columns(self, time: np.ndarray) -> list[np.ndarray]:
        return [np.maximum(time - self.time, 0)]

    def sensitivity(self, time: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
        return -coefficients[0] * (time > self.time)

    def moved(self, shift: float) -> Self:
        return type(self)(self.time + shift)
