"""Errors from several seeds, and diffusivities against the lag, on tracks whose truth is known."""

import numpy as np
import pytest
import statsmodels.api as sm

from propellers.stats.lags import lag_curve, longest_lag
from propellers.stats.pooling import pool


def test_pooling_is_weighted_least_squares():
    values, lengths = [1.0, 1.3, 0.8, 1.1], [500, 500, 150, 1000]
    fit = sm.WLS(values, np.ones(4), weights=np.array(lengths) / 500).fit()
    pooled = pool(values, [0.01] * 4, lengths)
    assert pooled.mean == pytest.approx(fit.params[0])
    assert pooled.mean_error == pytest.approx(fit.bse[0])
    assert pooled.run_error == pytest.approx(np.sqrt(fit.scale))


@pytest.mark.parametrize("values", [[1.0], [1.0, 1.001]])
def test_seeds_that_agree_by_chance_keep_their_own_error(values):
    pooled = pool(values, [0.05] * len(values), [500] * len(values))
    assert pooled.run_error == pytest.approx(0.05)


def test_the_lag_intervals_cover_a_walks_diffusivity():
    rng = np.random.default_rng(1)
    covered = []
    for _ in range(400):
        tracks = list(np.cumsum(rng.normal(0, 3, (2, 1000)), axis=1))
        curve = lag_curve(tracks, 2.0, [1, 10, 100, longest_lag(tracks)])
        covered.append((curve.low_m2_s < 4.5) & (curve.high_m2_s > 4.5))
    assert np.all(np.mean(covered, axis=0) > 0.92)
    assert np.all(np.mean(covered, axis=0)[:3] < 0.98)


def test_correlated_kicks_give_the_closed_form():
    noise = np.random.default_rng(2).normal(size=200_001)
    lags = np.array([1, 2, 10, 50])
    curve = lag_curve([np.cumsum(noise[1:] + 0.5 * noise[:-1])], 1.0, lags)
    expected = 1.25 + (lags - 1) / lags
    np.testing.assert_array_less(
        abs(curve.diffusivity_m2_s / expected - 1), 3 * curve.relative_error
    )
