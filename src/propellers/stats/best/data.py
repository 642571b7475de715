"""A series in the units that the fits use, and the shapes of the models that are tried on it."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.special import chdtri

from propellers.series.model import remove_fitted_line
from propellers.stats import periodogram
from propellers.stats.epochs import Epochs
from propellers.stats.terms import flags
from propellers.stats.terms.processes import RATE_VARIANCE, Process
from propellers.stats.terms.regressors import Regressor

MOST_KICKS = 6  # more than a few are a walk with heavy tails
_FALSE_ALARMS = {"outlier": 0.015, "jump": 0.015, "kick": 0.005}
_FALSE_SINUSOIDS = 0.015
_PARABOLA_PENALTY = 5.0  # a little above a walk's, which can bend in the same way

Flag = tuple[int, int]  # the index of a point, and OUTLIER or JUMP


@dataclass(frozen=True)
class Shape:
    """Everything in a model but its random process."""

    regressors: tuple[Regressor, ...] = ()
    flags: frozenset[Flag] = frozenset()

    def __len__(self) -> int:
        return len(self.regressors) + len(self.flags)

    def count(self, name: str) -> int:
        return sum(each.name == name for each in self.regressors)

    def short_runs(self) -> list[range]:
        """The points between two jumps that follow each other closely."""
        jumps = sorted(index for index, kind in self.flags if kind == flags.JUMP)
        runs = (range(first, last) for first, last in pairwise(jumps))
        return [run for run in runs if len(run) <= flags.LONGEST_RUN]

    def plus(self, *terms: Regressor | Flag) -> "Shape":
        regressors = tuple(each for each in terms if isinstance(each, Regressor))
        new_flags = {each for each in terms if isinstance(each, tuple)}
        return Shape(self.regressors + regressors, self.flags | new_flags)

    def minus(self, *terms: Regressor | Flag) -> "Shape":
        gone = set(terms)
        regressors = tuple(each for each in self.regressors if each not in gone)
        return replace(self, regressors=regressors, flags=self.flags - gone)


@dataclass(frozen=True, eq=False)
class Data(Epochs):
    """The values at those epochs. The fits see them with a line taken out."""

    measured: np.ndarray
    instrument: np.ndarray  # from 0; each but the first has an offset
    frequencies: np.ndarray  # of the period search, in cycles over the span; empty for none
    has_error_bars: bool = True
    is_run_track: bool = False  # then it is a walk without errors, however large its kicks
    most_sinusoids: int = 3

    def __len__(self) -> int:
        return len(self.time_s)

    @cached_property
    def positive_gaps(self) -> np.ndarray:
        """In increasing order."""
        return np.sort(self.gaps[self.gaps > 0])

    @cached_property
    def usual_gap(self) -> float:
        return float(np.median(self.positive_gaps))

    @cached_property
    def value(self) -> np.ndarray:
        """In the series' unit. Every fit ignores a line, but a steep one would cost digits."""
        return remove_fitted_line(self.time_s, self.measured)

    @cached_property
    def least_chi_square(self) -> float:
        """What rounding alone leaves, so that an exact curve is not searched for suspects."""
        rounding = 1e-15 * np.abs(self.measured).max() + 1e-12 * np.ptp(self.value)
        return float(np.sum(rounding**2 / self.variances))

    @cached_property
    def fixed_columns(self) -> list[np.ndarray]:
        """The drift, then the instruments' offsets."""
        others = range(1, self.instrument.max() + 1)
        return [self.time, *((self.instrument == each).astype(float) for each in others)]

    @cached_property
    def waves(self) -> np.ndarray:
        return periodogram.waves(self.time, self.frequencies)

    @cached_property
    def thresholds(self) -> dict[str, float]:
        """The t² above which each kind of suspect is named. Every point is one trial."""
        return {
            name: self._short_series_factor * float(chdtri(1, chance / len(self)))
            for name, chance in _FALSE_ALARMS.items()
        }

    @property
    def _short_series_factor(self) -> float:
        """The thresholds hold for many points. A dozen or fewer are more easily overfitted."""
        return 1 + (4 / (len(self) - 2)) ** 2

    @cached_property
    def penalties(self) -> dict[str, float]:
        penalties = {
            name: _penalty_at(t_square, has_position=name == "kick")
            for name, t_square in self.thresholds.items()
        }
        if len(self.frequencies):
            gain = self._short_series_factor * _peak_threshold(self.frequencies, self.time)
            penalties["sinusoid"] = _penalty_at(gain, width=2, has_position=True)
        return penalties | {"parabola": _PARABOLA_PENALTY}

    def allows(self, shape: Shape) -> bool:
        """Whether a shape keeps within the limits, and leaves the errors half of the points."""
        unknowns = len(shape.flags) + sum(
            each.width + each.has_position for each in shape.regressors
        )
        return (
            unknowns <= (len(self) - 1 - len(self.fixed_columns)) / 2
            and len({index for index, _ in shape.flags}) == len(shape.flags)
            and len(shape.flags) <= flags.most(len(self))
            and shape.count("kick") <= MOST_KICKS
            and shape.count("sinusoid") <= self.most_sinusoids
            and shape.count("parabola") <= 1
        )


def filter_steps(process: Process, gaps: np.ndarray) -> np.ndarray:
    """The `steps` of the Kalman filter. The first gap must be zero."""
    steps = process.steps(gaps)
    steps[0, RATE_VARIANCE] = process.starting_rate_variance()
    return steps


def _peak_threshold(frequencies: np.ndarray, time: np.ndarray) -> float:
    """The drop in χ² from which the highest peak of a search over these frequencies is named.

    Noise lowers χ² by 2z at some frequency with a probability of at most (1 + W √z) exp(-z), where
    W is the range of frequencies times the epochs' effective span (Baluev 2008, MNRAS 385, 1279).
    """
    bandwidth = np.ptp(frequencies) * np.sqrt(4 * np.pi * np.var(time))
    z = 1.0
    for _ in range(5):
        z = np.log((1 + bandwidth * np.sqrt(z)) / _FALSE_SINUSOIDS)
    return float(2 * z)


def _penalty_at(t_square: float, width: int = 1, has_position: bool = False) -> float:
    """The penalty that lets in a term of `width` coefficients when it lowers χ² by `t_square`.

    The score already charges each coefficient 1 + ln t² for being tuned to the data, and a
    position ln t².
    """
    return float(t_square - width - (width + has_position) * np.log1p(t_square / width))
