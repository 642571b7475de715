"""The particle radius that a fit implies, from the command, the function and the config."""

import json

import numpy as np
import pytest
from click.testing import CliRunner

import propellers
from propellers.cli.fit import fit
from propellers.io.records import load_record, save_record
from propellers.paper.analysis.series_fits import analyse_series, summary_document
from propellers.series.sources import OwnSeries, check_own_series, read_with_layout
from propellers.theory import analytic_step_m

TIME_S = 1e6 * np.arange(20)
WALK = 1e-3 * np.random.default_rng(0).normal(size=20).cumsum().cumsum()
RING = {
    "moonlet_radius_m": 700,
    "step_calibration": 1.7,
    "sigma_g_cm2": 5,
    "bulk_density_g_cm3": 0.5,
}


def test_every_route_takes_the_rings_surface_density_and_density(tmp_path):
    path = tmp_path / "walk.csv"
    np.savetxt(path, np.column_stack([TIME_S, WALK]), header="time_s longitude_deg")
    best = propellers.fit(TIME_S, WALK, longitude=True, compare=False, **RING).best
    radius_m = best.particle_radius_m
    assert 1.7 * analytic_step_m(700, radius_m, 50, 500) == pytest.approx(best.kick_m)

    options = [f"--{key.replace('_', '-')}={value}" for key, value in RING.items()]
    fields = json.loads(CliRunner().invoke(fit, [str(path), *options, "--json"]).stdout)
    assert fields["best"]["particle_radius_m"] == pytest.approx(radius_m)

    results = analyse_series(OwnSeries(read_with_layout(path, {})), {"seed": 0, **RING})
    save_record(tmp_path / "fit.h5", results, "a test")
    results = load_record(tmp_path / "fit.h5")
    assert results.fit.best.particle_radius_m == pytest.approx(radius_m)
    [sentence] = [each for each in summary_document("mine", results) if "implies" in str(each)]
    assert "5 g/cm² and 0.5 g/cm³" in sentence and sentence in fields["summary"]


def test_a_radius_needs_longitudes_and_positive_numbers(tmp_path):
    with pytest.raises(propellers.InputError, match="no longitudes"):
        propellers.fit(TIME_S, WALK, moonlet_radius_m=700)
    with pytest.raises(propellers.InputError, match="sigma_g_cm2 is -1"):
        propellers.fit(TIME_S, WALK, longitude=True, moonlet_radius_m=700, sigma_g_cm2=-1)
    np.savetxt(tmp_path / "plain.csv", np.column_stack([TIME_S, WALK]), header="time_s value")
    with pytest.raises(propellers.InputError, match="no longitudes"):
        check_own_series({"mine": {"file": str(tmp_path / "plain.csv"), "moonlet_radius_m": 700}})


def test_the_papers_calibrated_step_is_1_7_times_its_formula():
    assert 0.5 / analytic_step_m(300, 10) == pytest.approx(1.7, abs=0.05)
