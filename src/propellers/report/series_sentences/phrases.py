"""Numbers, durations and lists, as the sentences about a series write them."""

import math
from collections.abc import Sequence

import numpy as np

from propellers.series.model import Series
from propellers.series.times import natural_unit
from propellers.stats.diffusivity import Interval

_HOUR_S = 3600.0
_TERMS = {
    "walk": "a walk",
    "damped_walk": "a damped walk",
    "plain_walk": "a plain walk",
    "parabola": "a parabola",
}
_SINUSOIDS = ("a sinusoid", "two sinusoids", "three sinusoids")


def opening(series: Series, n_bins: int, answer: str) -> str:
    """The first sentence: what was analysed, and the answer."""
    size = f"{len(series)} points in {n_bins} bins, over {duration(np.ptp(series.time_s))}"
    note = f" SYNTHETIC: {series.synthetic}." if series.synthetic else ""
    return f"{series.name or 'The series'} ({size}): {answer}{note}"


def narrowed_bins(series: Series, n_points_used: int | None) -> list[str]:
    if n_points_used in (None, len(series)):
        return []
    return [
        f"Only the {n_points_used} points nearest the middles of the bins were used. The series is"
        " so dense and precise that whole bins would smooth a walk."
    ]


def model_name(terms: Sequence[str]) -> str:
    names = [_TERMS[term] for term in terms if term != "sinusoid"]
    if count := terms.count("sinusoid"):
        names.insert(terms.index("sinusoid"), _SINUSOIDS[count - 1])
    return " plus ".join(names) or "noise about a straight line"


def value_unit(series: Series) -> str:
    return series.value_unit or "units"


def time_unit(series: Series) -> tuple[str, float]:
    """The name and the seconds of the unit in which this series' rates are given."""
    return natural_unit(np.ptp(series.time_s))


def with_powers(unit: str) -> str:
    return unit.replace("^2", "²").replace("^3", "³")


def estimate(best: float, interval_95: Interval, unit: str) -> str:
    if interval_95[0] == 0:
        return f"less than {interval_95[1]:.3g} {unit}".rstrip() + " (95%)"
    return f"{best:.3g} {unit}".rstrip() + f" (95%: {interval_95[0]:.3g} to {interval_95[1]:.3g})"


def with_error(value: float, error: float, sign: str = "") -> str:
    """With two digits of the error, and as many of the value as they deserve."""
    if 1e-4 < error < 1e4 and abs(value) < 1e7:
        digits = max(0, 1 - math.floor(math.log10(error)))
        return f"{value:{sign}.{digits}f} ± {error:.{digits}f}"
    digits = int(np.clip(2 + np.log10(abs(value) / error), 2, 7)) if value and error else 3
    return f"{value:{sign}.{digits}g} ± {error:.2g}"


def with_band(value: float, low: float, high: float, unit: str) -> str:
    """With as many digits as the band deserves, however far from zero it lies."""
    digits = max(0, 2 - math.floor(math.log10(max(high - low, 1e-15))))
    return f"{value:.{digits}f} {unit} (95%: {low:.{digits}f} to {high:.{digits}f})"


def p_value(p: float, draws: int) -> str:
    """The least p-value of a bootstrap is only a bound."""
    return f"p {'≤' if p < 1.5 / (draws + 1) else '='} {p:.2g}"


def duration(seconds: float, error_s: float | None = None) -> str:
    name, length = natural_unit(seconds)
    if name == "s" and seconds >= 2 * _HOUR_S:
        name, length = "h", _HOUR_S
    number = f"{seconds / length:.{6 if name == 's' else 3}g}"
    if error_s is not None:
        number = with_error(seconds / length, error_s / length)
    return f"{number} {'days' if name == 'day' else name}"
