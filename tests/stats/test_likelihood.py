"""The walk's filter and the searches, each against an independent computation."""

import mpmath
import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from statsmodels.tsa.statespace.mlemodel import MLEModel

from propellers.series import synthetic
from propellers.series.model import Series
from propellers.stats import periodogram
from propellers.stats.analysis import Analysis
from propellers.stats.parabola import rival_parabola
from propellers.stats.periods import PeriodSearch, frequency_grid
from propellers.stats.walk import WalkModel


def noisy_walk(seed, count=41):
    rng = np.random.default_rng(seed)
    time_s, error = synthetic.clustered_epochs(rng, count), rng.uniform(0.001, 0.004, count)
    return WalkModel(time_s, error), rng.normal(synthetic.gaussian_walk(time_s, rng), error)


def terms_at(model, value, ratio):
    return model.terms(value[None], np.log([[ratio]]))[:, 0, 0]


def dense_covariance(time, variances, ratio):
    early, late = np.minimum.outer(time, time), np.maximum.outer(time, time)
    return ratio * early**2 * (3 * late - early) / 6 + np.diag(variances)


def local_linear_trend(time, variances, value, ratio):
    ahead, one = np.diff(time, append=time[-1] + 1), np.ones(len(time))
    model = MLEModel(value, k_states=2, initialization="diffuse")
    model["design"] = [[1.0, 0.0]]
    model["obs_cov"] = variances[None, None]
    model["transition"] = np.array([[one, ahead], [0 * one, one]])
    model["selection"] = np.eye(2)
    model["state_cov"] = ratio * np.array([[ahead**3 / 3, ahead**2 / 2], [ahead**2 / 2, ahead]])
    return model.ssm


@pytest.mark.parametrize("ratio", [1e-9, 1e3, 1e9, 1e18])
def test_likelihood_agrees_with_dense_mpmath(ratio):
    model, value = noisy_walk(1)
    with mpmath.workdps(60):
        time = np.cumsum([mpmath.mpf(gap) for gap in model.gaps.tolist()])
        covariance = mpmath.matrix(dense_covariance(time, model.variances, ratio).tolist())
        line, y = mpmath.matrix([[1, t] for t in time]), mpmath.matrix(value.tolist())
        inverse = covariance**-1
        normal = line.T * inverse * line
        left = y - line * normal**-1 * line.T * inverse * y
        chi_square = (left.T * inverse * left)[0]
        # The filter conditions on the first two points, which differs by their gap alone.
        log_determinant = mpmath.log(mpmath.det(covariance) * mpmath.det(normal) / time[1] ** 2)
    terms = terms_at(model, value, ratio)
    assert terms[0] == pytest.approx(float(chi_square), rel=1e-9, abs=0)
    assert terms[1] == pytest.approx(float(log_determinant), abs=1e-9)


def test_likelihood_agrees_with_statsmodels():
    rng = np.random.default_rng(2)
    gaps, variances, value = rng.uniform(0.2, 2, (3, 300))
    model = WalkModel(np.cumsum(gaps), np.sqrt(variances))
    gaps, time = 300 * model.gaps, 300 * model.time
    theirs = local_linear_trend(time, model.variances, value, 0.7).loglike()
    ours = sum(terms_at(model, value, 0.7 * 300**3))
    constant = len(value) * np.log(2 * np.pi) + 2 * np.log(gaps[1])
    assert -(ours + constant) / 2 == pytest.approx(theirs, rel=1e-12)


def test_simulated_series_have_the_dense_covariance():
    model, _ = noisy_walk(4, count=9)
    series = model.simulate(np.full(40_000, np.log(500.0)), np.random.default_rng(4))
    expected = dense_covariance(model.time, model.variances, 500.0)
    scale = np.sqrt(np.outer(np.diag(expected), np.diag(expected)))
    assert np.abs((np.cov(series.T) - expected) / scale).max() < 0.03


@pytest.mark.parametrize("count", [41, 3000])
def test_interval_ends_are_where_the_profile_has_dropped_enough(count):
    model, value = noisy_walk(5, count)
    series = Series(model.time_s, value, model.error, is_longitude=False)
    walk = Analysis(series, sinusoids=False).walk_alone()

    def profile(q):
        def deviance(log_scale):
            chi_square, log_determinant = terms_at(
                model, value, q * model.span_s**3 / np.exp(log_scale)
            )
            return chi_square / np.exp(log_scale) + log_determinant + (count - 2) * log_scale

        return minimize_scalar(deviance, bounds=(-16, -8), options={"xatol": 1e-8}).fun

    least = profile(walk.diffusivity)
    for interval, drop in ((walk.interval_68, 1.0), (walk.interval_95, 3.841)):
        assert [profile(end) - least for end in interval] == pytest.approx([drop] * 2, abs=0.02)


def test_the_waves_agree_with_numpys():
    time, frequencies = np.linspace(0, 1, 501), np.linspace(0.5, 333, 40)
    phases = 2 * np.pi * np.outer(time, frequencies)
    expected = np.stack([np.sin(phases), np.cos(phases)], axis=1)
    np.testing.assert_allclose(periodogram.waves(time, frequencies), expected, rtol=0, atol=1e-12)


def test_a_long_series_needs_only_the_periodogram_at_its_own_ratio():
    model, _ = noisy_walk(8, count=300)
    rows = model.detrend(model.simulate(np.full(40, 9.0), np.random.default_rng(8)))
    search = PeriodSearch(model, frequency_grid(model))
    loss = search.fit(rows, scan=False)[2].deviance - search.fit(rows)[2].deviance
    assert np.mean(np.abs(loss) < 0.05) > 0.8 and loss.mean() < 0.2


def test_period_search_is_as_good_as_brute_force():
    model, value = noisy_walk(6)
    value = model.detrend(value + 0.02 * np.sin(2 * np.pi * 5.3 * model.time))
    search = PeriodSearch(model, frequency_grid(model))
    _, sinusoid, both = search.fit(value)

    def deviance(log_ratio, frequency):
        covariance = dense_covariance(model.time, model.variances, np.exp(log_ratio))
        factor = np.linalg.cholesky(covariance)
        columns = np.vstack([value, np.ones(41), model.time, search.waves(frequency)]).T
        white = np.linalg.solve(factor, columns)
        chi_square = np.linalg.lstsq(white[:, 1:], white[:, 0])[1][0]
        normal = np.linalg.det(white[:, 1:3].T @ white[:, 1:3]) / model.gaps[1] ** 2
        return 2 * np.log(np.diag(factor)).sum() + np.log(normal) + 39 * np.log(chi_square)

    for fits in (sinusoid, both):
        assert deviance(fits.log_ratio[0], fits.frequency[0]) == pytest.approx(fits.deviance[0])
    frequencies = np.linspace(*search.frequencies[[0, -1]], 300)
    assert sinusoid.deviance[0] <= min(deviance(model.log_ratios[0], f) for f in frequencies) + 0.01
    assert both.deviance[0] <= min(deviance(r, f) for r in range(6, 16) for f in frequencies) + 0.05


def test_parabola_agrees_with_polyfit_and_spares_a_walk():
    model, walk = noisy_walk(7)
    value = np.random.default_rng(7).normal(0.3 * model.time**2, model.error)
    coefficients, covariance = np.polyfit(model.time_s, value, 2, w=1 / model.error, cov=True)
    parabola = rival_parabola(model, value)
    assert parabola.acceleration / (2 * coefficients[0]) == pytest.approx(1, rel=1e-4)
    assert parabola.acceleration_error / (2 * covariance[0, 0] ** 0.5) == pytest.approx(1, rel=1e-3)
    assert rival_parabola(model, walk) is None
