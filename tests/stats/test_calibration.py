"""Small seeded versions of `propellers validate`. The bounds allow for their sampling error."""

import numpy as np
import pytest

from propellers.series import synthetic
from propellers.stats.power import power_curves
from propellers.stats.validation import CASES, COVERAGE, FALSE_ALARMS, MEASURES, validate_case


@pytest.fixture(scope="module")
def shares():
    return {case: validate_case(case, 50, seed=1) for case in CASES}


@pytest.mark.slow
@pytest.mark.parametrize("measure", [name for name in MEASURES if MEASURES[name][1]])
def test_false_alarms_and_coverage(shares, measure):
    rates = [shares[case][measure] for case in CASES if case.target(measure)]
    expected = {FALSE_ALARMS: 0.05, COVERAGE: 0.95}[MEASURES[measure][1]]
    assert np.mean(rates) == pytest.approx(expected, abs=3 * np.sqrt(0.0475 / (50 * len(rates))))


@pytest.mark.slow
def test_power(shares):
    for case in CASES:
        assert shares[case]["walk_only_sinusoid"] > 0.6
        if case.errors == "none":
            assert shares[case]["calibrated_flight"] > 0.85
            assert shares[case]["calibrated_sinusoid"] > 0.85
            assert shares[case]["sinusoid_only_walk"] > 0.85


def test_errors_break_the_papers_test_but_not_the_calibrated_one():
    time_s = synthetic.clustered_epochs(np.random.default_rng(0))
    curves = power_curves(time_s, errors_deg=(1e-8, 1e-3), n_series=100)
    paper, calibrated = curves.rejected[:2, curves.signals.index("gaussian_walk")]
    assert paper[0] < 0.13 and paper[1] > 0.9
    assert calibrated.max() < 0.13
