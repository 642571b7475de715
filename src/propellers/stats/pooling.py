"""One quantity measured on several seeds, by runs that may differ in length."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Pooled:
    """Errors are standard deviations. Those of one run are for a run as long as the first."""

    values: np.ndarray
    errors: np.ndarray  # as each run estimates its own
    lengths: np.ndarray
    mean: float
    mean_error: float
    scatter: float  # of one run, between the seeds; NaN if there is only one
    own_error: float  # of one run, from the runs' own estimates
    run_error: float  # the larger of those two

    @property
    def repeat_error(self) -> float:
        """How far one more run would fall from the mean."""
        return float(np.hypot(self.run_error, self.mean_error))


def pool(values: Sequence[float], errors: Sequence[float], lengths: Sequence[int]) -> Pooled:
    """Weight each run by its length, since its variance falls as one over that.

    A few seeds can agree by chance, and a run's own estimate misses whatever stays fixed during
    it. Each can only be trusted as a lower limit, so the larger counts.
    """
    weights = np.array(lengths) / lengths[0]
    mean = float(np.average(values, weights=weights))
    own_error = float(np.sqrt(np.mean(weights * np.square(errors))))
    scatter = np.nan
    if len(values) > 1:
        scatter = float(np.sqrt(weights @ (np.array(values) - mean) ** 2 / (len(values) - 1)))
    run_error = float(np.fmax(scatter, own_error))
    return Pooled(
        values=np.array(values),
        errors=np.array(errors),
        lengths=np.array(lengths),
        mean=mean,
        mean_error=run_error / float(np.sqrt(weights.sum())),
        scatter=scatter,
        own_error=own_error,
        run_error=run_error,
    )
