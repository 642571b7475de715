import mpmath
import numpy as np
import pytest
from paper_covariance import walk_covariance
from scipy.stats import shapiro

from propellers.errors import InputError
from propellers.series import synthetic
from propellers.series.model import PAPER_STEP_S
from propellers.stats.paper import diagonalized_residuals, paper_test
from propellers.stats.shape import shapiro_wilk


def residuals_to_60_digits(time_s, value):
    """The paper's recipe, word for word."""
    with mpmath.workdps(60):
        steps = [1 + (mpmath.mpf(t) - time_s[0]) / PAPER_STEP_S for t in time_s.tolist()]
        covariance = mpmath.matrix(walk_covariance(np.array(steps, dtype=object)).tolist())
        variances, basis = mpmath.eigsy(covariance)
        projected = basis.T * mpmath.matrix(value.tolist())
        scaled = [x / mpmath.sqrt(z) for x, z in zip(projected, variances, strict=True)]
        return np.array([float(x) for x in basis * mpmath.matrix(scaled)])


@pytest.mark.parametrize("count", [41, pytest.param(100, marks=pytest.mark.slow)])
def test_residuals_agree_with_mpmath(count):
    rng = np.random.default_rng(count)
    time_s = 2.1e11 + synthetic.clustered_epochs(rng, count)
    value = synthetic.gaussian_walk(time_s, rng)
    exact = residuals_to_60_digits(time_s, value)
    test = paper_test(time_s, value, PAPER_STEP_S)
    assert np.abs(test.residuals - exact / np.sqrt(np.mean(exact**2))).max() < 1e-8
    assert test.c_hat == pytest.approx(np.sqrt(np.mean(exact**2)), rel=1e-8)


def test_covariance_formula_is_its_defining_sum():
    steps = np.array([1, 2, 3, 7, 20, 311])
    sums = [[sum((n - j) * (m - j) for j in range(min(n, m))) for m in steps] for n in steps]
    np.testing.assert_allclose(walk_covariance(steps), sums, rtol=1e-14)


@pytest.mark.parametrize("size", [5, 6, 11, 41, 1000])
def test_shapiro_wilk_agrees_with_scipy(size):
    samples = np.random.default_rng(size).standard_t(4, (3, size))
    np.testing.assert_allclose(shapiro_wilk(samples), shapiro(samples, axis=1)[0], atol=1e-6)


def test_walks_give_unit_residuals_and_flights_are_rejected():
    rng = np.random.default_rng(1)
    time_s = synthetic.clustered_epochs(rng)
    walks = [synthetic.gaussian_walk(time_s, rng) for _ in range(400)]
    residuals = [diagonalized_residuals(time_s, walk, PAPER_STEP_S) for walk in walks]
    assert np.std(residuals) == pytest.approx(synthetic.longitude_step_deg(), rel=0.03)
    for drop in (0, 4):
        p_values = np.array([paper_test(time_s, w, PAPER_STEP_S, drop).p_value for w in walks])
        assert 0.02 < np.mean(p_values <= 0.05) < 0.085
    flight = synthetic.levy_flight(time_s, rng)
    assert paper_test(time_s, flight, PAPER_STEP_S, drop=3).verdict == "rejected"


def test_trimming_leaves_the_largest_out_of_c_hat():
    rng = np.random.default_rng(2)
    time_s = synthetic.clustered_epochs(rng)
    test = paper_test(time_s, synthetic.gaussian_walk(time_s, rng), PAPER_STEP_S, drop=4)
    assert np.sum(~test.kept) == 4
    assert np.abs(test.residuals[~test.kept]).min() > np.abs(test.residuals[test.kept]).max()
    assert np.mean(test.residuals[test.kept] ** 2) == pytest.approx(1)
    assert test.c_hat < test.c_hat_untrimmed


@pytest.mark.parametrize(
    ("count", "drop", "message"), [(4, 0, "at least 5"), (8, 4, "at least 9"), (2001, 0, "2000")]
)
def test_sizes_out_of_range_are_refused(count, drop, message):
    with pytest.raises(InputError, match=message):
        paper_test(np.arange(count), np.arange(count) ** 2.0, 1.0, drop)
