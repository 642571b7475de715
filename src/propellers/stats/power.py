"""How often each test rejects each kind of series, as the errors grow."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from propellers.series import synthetic
from propellers.series.model import PAPER_STEP_S
from propellers.stats import calibrated
from propellers.stats.comparison import many_p_values
from propellers.stats.paper import paper_test
from propellers.stats.periods import PeriodSearch, frequency_grid
from propellers.stats.shape import SIGNIFICANCE
from propellers.stats.walk import WalkModel

TESTS = ("paper", "calibrated", "walk_only", "sinusoid_only")
SIGNALS = ("gaussian_walk", "levy_flight", "sinusoid")
ERRORS_DEG = (1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1)
_FLIGHT_EXCURSION_DEG = 0.2  # about that of Blériot


@dataclass(frozen=True)
class PowerCurves:
    record_tag = "power_curves"

    errors_deg: np.ndarray
    tests: tuple[str, ...]
    signals: tuple[str, ...]
    rejected: np.ndarray  # the share at the 5% level, as test × signal × error
    n_series: int


def draw_signal(name: str, time_s: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Longitudes of about Blériot's size. A flight has no size of its own, so it is scaled."""
    value = getattr(synthetic, name)(time_s, rng)
    if name == "levy_flight":
        value *= _FLIGHT_EXCURSION_DEG / np.abs(synthetic.remove_endpoint_line(time_s, value)).max()
    return value


def power_curves(
    time_s: np.ndarray,
    errors_deg: Sequence[float] = ERRORS_DEG,
    n_series: int = 200,
    seed: int = 0,
) -> PowerCurves:
    """The tests' rejections of synthetic series with equal errors, at these binned epochs.

    The paper's test trims nothing. Each bootstrap pools a few draws from every series of a kind.
    """
    rng = np.random.default_rng(seed)
    model = WalkModel(time_s, np.ones(len(time_s)))
    search = PeriodSearch(model, frequency_grid(model))
    step_s = min(PAPER_STEP_S, np.diff(time_s).min())
    draws = -(-200 // n_series)
    rejected = np.empty((len(TESTS), len(SIGNALS), len(errors_deg)))
    for i, name in enumerate(SIGNALS):
        signals = np.array([draw_signal(name, time_s, rng) for _ in range(n_series)])
        for j, error in enumerate(errors_deg):
            values = rng.normal(signals, error)
            p_values = [
                [paper_test(time_s, value, step_s).p_value for value in values],
                _pooled_calibrated(model, values, rng, 4 * draws),
                *many_p_values(search, values, rng, draws, pooled=True),
            ]
            rejected[:, i, j] = np.mean(np.array(p_values) <= SIGNIFICANCE, axis=1)
    return PowerCurves(np.array(errors_deg), TESTS, SIGNALS, rejected, n_series)


def _pooled_calibrated(
    model: WalkModel, values: np.ndarray, rng: np.random.Generator, draws: int
) -> list[float]:
    log_ratios, residuals = calibrated.fit_and_whiten(model, model.detrend(values), has_errors=True)
    simulated = calibrated.null_statistics(model, np.repeat(log_ratios, draws), True, rng)
    return [calibrated.p_values(each, simulated)[2] for each in calibrated.statistics(residuals).T]
