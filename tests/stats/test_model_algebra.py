"""The filter behind the best model, against dense matrices built from each process's definition."""

import numpy as np
import pytest

from propellers.stats.best.data import Data, Shape
from propellers.stats.best.fitting import Design, Likelihood
from propellers.stats.best.smoothing import smooth
from propellers.stats.terms.flags import JUMP, OUTLIER
from propellers.stats.terms.processes import DampedWalk, PlainWalk, Process, Walk, WalkAndPlainWalk
from propellers.stats.terms.regressors import Kick, Sinusoid

RNG = np.random.default_rng(0)
COUNT, RATIO = 24, 3000.0
DATA = Data(
    time_s=np.cumsum(RNG.uniform(0.2, 2, COUNT)),
    measured=RNG.normal(0, 3, COUNT),
    error=RNG.uniform(0.5, 2, COUNT),
    instrument=RNG.integers(2, size=COUNT),
    frequencies=np.array([1.3, 4.1]),
)
SHAPE = Shape().plus(Sinusoid(2.2), Kick(0.61), (5, OUTLIER), (6, JUMP), (17, JUMP), (23, OUTLIER))
PROCESSES = [Process(), Walk(), PlainWalk(), WalkAndPlainWalk(0.1), DampedWalk(0.07)]
each_process = pytest.mark.parametrize("process", PROCESSES, ids=lambda each: type(each).__name__)


def covariance(process, time):
    """Of a process that began at time -1."""
    early, late = np.minimum.outer(time + 1, time + 1), np.maximum.outer(time + 1, time + 1)
    walk, tau = early**2 * (3 * late - early) / 6, process.timescale
    if isinstance(process, DampedWalk):
        decays = np.exp(-early / tau) + np.exp(-late / tau) - np.exp((early - late) / tau)
        return RATIO * tau**2 / 2 * (2 * early + tau * (decays - 1))
    by_kind = {Walk: walk, PlainWalk: early, WalkAndPlainWalk: walk + tau**2 * early}
    return RATIO * by_kind.get(type(process), 0 * early)


def curve_columns(time):
    phase = 2 * np.pi * 2.2 * time
    regular = [np.ones(len(time)), time, np.sin(phase), np.cos(phase), np.maximum(time - 0.61, 0)]
    return np.column_stack([*regular, time >= DATA.time[6], time >= DATA.time[17]])


COLUMNS = np.column_stack([curve_columns(DATA.time), np.eye(COUNT)[:, [5, 23]], DATA.instrument])


def dense_fit(process, columns=COLUMNS):
    """The coefficients, their errors at unit scatter, χ² and ln det."""
    total = covariance(process, DATA.time) + np.diag(DATA.variances)
    inverse = np.linalg.inv(total)
    normal = columns.T @ inverse @ columns
    coefficients = np.linalg.solve(normal, columns.T @ inverse @ DATA.value)
    left = DATA.value - columns @ coefficients
    log_determinant = np.linalg.slogdet(total)[1] + np.linalg.slogdet(normal)[1]
    errors = np.sqrt(np.diag(np.linalg.inv(normal)))
    return coefficients, errors, left @ inverse @ left, log_determinant


def model(process):
    return Likelihood(Design(DATA, SHAPE), process).at(np.log(RATIO))


@each_process
def test_likelihood_and_sizes(process):
    coefficients, errors, chi_square, log_determinant = dense_fit(process)
    count, fit = COUNT - COLUMNS.shape[1], model(process).regression()
    expected = log_determinant + count * np.log(chi_square / count)
    assert model(process).deviance == pytest.approx(expected, abs=1e-7)
    _, sizes, size_errors = fit.flag_sizes
    for ours, dense in [
        (sizes, coefficients[[7, 5, 6, 8]]),
        (size_errors / fit.scatter, errors[[7, 5, 6, 8]]),
        (fit.coefficients, coefficients[[1, 9, 2, 3, 4]]),
        (fit.coefficient_errors / fit.scatter, errors[[1, 9, 2, 3, 4]]),
    ]:
        np.testing.assert_allclose(ours, dense, rtol=1e-6)


@each_process
def test_each_statistic_is_the_gain_of_one_more_regressor(process):
    def gain(*more):
        return dense_fit(process)[2] - dense_fit(process, np.column_stack([COLUMNS, *more]))[2]

    fit, time = model(process).regression(), DATA.time
    statistics, leads = fit.shock_statistics(DATA.gaps)
    for k in (3, 10, 20):
        outlier, jump, kick = statistics[:, k] * fit.scatter**2
        assert (outlier, jump) == pytest.approx((gain(time == time[k]), gain(time >= time[k])))
        if not isinstance(process, DampedWalk):  # whose scan takes a kick to be damped too
            assert kick == pytest.approx(gain(np.maximum(time - time[k] + leads[k], 0)))
    phases = 2 * np.pi * np.outer(DATA.frequencies, time)
    expected = [gain(np.sin(each), np.cos(each)) for each in phases]
    np.testing.assert_allclose(fit.wave_gains(DATA.waves), expected, rtol=1e-5)


@each_process
@pytest.mark.parametrize("date", [-0.2, 0.03, 0.5, 0.98, 1.4])
def test_smoother_agrees_with_kriging(process, date):
    half_step, width = 1e-4, COLUMNS.shape[1]
    dates = np.array([date, date - half_step, date + half_step])
    whole = covariance(process, np.append(DATA.time, dates))
    seen = whole[:COUNT, :COUNT] + np.diag(DATA.variances)
    system = np.block([[seen, COLUMNS], [COLUMNS.T, np.zeros((width, width))]])
    wanted = np.array([[1, 0, 0], [0, -0.5 / half_step, 0.5 / half_step]])  # value and slope
    links = np.vstack([whole[:COUNT, COUNT:], curve_columns(dates).T, np.zeros((3, 3))]) @ wanted.T
    weights = np.linalg.solve(system, links)
    left = np.diag(wanted @ whole[COUNT:, COUNT:] @ wanted.T - weights.T @ links)

    fitted = model(process)
    means, widths = smooth(fitted.likelihood, fitted.log_ratio, np.array([2.0, date]))[..., 1]
    compared = slice(1 if "plain_walk" in process.names else 2)  # a plain walk has no slope
    np.testing.assert_allclose(means[compared], (DATA.value @ weights[:COUNT])[compared], rtol=1e-4)
    variances = (widths / fitted.regression().scatter) ** 2
    np.testing.assert_allclose(variances[compared], left[compared], rtol=3e-3)
