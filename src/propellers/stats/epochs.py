"""A series' times and error bars in the units that every fit uses."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True, eq=False)
class Epochs:
    """Time runs from 0 to 1, and the median error bar is 1."""

    time_s: np.ndarray  # never decreasing
    error: np.ndarray  # only their proportions matter

    @cached_property
    def span_s(self) -> float:
        return float(self.time_s[-1] - self.time_s[0])

    @cached_property
    def time(self) -> np.ndarray:
        return self.scaled_time(self.time_s)

    def scaled_time(self, time_s: np.ndarray) -> np.ndarray:
        return (time_s - self.time_s[0]) / self.span_s

    @cached_property
    def gaps(self) -> np.ndarray:
        return np.diff(self.time_s, prepend=self.time_s[0]) / self.span_s

    @cached_property
    def typical_error(self) -> float:
        return float(np.median(self.error))

    @cached_property
    def variances(self) -> np.ndarray:
        return (self.error / self.typical_error) ** 2
