"""Made-up series that mislead a fit of a walk alone, each with its known right result."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from propellers.cli.main import cli
from propellers.constants import DAY_S, YEAR_S

INPUTS = Path(__file__).parent / "inputs"
RAW_INPUTS = Path(__file__).parents[1] / "series" / "inputs"
ORBIT = ("--semimajor-axis-km", "134912")
DIFFUSIVITY_M2_S = 1.1e-5


def run(command, path, *options):
    arguments = [command, str(path), "--json", *map(str, options)]
    result = CliRunner().invoke(cli, arguments, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


@cache
def fit(name, *options):
    path = RAW_INPUTS / name if "." in name else INPUTS / f"{name}.csv"
    return run("fit", path, "--draws", 19, *options)


def suspects(fields):
    return [(each["kind"], *each["lines"]) for each in fields["suspects"]]


def assert_covers(fields, diffusivity):
    low, high = fields["best"]["interval_95"]
    assert low < diffusivity < high < 8 * low


def test_one_wrong_point():
    fields, twin = fit("one_wrong_point"), fit("one_wrong_point_twin")
    assert (suspects(fields), suspects(twin)) == ([("outlier", 41)], [])
    assert fields["suspects"][0]["size"] == pytest.approx(300, abs=3)
    for best in (fields["best"], twin["best"]):
        assert (best["terms"], best["diffusivity"]) == (["sinusoid"], 0)
        assert best["periods_s"] == pytest.approx([4.11 * YEAR_S], rel=0.01)
        assert best["amplitudes"] == pytest.approx([30], rel=0.03)
    assert "does not fit" in fields["summary"][0]
    assert any("line 41 (day 3450)" in each for each in fields["summary"])


def test_jumps():
    fields, twin = fit("jumps"), fit("jumps_twin")
    found = [(each["kind"], each["time_s"] / DAY_S, each["size"]) for each in fields["suspects"]]
    assert found == [("jump", day, pytest.approx(1, abs=1e-3)) for day in (40, 85)]
    assert (fields["walk_fits"], twin["walk_fits"]) == (False, True)
    assert_covers(fields, 1.55e-22)
    assert fields["walk_alone"]["diffusivity"] > 1e4 * fields["diffusivity"]
    assert twin["diffusivity"] / twin["walk_alone"]["diffusivity"] == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("method", ["calibrated", "paper"])
def test_diagonalize_names_the_rows_behind_a_rejection(method):
    fields = run("diagonalize", INPUTS / "jumps.csv", "--method", method)
    assert suspects(fields["rejection"]) == [("jump", 42), ("jump", 87)]
    assert "line 42 (day 40)" in fields["summary"][2]


def test_diagonalize_blames_no_row_for_another_kind_of_series():
    fields = run("diagonalize", INPUTS / "plain_walk.csv")
    assert (fields["rejection"]["suspects"], fields["rejection"]["best_terms"]) == (
        [],
        ["plain_walk"],
    )
    (line,) = fields["rejection"]["largest_lines"][0]
    assert line == np.abs(fields["residuals"]).argmax() + 4  # a header, and two points with none


@pytest.mark.parametrize(("name", "terms"), [("plain_walk", ["plain_walk"]), ("white_noise", [])])
def test_no_diffusivity_and_no_period(name, terms):
    fields = fit(name)
    best = fields["best"]
    assert (best["terms"], best["periods_s"], fields["suspects"]) == (terms, [], [])
    assert best["diffusivity"] == best["interval_95"][0] == 0
    assert "period" not in " ".join(fields["summary"][1:])


def test_mixed_errors_are_weighted():
    low, high = fit("mixed_errors")["walk_alone"]["interval_95"]
    assert high / low == pytest.approx(4.7, abs=0.2)
    ratios = np.divide(
        *(fit(name)["best"]["interval_95"] for name in ("mixed_errors", "mixed_errors_twin"))
    )
    np.testing.assert_allclose(ratios, 1, atol=0.1)


def test_the_papers_method_keeps_plain_means():
    mixed, twin = (
        run("diagonalize", INPUTS / f"{name}.csv", "--method", "paper")["c_hat"]
        for name in ("mixed_errors", "mixed_errors_twin")
    )
    assert mixed > 10 * twin


@pytest.mark.parametrize(
    ("name", "days", "amplitudes"),
    [("walk_and_sinusoid", [200], [0.05]), ("walk_and_two_sinusoids", [200, 330], [0.05, 0.04])],
)
def test_a_walk_with_librations(name, days, amplitudes):
    fields = fit(name, *ORBIT)
    assert fields["best"]["terms"] == ["walk"] + ["sinusoid"] * len(days)
    assert np.array(fields["best"]["periods_s"]) / DAY_S == pytest.approx(days, rel=0.005)
    assert fields["best"]["amplitudes"] == pytest.approx(amplitudes, rel=0.05)
    assert_covers(fields, DIFFUSIVITY_M2_S)


def test_one_kick():
    fields = fit("one_kick", *ORBIT)
    (kick,) = fields["suspects"]
    days = np.loadtxt(INPUTS / "one_kick.csv", delimiter=",", skiprows=1)[:, 0]
    assert (kick["kind"], fields["best"]["terms"]) == ("kick", [])
    assert kick["time_s"] / DAY_S == pytest.approx(days[days > 2453500.5 + 5 * 365.25][0], abs=1e-6)
    assert kick["delta_a_m"] == pytest.approx(50, abs=1)


def test_a_damped_walk_is_no_free_walk():
    fields = fit("damped_walk", *ORBIT)
    assert not fields["walk_fits"] and "walk" not in fields["best"]["terms"]
    assert any("damped walk" in each for each in fields["summary"][1:])


def test_three_outliers():
    fields = fit("three_outliers", *ORBIT)
    assert suspects(fields) == [("outlier", row + 1) for row in (21, 62, 91)]
    assert_covers(fields, DIFFUSIVITY_M2_S)


def test_full_longitudes_give_a_longitude_to_point_at():
    day, measured, error = np.loadtxt(
        RAW_INPUTS / "full_longitudes.csv", delimiter=",", skiprows=1
    )[-1]
    fields = fit("full_longitudes.csv", "--mean-motion-deg-day", 617, "--forecast", day)
    assert fields["forecast"]["value"] == pytest.approx([measured], abs=3 * error)
    assert (
        fields["forecast"]["value_low"]
        < fields["forecast"]["value"]
        < fields["forecast"]["value_high"]
    )
    assert fields["semimajor_axis_m"] == pytest.approx(134912e3, rel=0.003)
    assert_covers(fields, DIFFUSIVITY_M2_S)


def test_mid_times_without_a_walk_forecast_the_nearest_event():
    fields = fit("mid_times.txt", "--forecast", 2458800.3)
    assert fields["best"]["terms"] == []
    assert abs(fields["period_change"]) < 3 * fields["period_change_error"]
    assert fields["forecast"]["mid_time_s"][0] / DAY_S == pytest.approx(2458800, abs=1e-3)


@pytest.mark.parametrize("name", ["b", "c"])
def test_each_of_two_objects_is_a_sinusoid(name):
    best = fit("two_objects.csv", "--where", f"object={name}")["best"]
    assert best["terms"] == ["sinusoid"]
    assert best["periods_s"] == pytest.approx([200 * DAY_S], rel=0.03)
