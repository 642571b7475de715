import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from paper_covariance import walk_covariance

from propellers.constants import YEAR_S
from propellers.series import synthetic
from propellers.series.binning import bin_means, bin_series, default_step_s
from propellers.series.model import PAPER_STEP_S, Series


def test_a_bin_holds_the_means_and_the_error_of_the_mean():
    binned = bin_series(Series([0, 4, 12, 30], [1, 2, 5, 7], [3, 4, 1, 2]), 10)
    assert binned.time_s.tolist() == [2, 12, 30]  # a gap of exactly one step stays
    assert binned.value.tolist() == [1.5, 5, 7]
    assert binned.error.tolist() == [2.5, 1, 2]


def test_rounding_in_julian_dates_merges_nothing():
    time_s = (2455000 + np.arange(200) * PAPER_STEP_S / 86400) * 86400
    assert len(bin_series(Series(time_s, np.arange(200)), PAPER_STEP_S)) == 200


def test_other_series_merge_only_repeated_times():
    series = Series([0, 0, 3, 8], [1, 2, 3, 4], is_longitude=False)
    assert default_step_s(series) == 3
    assert bin_series(series, 3).value.tolist() == [1.5, 3, 4]


@settings(derandomize=True, database=None, deadline=None)
@given(st.lists(st.floats(0, 100), min_size=1, max_size=60))
def test_bins_are_a_step_apart_and_keep_a_drift(times):
    binned = bin_series(Series(times, 3 * np.array(times)), 5)
    assert np.all(np.diff(binned.time_s) > 5 - 1e-6)
    np.testing.assert_allclose(binned.value, 3 * binned.time_s, atol=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_stand_in_has_the_published_shape_and_says_what_it_is(seed):
    series = synthetic.bleriot_stand_in(seed)
    assert (len(series), len(bin_series(series, PAPER_STEP_S))) == (89, 41)
    assert np.ptp(series.time_s) == pytest.approx(4.2 * YEAR_S, rel=1e-4)
    assert series.error.min() > 0 and "not Blériot" in series.synthetic
    assert np.array_equal(series.value, synthetic.bleriot_stand_in(seed).value)


def test_gaussian_walk_has_the_papers_covariance():
    rng, steps = np.random.default_rng(0), np.array([1, 2, 5, 40])
    walks = np.array([synthetic.gaussian_walk(steps * PAPER_STEP_S, rng, 2.0) for _ in range(8000)])
    c_deg = np.degrees(1.5 * 2.0 / 1.3e8)
    expected = walk_covariance(steps)
    scale = np.sqrt(np.outer(np.diag(expected), np.diag(expected)))
    assert np.abs((np.cov(walks.T) / c_deg**2 - expected) / scale).max() < 0.06


def test_levy_kicks_follow_their_power_law():
    rng, time_s = np.random.default_rng(0), np.zeros(1)
    kicks = np.array([synthetic.levy_flight(time_s, rng)[0] / 1e-9 for _ in range(4000)])
    sizes = np.abs(kicks) / synthetic.longitude_step_deg()
    assert [np.mean(sizes > x) for x in (1, 10, 1000)] == pytest.approx(
        [1, 10**-0.4, 1000**-0.4], abs=0.025
    )


def test_weighted_bins_follow_the_better_point():
    series = Series([0, 5, 30], [1, 6, 7], [1, 2, 1])
    first_bin = np.array(bin_means(series, np.array([0, 0, 1]), weighted=True))[:, 0]
    assert first_bin == pytest.approx([1, 2, 1.25**-0.5])


def test_a_runs_samples_are_not_merged_in_pairs():
    run = Series(7611.0 * np.arange(20), np.arange(20), is_run_track=True)
    assert len(bin_series(run, default_step_s(run))) == 20
