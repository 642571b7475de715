from dataclasses import replace

import numpy as np
import pytest

from propellers.io.records import Missing
from propellers.paper.analysis.kicks import analyse_standard_run, summarize_run
from propellers.paper.analysis.long_run import compress_epochs, observe_run
from propellers.paper.analysis.trends import analyse_kicks
from propellers.paper.figures.table1 import table_document, table_latex
from propellers.series.synthetic import longitude_step_deg


def test_the_burn_in_is_left_out(make_run, paper, analysis_settings):
    record = make_run(paper.rows[9])
    clean = summarize_run(record, analysis_settings)
    record.moonlet["delta_a_m"][:20] *= 1000
    assert summarize_run(record, analysis_settings).kick_m == clean.kick_m
    assert len(clean.kicks.sorted_kicks_m) == 520


def test_trends_recover_known_slopes(make_run, paper, analysis_settings):
    runs = [make_run(row) for row in paper.rows.values()]
    results = analyse_kicks(runs, analysis_settings)
    left, right = results.against_r_max, results.against_r_moon
    assert list(left.runs) == list(range(1, 12))
    assert list(left.runs[left.fitted]) == list(range(6, 12))
    assert list(right.runs) == list(range(12, 17))
    assert left.fit.slope == pytest.approx(1.47, abs=3 * left.fit.slope_error)
    assert right.fit.slope == pytest.approx(-0.74, abs=3 * right.fit.slope_error)
    assert 0.01 < left.fit.slope_error < 0.02


def test_added_removed_and_short_rows(make_run, paper, analysis_settings):
    records = [
        make_run(paper.rows[6]),
        make_run(paper.rows[7]),
        make_run(paper.rows[9], duration_per_omega=22, reduced="22/Ω"),
        make_run(paper.rows[9], run=18, r_max_m=12),
        make_run(paper.rows[9], run=19, surface_density_kg_m2=100),
    ]
    results = analyse_kicks(records, analysis_settings)
    assert list(results.against_r_max.runs) == [6, 7, 18]
    assert list(results.against_r_max.fitted) == [True, True, False]
    assert results.against_r_moon.fit is None
    assert results.calibration is None
    assert isinstance(analyse_standard_run(records[2:3], analysis_settings), Missing)

    rows = table_document(results, {6: 36662})[2].rows
    assert [row[0] for row in rows] == ["6", "7", "9†", "18", "19"]
    assert "too short" in rows[2]
    latex = table_latex(results, {6: 36662})
    assert latex.isascii()
    assert [line.count("&") for line in latex.splitlines() if "&" in line] == [15] * 7
    assert r"Every run has $\rho_b$ = 0.4 g/cm$^3$, $q$ = 3, $L_z$ = 1000 m." in latex


def test_calibration_scales_the_nominal_case(make_run, paper, analysis_settings):
    results = analyse_kicks([make_run(paper.rows[9])], analysis_settings)
    found = results.calibration
    # From a 100 m moonlet of 0.4 g/cm³ to a 300 m one of 1 g/cm³.
    assert found.step_m == pytest.approx(results.runs[9].kick_m / 3 / 0.4 ** (1 / 6))
    assert found.walk_m * 300 / 700 * (found.radius_1sigma_m / 10) ** 1.5 == pytest.approx(30)
    assert found.walk_m * 300 / 700 * (found.radius_2sigma_m / 10) ** 1.5 == pytest.approx(15)


def test_compressed_epochs_fill_the_run_and_keep_their_least_gap(stand_in):
    epochs = compress_epochs(stand_in.binned.time_s, 60 * 8842, 8842)
    assert len(epochs) == 41
    assert (epochs[0], epochs[-1]) == pytest.approx((0, 60 * 8842))
    assert np.diff(epochs).min() >= 8842


def test_long_run_recovers_its_kick_whatever_the_burn_in_left(
    make_run, paper, stand_in, analysis_settings
):
    record = make_run(paper.rows[17], kick_m=2.0)
    row, track = record.parameters, record.moonlet
    track["delta_a_m"] += 500
    track["delta_longitude_deg"] += 3 - np.degrees(
        1.5 * row.omega_per_s * 500 * track["time_s"] / row.semimajor_axis_m
    )
    run = observe_run(record, stand_in, analysis_settings)
    assert run.compression == 1
    one_step = run.diffusivity.diffusivity_m2_s[0]
    assert one_step == pytest.approx(4 * row.omega_per_s, rel=0.05)
    assert run.diffusivity.diffusivity_m2_s[1] == pytest.approx(4 * row.omega_per_s, rel=0.25)
    true_c = longitude_step_deg(2.0) * (row.omega_per_s * 8842) ** 1.5
    assert run.diagnosis.test.c_hat_untrimmed == pytest.approx(true_c, rel=0.3)


@pytest.mark.parametrize("duration", [5, 60])
def test_a_run_too_short_for_the_epochs_is_missing(
    duration, make_run, paper, stand_in, analysis_settings
):
    record = make_run(replace(paper.rows[17], duration_per_omega=duration))
    assert "too short" in observe_run(record, stand_in, analysis_settings).reason


@pytest.mark.parametrize(("seeds", "lag"), [((), "20"), ((2, 3, 4), "100")])
def test_table_1_pools_the_diffusivity_over_the_longest_lag_that_fits(
    seeds, lag, make_run, paper, analysis_settings
):
    row = paper.rows[9]
    repeats = [make_run(row, kick_m=2, seed=seed) for seed in seeds]
    results = analyse_kicks([make_run(row, kick_m=2)], analysis_settings, repeats)
    table = table_document(results, {})[2]
    cells = dict(zip(table.header, table.rows[0], strict=True))
    low, high = map(float, cells["D (cm²/s)"].split("(")[1].rstrip(")").split(" to "))
    assert low < 200**2 * row.omega_per_s < high and cells["Lag (1/Ω)"] == lag
    # a (m / 3M)^(1/3), and 3 Σ ⟨r²⟩ / (4 ρ ⟨r³⟩) with ⟨r²⟩ / ⟨r³⟩ = ln 4 / 7.5 m.
    assert (cells["R_Hill (m)"], cells["τ"]) == ("129", "0.14")
