"""A kick or a step, measured on several seeds, by runs that may differ in length."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import scipy


@dataclass(frozen=True)
class Pooled:
    """Errors are standard deviations. Those of one run are for a run as long as the first."""

    record_tag = "pooled"

    values: np.ndarray
    lengths: np.ndarray
    mean: float
    mean_error: float
    scatter: float  # of one run, between the seeds; NaN if there is only one
    own_error: float  # of one run, from the runs' own estimates
    run_error: float  # the larger of those two

    units: ClassVar = dict.fromkeys(
        ("values", "mean", "mean_error", "scatter", "own_error", "run_error"), "m"
    )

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
        lengths=np.array(lengths),
        mean=mean,
        mean_error=run_error / float(np.sqrt(weights.sum())),
        scatter=scatter,
        own_error=own_error,
        run_error=run_error,
    )


@dataclass(frozen=True)
class TypicalScatter:
    """One run's scatter between seeds, as a share of its mean, with a 95% interval."""

    record_tag = "typical_scatter"

    value: float
    low: float
    high: float
    own_error: float  # the same share, from the runs' own estimates


def typical_scatter(rows: Sequence[Pooled]) -> TypicalScatter | None:
    """Pool the rows' variances, since each alone rests on too few seeds."""
    rows = [row for row in rows if len(row.values) > 1]
    if not rows:
        return None
    counts = [len(row.values) - 1 for row in rows]
    shares = np.array([[row.scatter / row.mean, row.own_error / row.mean] for row in rows])
    scatter, own_error = np.sqrt(np.average(shares**2, axis=0, weights=counts))
    degrees_of_freedom = sum(counts)
    low, high = scatter * np.sqrt(
        degrees_of_freedom / scipy.special.chdtri(degrees_of_freedom, [0.025, 0.975])
    )
    return TypicalScatter(scatter, low, high, own_error)
