"""A model's outliers, jumps and kicks, with their rows and in the series' units."""

from dataclasses import dataclass

import numpy as np

from propellers.stats.best.bins import Bins
from propellers.stats.best.fitting import FittedModel
from propellers.stats.best.smoothing import smooth
from propellers.stats.orbit import Orbit
from propellers.stats.terms.flags import NAMES, ORDINARY
from propellers.stats.terms.regressors import Kick


@dataclass(frozen=True)
class Suspect:
    """A point or a moment that the best model treats apart."""

    record_tag = "suspect"

    kind: str  # outlier, jump or kick
    time_s: float  # a jump or a kick is dated at the first row after it
    size: float  # signed, in the series' unit; per second for a kick
    lines: tuple[int, ...]
    size_error: float
    at_end: bool  # of the series, where an outlier cannot be told from a jump or a kick
    delta_a_m: float | None  # for a kick to longitudes: the change of semimajor axis

    @property
    def units(self) -> dict[str, str]:
        return dict.fromkeys(("size", "size_error"), "unit/s" if self.kind == "kick" else "unit")


def find_suspects(model: FittedModel, bins: Bins, orbit: Orbit | None) -> tuple[Suspect, ...]:
    """In time order."""
    data, flags, fit = model.data, model.design.flags, model.regression()
    first, last = np.flatnonzero(flags == ORDINARY)[[0, -1]]
    found = []

    def add(kind: str, index: int, size: float, error: float, at_end: bool = False) -> None:
        delta_a_m = float(-size * orbit.metres_per_rate) if orbit and kind == "kick" else None
        time_s, lines = float(data.time_s[index]), bins.lines(index)
        found.append(Suspect(kind, time_s, float(size), lines, float(error), at_end, delta_a_m))

    # The filter holds wrong rows at the very start as jumps after them.
    start = max(index for index in range(first) if NAMES[flags[index]] == "jump")
    at, sizes, errors = fit.flag_sizes
    if start:
        curve, curve_error = smooth(model.likelihood, model.log_ratio, data.time[:start])[:, 0]
        offsets = np.append(0, fit.coefficients[1 : len(data.fixed_columns)])
        misses = data.value[:start] - offsets[data.instrument[:start]] - curve
        for index in range(start):
            error = np.hypot(curve_error[index], fit.scatter * np.sqrt(data.variances[index]))
            add("outlier", index, misses[index], error, at_end=True)
    for index, size, error in zip(at.tolist(), sizes, errors, strict=True):
        if index > start:
            add(NAMES[flags[index]], index, size, error, at_end=bool(index > last))
    for each, own in model.design.regressor_columns():
        if isinstance(each, Kick):
            size, error = fit.coefficients[own.start], fit.coefficient_errors[own.start]
            index = int(np.searchsorted(data.time, each.time, side="right"))
            add("kick", index, size / data.span_s, error / data.span_s)
    return tuple(sorted(found, key=lambda each: each.time_s))
