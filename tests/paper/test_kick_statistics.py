import numpy as np
import pytest
from scipy import signal, stats

from propellers.stats.kicks import kick_distribution
from propellers.stats.lags import lag_curve
from propellers.stats.powerlaw import fit_power_law


def correlated_kicks(rng, count, correlation):
    """An AR(1) process of unit variance."""
    noise = rng.normal(size=count + 50) * np.sqrt(1 - correlation**2)
    return signal.lfilter([1], [1, -correlation], noise)[50:]


def test_characteristic_kick_is_the_width_that_gives_a_slope_of_one():
    kicks = np.random.default_rng(1).standard_t(5, size=300) + 4
    width = kick_distribution(kicks, np.random.default_rng(0), 2).width_m
    gaussian = stats.norm(scale=width).ppf((np.arange(300) + 0.5) / 300)
    assert stats.linregress(gaussian, np.sort(kicks)).slope == pytest.approx(1)


def test_bootstrap_error_matches_the_scatter_of_correlated_runs():
    rng = np.random.default_rng(2)
    fits = [kick_distribution(2 * correlated_kicks(rng, 520, 0.5), rng, 100) for _ in range(200)]
    widths = [fit.width_m for fit in fits]
    assert np.mean(widths) == pytest.approx(2, rel=0.015)
    assert np.mean([fit.width_error_m for fit in fits]) == pytest.approx(np.std(widths), rel=0.15)
    assert np.mean([fit.lag1_correlation for fit in fits]) == pytest.approx(0.5, abs=0.02)


def test_long_lag_diffusivity_sees_correlation_and_knows_its_error():
    rng = np.random.default_rng(3)
    tracks = [np.cumsum(correlated_kicks(rng, 10_000, 0.2)) for _ in range(80)]
    found = [lag_curve([track], 2.0, [50]) for track in tracks]
    values = [each.diffusivity_m2_s[0] for each in found]
    assert np.mean(values) == pytest.approx((1 + 0.2) / (1 - 0.2) / 2.0, rel=0.04)
    error = np.mean([each.relative_error[0] for each in found]) * np.mean(values)
    assert error == pytest.approx(np.std(values), rel=0.25)


def test_power_law_agrees_with_linear_regression():
    x, y = np.array([2.5, 5, 10, 15, 35]), np.array([0.3, 0.4, 1.1, 2.0, 5.0])
    fit, line = fit_power_law(x, y, 0.05 * y), stats.linregress(np.log(x), np.log(y))
    assert fit.slope == pytest.approx(line.slope)
    assert fit.slope_scatter_error == pytest.approx(line.stderr)
    assert fit(np.array([1.0]))[0] == pytest.approx(np.exp(line.intercept))


def test_slope_error_matches_repeated_measurements():
    rng = np.random.default_rng(4)
    x = np.array([50.0, 100, 200, 400, 800])
    y = x**-0.7
    error = y * [0.02, 0.03, 0.08, 0.03, 0.05]
    slopes = [fit_power_law(x, rng.normal(y, error), error).slope for _ in range(2000)]
    assert fit_power_law(x, y, error).slope_error == pytest.approx(np.std(slopes), rel=0.05)
