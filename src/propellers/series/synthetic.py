"""Made-up series: epochs, walks, flights, sinusoids, errors, and the stand-in for Blériot."""

import numpy as np
import scipy  # loads scipy.signal, which is slow, only when it is used

from propellers.constants import DAY_S, SEMIMAJOR_AXIS_M, YEAR_S
from propellers.errors import InputError
from propellers.series.model import PAPER_STEP_S, Series
from propellers.theory import degrees_per_metre_second

# The shape of Blériot's series, which is all that the paper gives of it.
BLERIOT_POINTS = 89
BLERIOT_BINS = 41
BLERIOT_SPAN_S = 4.2 * YEAR_S

_EPOCHS_PER_CLUSTER = 3
_WIDEST_GAP_IN_CLUSTER_S = 10 * DAY_S
_IMAGE_INTERVAL_S = 200.0
_LEAST_FLIGHT_KICK_M = 1e-9
_MAX_KICKS = 50_000_000


def clustered_epochs(rng: np.random.Generator, n_epochs: int = BLERIOT_BINS) -> np.ndarray:
    """Times from zero, as a spacecraft gives them: hours or days apart, then months of nothing."""
    narrowest, span_s = 1.2 * PAPER_STEP_S, BLERIOT_SPAN_S
    widest = max(narrowest, min(_WIDEST_GAP_IN_CLUSTER_S, span_s / n_epochs))
    gaps = np.exp(rng.uniform(np.log(narrowest), np.log(widest), n_epochs - 1))
    breaks = rng.choice(len(gaps), max(1, n_epochs // _EPOCHS_PER_CLUSTER), replace=False)
    gaps[breaks] += (span_s - gaps.sum()) * rng.dirichlet(np.ones(len(breaks)))
    return np.concatenate([[0.0], np.cumsum(gaps)])


def longitude_step_deg(kick_m: float = 1.0, step_s: float = PAPER_STEP_S) -> float:
    """The paper's c = 3Ω δt δa / 2a: the longitude that one kick adds in every later step."""
    return degrees_per_metre_second(SEMIMAJOR_AXIS_M, 1 / PAPER_STEP_S) * step_s * kick_m


def gaussian_walk(
    time_s: np.ndarray, rng: np.random.Generator, kick_m: float = 1.0, step_s: float = PAPER_STEP_S
) -> np.ndarray:
    """Longitudes in degrees, from rest, of a moonlet given a Gaussian kick every `step_s`."""
    kicks = rng.standard_normal(_count_kicks(time_s, step_s))
    return -longitude_step_deg(kick_m, step_s) * _sum_twice(kicks, time_s, step_s)


def damped_walk(
    time_s: np.ndarray, rng: np.random.Generator, kick_m: float, damping_time_s: float
) -> np.ndarray:
    """As `gaussian_walk`, but the semimajor axis relaxes to its first value."""
    kicks = rng.standard_normal(_count_kicks(time_s, PAPER_STEP_S))
    delta_a = scipy.signal.lfilter([1], [1, -np.exp(-PAPER_STEP_S / damping_time_s)], kicks)
    changes = np.diff(delta_a, prepend=0)
    return -longitude_step_deg(kick_m) * _sum_twice(changes, time_s, PAPER_STEP_S)


def levy_flight(
    time_s: np.ndarray, rng: np.random.Generator, step_s: float = PAPER_STEP_S
) -> np.ndarray:
    """As `gaussian_walk`, but a kick exceeds |δa| with a probability ∝ |δa|^(-0.4)."""
    count = _count_kicks(time_s, step_s)
    kicks = (1 + rng.pareto(0.4, count)) * rng.choice([-1.0, 1.0], count)
    return -longitude_step_deg(_LEAST_FLIGHT_KICK_M, step_s) * _sum_twice(kicks, time_s, step_s)


def sinusoid(
    time_s: np.ndarray,
    rng: np.random.Generator,
    amplitude: float = 0.11,
    period_s: float = 3.68 * YEAR_S,
) -> np.ndarray:
    """A libration of random phase. The defaults are about what Blériot's would have to be."""
    return amplitude * np.sin(2 * np.pi * (time_s / period_s + rng.uniform()))


def remove_endpoint_line(time_s: np.ndarray, value: np.ndarray) -> np.ndarray:
    """The series as the paper displays it, with its first and last points at zero."""
    return value - np.interp(time_s, time_s[[0, -1]], value[[0, -1]])


def add_relative_errors(
    time_s: np.ndarray, value: np.ndarray, rng: np.random.Generator, fraction: float, floor: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Noisy values and their σ, which is a fraction of each value as the paper displays it.

    With a `floor`, no σ is below the typical one: no real error bar is zero.
    """
    displayed = np.abs(remove_endpoint_line(time_s, value))
    error = fraction * np.maximum(displayed, np.median(displayed) if floor else 0)
    return rng.normal(value, error), error


def bleriot_stand_in(seed: int) -> Series:
    """A synthetic walk with the shape of Blériot's series. It holds none of its measurements."""
    rng = np.random.default_rng(seed)
    epochs = clustered_epochs(rng)
    shares = np.full(BLERIOT_BINS, 1 / BLERIOT_BINS)
    images = 1 + rng.multinomial(BLERIOT_POINTS - BLERIOT_BINS, shares)
    offsets = [_IMAGE_INTERVAL_S * (np.arange(count) - (count - 1) / 2) for count in images]
    time_s = np.repeat(epochs, images) + np.concatenate(offsets)
    time_s -= time_s[0]
    value, error = add_relative_errors(time_s, gaussian_walk(time_s, rng), rng, 0.02, floor=True)
    return Series(
        time_s,
        value,
        error,
        time_unit="year",
        name="stand-in for Blériot",
        synthetic=f"a made-up Gaussian walk of 1 m kicks (seed {seed}), not Blériot's longitudes",
    )


def _count_kicks(time_s: np.ndarray, step_s: float) -> int:
    count = int(np.ptp(time_s) / step_s) + 2
    if count > _MAX_KICKS:
        raise InputError(f"a walk of {count:.2g} steps exceeds the limit of {_MAX_KICKS:.0e}")
    return count


def _sum_twice(kicks: np.ndarray, time_s: np.ndarray, step_s: float) -> np.ndarray:
    """Σ (n - j) ξ_j at n = 1 + (t - t₁)/δt. Between kicks the longitude drifts uniformly."""
    steps = (time_s - time_s.min()) / step_s
    whole = steps.astype(int)
    rate = np.cumsum(kicks)
    return np.cumsum(rate)[whole] + (steps - whole) * rate[whole + 1]
