"""How often `fit` names each kind of series rightly, and how often its intervals hold the truth.

The walks are made kick by kick, not by the model's own equations. Each series has epochs, error
bars and sizes of its own.
"""

from dataclasses import dataclass

import numpy as np

from propellers.constants import YEAR_S
from propellers.series import synthetic
from propellers.series.model import PAPER_STEP_S, Series
from propellers.stats.analysis import Analysis
from propellers.stats.validation import ERRORS_DEG, KICKS_M, shares
from propellers.stats.walk import Progress

_SIZES = (8.0, 100.0)  # of what is added, in error bars, spread evenly in the logarithm
_DAMPING_IN_GAPS = (1.0, 4.0)
_LONG_SERIES = (120, 12 * YEAR_S)
_MOST_FALSE, _LEAST_COVERAGE = 0.08, 0.90


@dataclass(frozen=True)
class Kind:
    name: str
    terms: tuple[str, ...]
    suspects: tuple[str, ...] = ()

    def target(self, measure: str) -> tuple[float, float] | None:
        if self.name == "walk" and measure in ("false_suspect", "extra_term"):
            return 0.0, _MOST_FALSE
        if "walk" in self.terms and measure == "covered":
            return _LEAST_COVERAGE, 1.0
        return None


KINDS = (
    Kind("walk", ("walk",)),
    Kind("walk + outlier", ("walk",), ("outlier",)),
    Kind("walk + jump", ("walk",), ("jump",)),
    Kind("walk + sinusoid", ("walk", "sinusoid")),
    Kind("noise", ()),
    Kind("one kick", (), ("kick",)),
    Kind("sinusoid", ("sinusoid",)),
    Kind("two sinusoids", ("sinusoid", "sinusoid")),
    Kind("parabola", ("parabola",)),
    Kind("plain walk", ("plain_walk",)),
    Kind("damped walk", ("damped_walk",)),
)


def validate_kind(
    kind: Kind, n_series: int, seed: int, progress: Progress | None = None
) -> dict[str, float]:
    """The share of `n_series` series for which each outcome of `_trial` came true."""
    rng = np.random.default_rng([seed, 100 + KINDS.index(kind)])
    return shares((_trial(kind, _epochs(each, rng), rng) for each in range(n_series)), progress)


def _epochs(number: int, rng: np.random.Generator) -> np.ndarray:
    """In turn: like Blériot's, as many but even, and a longer series at random times."""
    if number % 3 == 0:
        return synthetic.clustered_epochs(rng)
    if number % 3 == 1:
        return np.linspace(0, synthetic.BLERIOT_SPAN_S, synthetic.BLERIOT_BINS)
    count, span_s = _LONG_SERIES
    return np.sort(rng.uniform(0, span_s, count))


def _trial(kind: Kind, epochs_s: np.ndarray, rng: np.random.Generator) -> dict[str, bool]:
    error = rng.uniform(*ERRORS_DEG) * 2 ** rng.uniform(-1, 1, len(epochs_s))
    time_s, kick_m = np.append(epochs_s, epochs_s[-1] + YEAR_S), rng.uniform(*KICKS_M)
    if "damped_walk" in kind.terms:  # as large as the plain walk, or errors would hide it
        steps_in_gap = np.mean(np.diff(epochs_s)) / PAPER_STEP_S
        per_metre = synthetic.longitude_step_deg() * steps_in_gap**1.5
        kick_m = abs(_size(rng)) / 4 * np.median(error) / per_metre
    truth = rng.normal() + rng.normal() * time_s / time_s[-1]
    for term in (*kind.terms, *kind.suspects):
        if term != "outlier":
            truth += _signal(term, time_s, float(np.median(error)), kick_m, rng)
    value = rng.normal(truth[:-1], error)
    if "outlier" in kind.suspects:
        wrong = rng.integers(len(value))
        value[wrong] += _size(rng) * error[wrong]

    analysis = Analysis(Series(epochs_s, value, error, omega_per_s=1 / PAPER_STEP_S))
    best, ahead = analysis.best, analysis.forecast(time_s[-1:])
    suspects = tuple(each.kind for each in analysis.suspects)
    has_walk = not {"walk", "damped_walk"}.isdisjoint(kind.terms)
    diffusivity = kick_m**2 / PAPER_STEP_S if has_walk else 0.0
    return {
        "named": (best.terms, suspects) == (kind.terms, kind.suspects),
        "false_suspect": _has_more(suspects, kind.suspects),
        "extra_term": _has_more(best.terms, kind.terms),
        "no_fit": not best.fits,
        "covered": best.interval_95[0] <= diffusivity <= best.interval_95[1],
        "forecast": best.fits and bool(ahead.value_low[0] <= truth[-1] <= ahead.value_high[0]),
    }


def _signal(
    term: str, time_s: np.ndarray, error: float, kick_m: float, rng: np.random.Generator
) -> np.ndarray:
    """One term at the epochs, and last at the forecast's date."""
    span_s, size = time_s[-2] - time_s[0], _size(rng) * error
    time, gap_s = (time_s - time_s[0]) / span_s, span_s / (len(time_s) - 2)
    moment = rng.uniform(time[3], time[-5])
    match term:
        case "walk":
            return synthetic.gaussian_walk(time_s, rng, kick_m)
        case "damped_walk":
            return synthetic.damped_walk(
                time_s, rng, kick_m, gap_s * rng.uniform(*_DAMPING_IN_GAPS)
            )
        case "plain_walk":  # whose steps over a mean gap are a quarter of the size
            steps = rng.normal(0, np.sqrt(np.diff(time_s, prepend=time_s[0]) / gap_s))
            return size / 4 * np.cumsum(steps)
        case "sinusoid":
            period_s = np.exp(rng.uniform(np.log(3 * gap_s), np.log(span_s / 2)))
            return synthetic.sinusoid(time_s, rng, size, period_s)
        case "parabola":  # whose middle lies the size away from the line through its ends
            return 4 * size * time**2
        case "jump":
            return size * (time > moment)
        case "kick":  # likewise, for the point of the kick
            return size * np.maximum(time - moment, 0) / (moment * (1 - moment))
    raise ValueError(term)


def _size(rng: np.random.Generator) -> float:
    return float(rng.choice([-1, 1]) * np.exp(rng.uniform(*np.log(_SIZES))))


def _has_more(found: tuple[str, ...], true: tuple[str, ...]) -> bool:
    return any(found.count(name) > true.count(name) for name in found)
