"""Made-up raw measurements, from the file to the answer of `propellers fit`."""

import json
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from propellers.cli.main import cli

INPUTS = Path(__file__).parent / "inputs"


def fit(path, *options):
    arguments = ["fit", str(path), "--json", "--draws", "199", *map(str, options)]
    result = CliRunner().invoke(cli, arguments, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_periodic_mid_times_need_no_walk():
    fields = fit(INPUTS / "mid_times.txt")
    assert fields["best"]["terms"] == []
    assert "a period of 1.24999" in " ".join(fields["summary"])


@pytest.mark.parametrize("name", "bc")
def test_each_of_two_objects_has_its_200_day_sinusoid(name):
    best = fit(INPUTS / "two_objects.csv", "--where", f"object={name}")["best"]
    assert pytest.approx(200 * 86400, rel=0.03) in best["periods_s"]
    assert "walk" not in best["terms"]


def test_full_longitudes_give_the_diffusivity_and_a_longitude_to_point_at(tmp_path):
    *earlier, last = (INPUTS / "full_longitudes.csv").read_text().splitlines()
    date, longitude, _ = last.split(",")
    (path := tmp_path / "earlier.csv").write_text("\n".join(earlier))
    fields = fit(path, "--mean-motion-deg-day", 617, "--forecast", date)
    low, high = fields["interval_95"]
    assert low < 1.1e-5 < high
    np.testing.assert_allclose(fields["forecast"]["longitude_deg"], float(longitude), atol=0.02)
