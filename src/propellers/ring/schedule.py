"""The steps at which a run takes its samples, and the shorter windows between them."""

import math
from dataclasses import dataclass

from propellers.ring.spec import RunParameters

WINDOW_PER_OMEGA = 0.15


@dataclass(frozen=True)
class Schedule:
    """Sample 0 is at step 0. Windows are counted from a sample, and the last ends on the next."""

    steps_per_sample: float
    steps_per_window: int

    @classmethod
    def of(cls, parameters: RunParameters) -> "Schedule":
        return cls(
            parameters.steps_per_omega * parameters.sample_interval_per_omega,
            max(1, round(WINDOW_PER_OMEGA * parameters.steps_per_omega)),
        )

    def sample_step(self, number: int) -> int:
        return round(number * self.steps_per_sample)

    def last_sample(self, step: int) -> int:
        """The number of the latest sample at or before `step`."""
        number = math.floor(step / self.steps_per_sample) + 1
        return number if self.sample_step(number) <= step else number - 1

    def is_sample(self, step: int) -> bool:
        return self.sample_step(self.last_sample(step)) == step

    def next_sample_step(self, step: int) -> int:
        return self.sample_step(self.last_sample(step) + 1)

    def window_around(self, step: int) -> tuple[int, int]:
        """The first and last step of the window that goes on from `step`."""
        start = step - (step - self.sample_step(self.last_sample(step))) % self.steps_per_window
        return start, min(start + self.steps_per_window, self.next_sample_step(step))
