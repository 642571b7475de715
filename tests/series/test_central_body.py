"""A series of the config orbits the central body of `physics`."""

import numpy as np
import pytest

from propellers.paper.analysis.series_fits import analyse_series
from propellers.series.sources import OwnSeries, read_with_layout

URANUS, SATURN = 5.794e15, 3.7931187e16
AXIS_M = 5e7
OMEGA = (URANUS / AXIS_M**3) ** 0.5
TIME_S = 1e5 * np.arange(20)
WALK = 1e-3 * np.random.default_rng(0).normal(size=20).cumsum().cumsum()


def analysed(tmp_path, longitude_deg, physics, layout=None, **entry):
    path = tmp_path / "walk.csv"
    np.savetxt(path, np.column_stack([TIME_S, longitude_deg]), header="time_s longitude_deg")
    source = OwnSeries(read_with_layout(path, layout or {}))
    return analyse_series(source, {"seed": 0, "physics": physics, **entry})


@pytest.mark.parametrize(
    ("physics", "entry"),
    [
        ({"semimajor_axis_km": AXIS_M / 1e3}, {}),
        ({"omega_per_s": OMEGA}, {}),
        ({}, {"semimajor_axis_km": AXIS_M / 1e3}),
    ],
)
def test_residuals_take_omega_from_the_central_body(tmp_path, physics, entry):
    fit = analysed(tmp_path, WALK, {"central_gm_m3_s2": URANUS, **physics}, **entry).fit
    assert (fit.semimajor_axis_m, fit.omega_per_s) == pytest.approx((AXIS_M, OMEGA))


def test_the_diffusivity_goes_as_one_over_the_central_mass(tmp_path):
    uranus, saturn = (
        analysed(tmp_path, WALK, {"central_gm_m3_s2": gm}, semimajor_axis_km=1e5).fit.walk_alone
        for gm in (URANUS, SATURN)
    )
    assert uranus.diffusivity / saturn.diffusivity == pytest.approx(SATURN / URANUS)


def test_a_mean_motion_takes_its_axis_from_the_central_body(tmp_path):
    longitude_deg = (np.degrees(OMEGA * TIME_S) + WALK) % 360
    layout = {"mean_motion_deg_day": np.degrees(OMEGA) * 86400}
    results = analysed(tmp_path, longitude_deg, {"central_gm_m3_s2": URANUS}, layout)
    assert results.fit.semimajor_axis_m == pytest.approx(AXIS_M, rel=1e-4)
    assert not any(" km" in note for note in results.series.notes)
