"""The paper's hypothesis: the rate takes independent Gaussian kicks, and the value follows it."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from propellers.stats.terms.base import Process, threshold

PENALTY = threshold(0.05)  # so a walk is named just when its 95% interval leaves out zero


@dataclass(frozen=True)
class Walk(Process):
    names: ClassVar[tuple[str, ...]] = ("walk",)

    def penalty(self, usual_gap: float) -> float:
        return PENALTY

    def steps(self, gaps: np.ndarray) -> np.ndarray:
        return np.column_stack([gaps, np.ones(len(gaps)), gaps**3 / 3, gaps**2 / 2, gaps])

    def starting_rate_variance(self) -> float:
        return 1.0
