"""The public functions: what must not change their answers, and what they must find."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import propellers
from propellers.constants import SEMIMAJOR_AXIS_M, YEAR_S, orbital_frequency
from propellers.series import synthetic

RNG = np.random.default_rng(0)
TIME = synthetic.clustered_epochs(RNG)
ERROR = RNG.uniform(0.001, 0.003, len(TIME))
VALUE = RNG.normal(synthetic.gaussian_walk(TIME, RNG), ERROR)
DATES = np.array([1.0, 5.0]) * YEAR_S


@pytest.fixture(scope="module", params=[ERROR, None], ids=["errors", "no errors"])
def reference(request):
    arrays = TIME, VALUE, request.param
    forecast = propellers.forecast(*arrays, at_s=DATES)
    return request.param, propellers.diagonalize(*arrays), propellers.fit(*arrays), forecast


@settings(max_examples=6, deadline=None, derandomize=True, database=None)
@given(
    offset=st.floats(-1e3, 1e3),
    drift=st.floats(-1e-6, 1e-6),
    origin=st.floats(-3e11, 3e11),
    time_unit=st.sampled_from([1e-3, 1.0, 86400.0]),
    unit=st.sampled_from([1e-12, 1.0, 3600.0, 1e9]),
    order=st.permutations(range(len(TIME))),
)
def test_invariance(reference, offset, drift, origin, time_unit, unit, order):
    error, test, fit, forecast = reference
    arrays = (
        ((TIME + origin) * time_unit)[order],
        ((VALUE + offset + drift * TIME) * unit)[order],
        None if error is None else (error * unit)[order],
    )
    moved = propellers.diagonalize(*arrays)
    np.testing.assert_allclose(moved.residuals, test.residuals, atol=1e-4)
    assert moved.p_value == pytest.approx(test.p_value, abs=0.003)

    moved = propellers.fit(*arrays)
    np.testing.assert_allclose(
        np.array([moved.diffusivity, *moved.interval_95]) * time_unit**3 / unit**2,
        [fit.diffusivity, *fit.interval_95],
        rtol=1e-4,
    )
    assert moved.p_walk_only == pytest.approx(fit.p_walk_only, abs=0.005)
    assert moved.p_sinusoid_only == pytest.approx(fit.p_sinusoid_only, abs=0.005)

    moved = propellers.forecast(*arrays, at_s=(DATES + origin) * time_unit)
    np.testing.assert_allclose(
        moved.value_high / unit - offset - drift * DATES, forecast.value_high, atol=1e-5
    )


def test_longitudes_give_the_kick_and_the_semimajor_axis():
    rng, omega = np.random.default_rng(1), orbital_frequency(SEMIMAJOR_AXIS_M)
    delta_a_m = np.cumsum(rng.normal(0, 0.7, 60_000))
    longitude = np.degrees(-1.5 / SEMIMAJOR_AXIS_M * np.cumsum(delta_a_m))
    time_s = np.arange(0, 60_000, 20) / omega
    arrays = time_s, rng.normal(longitude[::20], 2e-5), 1e-5
    fit = propellers.fit(*arrays, longitude=True)
    assert fit.kick_m == pytest.approx(0.7, rel=0.06)
    assert fit.diffusivity == pytest.approx(fit.kick_m**2 * omega)
    assert fit.error_inflation == pytest.approx(2, rel=0.15)
    assert fit.p_walk_only is None  # beyond the period search's limit
    track = propellers.forecast(*arrays, longitude=True, at_s=time_s[::10])
    inside = (track.delta_a_m_low < delta_a_m[::200]) & (delta_a_m[::200] < track.delta_a_m_high)
    assert 0.9 < inside.mean() < 0.99


def test_a_libration_is_found_and_told_from_a_walk():
    rng = np.random.default_rng(2)
    fit = propellers.fit(TIME, rng.normal(synthetic.sinusoid(TIME, rng), ERROR), ERROR)
    assert fit.p_walk_only < 0.01 and fit.p_sinusoid_only > 0.05
    assert fit.comparison.period_s == pytest.approx(3.68 * YEAR_S, rel=0.03)
    assert fit.comparison.amplitude == pytest.approx(0.11, rel=0.05)
    assert propellers.fit(TIME, VALUE, ERROR).p_sinusoid_only < 0.01


def test_noise_alone_gives_an_upper_limit():
    noise = np.random.default_rng(3).normal(0, ERROR)
    fit = propellers.fit(TIME, noise, ERROR, compare=False)
    assert fit.interval_95[0] == 0 and fit.diffusivity < fit.interval_95[1]


def test_without_error_bars_discrete_steps_pass_and_noise_does_not():
    steps, time = np.random.default_rng(4).standard_normal((30, 200)), np.arange(200)
    walks = [propellers.diagonalize(time, each.cumsum().cumsum()).verdict for each in steps]
    assert walks.count("rejected") <= 4
    assert propellers.diagonalize(time, steps[0]).verdict == "rejected"


def test_missing_values_are_counted():
    value = np.ma.masked_array(np.where(TIME == 0, np.nan, VALUE), mask=TIME[5] == TIME)
    with pytest.warns(UserWarning, match="left out 2 points"):
        assert propellers.fit(TIME, value, compare=False).n_points == len(TIME) - 2


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        ((TIME[:7], VALUE[:7]), "at least 8"),
        ((TIME, VALUE[1:]), "differ in length"),
        ((TIME, VALUE, 0.0), "not positive"),
        ((TIME, VALUE + np.inf), "infinite"),
        ((TIME, 0 * VALUE), "constant"),
        ((TIME, 3 * TIME + 1), "straight line"),
        (([], []), "no complete point"),
    ],
)
def test_refusals(arrays, message):
    with pytest.raises(propellers.InputError, match=message):
        propellers.diagonalize(*arrays)


def test_importing_the_package_loads_no_heavy_library():
    code = "import sys, propellers; assert not {'numpy', 'astropy'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
