"""Full longitudes, mid-times, several objects or instruments, and run files."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from propellers.errors import InputError
from propellers.io.paths import project_root
from propellers.ring.runfile import read_run, write_run
from propellers.series.reading import read_series
from propellers.series.sources import read_with_layout

INPUTS = Path(__file__).parent / "inputs"  # all made up
RUN = project_root() / "data/stored/runs/run_13.h5"


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


@pytest.mark.parametrize("rough", [617, 612, 620])
def test_the_mean_motion_is_refined_and_gives_the_semimajor_axis(read, rough):
    series = read((INPUTS / "full_longitudes.csv").read_bytes(), mean_motion_deg_day=rough)
    assert series.ephemeris.mean_motion_deg_day == pytest.approx(616.782, abs=5e-4)
    kepler_m = (3.7931187e16 / (np.radians(616.782) / 86400) ** 2) ** (1 / 3)
    assert series.semimajor_axis_m == pytest.approx(kepler_m, rel=1e-6)
    measured = np.loadtxt(INPUTS / "full_longitudes.csv", delimiter=",", skiprows=1)[:, 1]
    restored = series.ephemeris.longitude_deg(series.time_s, series.value)
    np.testing.assert_allclose(restored, measured, atol=1e-6)
    assert not read.warnings


def test_a_wrong_mean_motion_is_refused(read):
    with pytest.raises(InputError, match="no mean motion within 1% of 590"):
        read((INPUTS / "full_longitudes.csv").read_bytes(), mean_motion_deg_day=590)


def test_turns_are_counted_across_a_long_gap_and_past_a_mistyped_longitude(read):
    days = np.sort(np.random.default_rng(1).uniform(0, 300, 30))
    days[15:] += 1500
    longitude = 616.782 * days
    longitude[7] += 100
    series = read(table("time_day,longitude_deg", days, longitude % 360), mean_motion_deg_day=617)
    np.testing.assert_allclose(series.value, 100 * (np.arange(30) == 7), atol=1e-6)


def test_evenly_spaced_times_that_fit_several_mean_motions_say_so(read):
    days = 100.0 * np.arange(20)
    series = read(
        table("time_day,longitude_deg", days, 616.782 * days % 360), mean_motion_deg_day=617
    )
    assert series.ephemeris.mean_motion_deg_day == pytest.approx(616.782)
    assert "about as well" in read.warnings[0]


@pytest.mark.parametrize(("header", "leaps"), [("time_utc", 1), ("date_tdb", 0)])
def test_leap_seconds_leave_no_step_in_a_keplerian_orbit(read, header, leaps):
    elapsed_s = np.sort(np.random.default_rng(2).integers(0, 130_000_000, 40))
    dates = np.datetime64("2005-05-01T00:00:00") + elapsed_s
    # UTC gained a second just before 2006 and another just before 2009.
    gained_s = sum(dates >= np.datetime64(f"{year}-01-01") for year in (2006, 2009))
    longitude = 616.782 * (elapsed_s + leaps * gained_s) / 86400 % 360
    text = table(f"{header},longitude_deg", dates, longitude)
    series = read(text, time_column=header, mean_motion_deg_day=617)
    assert np.abs(series.value).max() < 1e-6  # one second is 0.007°
    assert series.time_s.tolist() == dates.astype(int).tolist()
    np.testing.assert_allclose(series.ephemeris.longitude_deg(series.time_s), longitude, atol=1e-6)


def test_mid_times_become_residuals_from_a_linear_ephemeris(read):
    series = read((INPUTS / "mid_times.txt").read_bytes())
    cycle, bjd, _ = np.loadtxt(INPUTS / "mid_times.txt", skiprows=1).T
    line = np.polyfit(cycle, bjd - bjd[0], 1)
    assert series.ephemeris.period_s / 86400 == pytest.approx(1.25, abs=1e-6)
    residual_s = 86400 * (bjd - bjd[0] - np.polyval(line, cycle))
    np.testing.assert_allclose(series.value, residual_s, atol=1e-3)
    np.testing.assert_allclose(series.error, 0.0003 * 86400)
    restored_s = series.ephemeris.mid_time_s(series.time_s) + series.value
    np.testing.assert_allclose(restored_s, 86400 * bjd, atol=1e-3, rtol=0)


def test_a_rough_period_counts_the_cycles_and_a_parabola_gives_the_period_change(read):
    cycle = np.array([0, 1, 3, 10, 40, 200, 203, 900, 905, 2500, 2501, 2600])
    period_change = -1e-9
    bjd = 2455000 + 1.0914 * cycle * (1 + period_change * cycle / 2)
    series = read(table("BJD", bjd), period_days=1.09)
    since_s = series.ephemeris.mid_time_s(series.time_s) - series.ephemeris.epoch_s
    np.testing.assert_allclose(since_s / series.ephemeris.period_s, cycle, atol=1e-6)
    acceleration = 2 * np.polyfit(series.time_s - series.time_s[0], series.value, 2)[0]
    assert series.ephemeris.period_change(acceleration) == pytest.approx(period_change, rel=1e-3)
    with pytest.raises(InputError, match="check --period-days"):
        read(table("BJD", bjd), period_days=1.6)


def test_eclipses_get_an_offset_and_a_wrong_cycle_number_is_put_right(read):
    cycle = 10.5 * np.arange(20)
    numbers = np.where(cycle == 31.5, 32.5, cycle)
    series = read(table("epoch,BJD", numbers, 2455000 + 1.25 * cycle))
    assert np.abs(series.value).max() < 1e-3
    assert series.instrument.tolist() == [0, 1] * 10
    assert "(line 5): 32.5 became 31.5" in read.warnings[0]


def test_rows_are_picked_by_a_column_and_objects_are_not_pooled(read):
    content = (INPUTS / "two_objects.csv").read_bytes()
    with pytest.raises(InputError, match="pick one with --where object=b"):
        read(content)
    for name in "bc":
        series = read(content, where=[f"object={name}"])
        phase = 2 * np.pi * series.time_s / (200 * 86400)
        misfit = np.linalg.lstsq(np.c_[np.sin(phase), np.cos(phase)], series.value)[1][0]
        assert (len(series), read.warnings) == (24, [])
        assert misfit < 2 * 24 * 0.1**2
    assert len(read(content, where=["object=b", "object=c", "time_day=0", "time_day=20"])) == 2
    with pytest.raises(InputError, match="no row has object = 'd'; there are 'b', 'c'"):
        read(content, where=["object=d"])


def test_the_workflows_layout_takes_the_same_options(capsys):
    path = INPUTS / "two_objects.csv"
    assert len(read_with_layout(path, {"where": {"object": "c"}})) == 24
    series = read_with_layout(path, {"instrument_column": "object"})
    assert series.instrument_names == ("b", "c")
    assert (series.instrument == (series.line > 25)).all()
    assert not capsys.readouterr().err
    with pytest.raises(InputError, match="pick one with layout.where: {object: b}"):
        read_with_layout(path, {})
    with pytest.raises(InputError, match="layout.sample_interval_s"):
        read_with_layout(INPUTS / "one_column.txt", {})


def test_a_run_file_gives_its_moonlets_track_after_the_burn_in(tmp_path):
    run, series = read_run(RUN), read_series(shutil.copy(RUN, tmp_path / "no_suffix"))
    burn_in = round(run.parameters.burn_in_per_omega)
    assert series.time_s.tolist() == run.moonlet["time_s"][burn_in::13].tolist()
    own = run.moonlet["delta_longitude_deg"][burn_in::13]
    assert series.value == pytest.approx(own, abs=0.05 * np.ptp(own))
    assert series.semimajor_axis_m == run.parameters.semimajor_axis_m
    assert "simulation" in series.synthetic


def test_a_run_without_a_moonlet_is_refused(tmp_path):
    write_run(tmp_path / "ring.h5", replace(read_run(RUN), moonlet={}, health={}))
    with pytest.raises(InputError, match="has no moonlet"):
        read_series(tmp_path / "ring.h5")


def test_a_series_from_an_unsound_run_says_so_wherever_it_is_shown():
    assert read_series(RUN).synthetic == "a simulation"
    warnings = []
    series = read_series(RUN.with_name("run_17.h5"), warn=warnings.append)
    assert "Drained ring" in warnings[0]
    assert series.synthetic == "a simulation that is not sound (drained ring)"
