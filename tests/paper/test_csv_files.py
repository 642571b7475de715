"""The tidy CSV files of the table and the studies."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from made_up_runs import with_health, without_moonlet
from single_run import single_run

from propellers.config.run_keys import as_keys
from propellers.paper.analysis.diffusivity import measure_diffusivity
from propellers.paper.analysis.run_rows import study_rows
from propellers.report.csv_files import write_csv
from propellers.ring.spec import RunParameters


@pytest.fixture
def rows_of(analysis_settings, tmp_path):
    def rows_of(*labelled_runs):
        members = [(label, 13, run) for label, run in labelled_runs]
        write_csv(tmp_path / "study.csv", study_rows(members, analysis_settings))
        with (tmp_path / "study.csv").open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    return rows_of


@pytest.mark.parametrize("changes", [{}, {"particle_count": "cells", "moonlet_density_g_cm3": 0.3}])
def test_a_runs_keys_give_the_run_again(changes):
    row = single_run(13, {"sigma_g_cm2": 33.3, "semimajor_axis_km": 134912, **changes}).parameters
    assert RunParameters.from_keys(as_keys(row)) == row


def test_a_row_has_the_planted_kick_and_diffusivity(rows_of, make_run, paper):
    run = make_run(paper.rows[13], 2.0, duration_per_omega=20000)
    [row] = rows_of(("", run), ("the same run again", run))
    assert (row["run"], row["sigma_g_cm2"], row["self_gravity"]) == ("13", "40", "false")
    assert abs(float(row["kick_m"]) - 2) < 3 * float(row["kick_error_m"]) < 0.1
    low, high = (float(row[f"diffusivity_{end}_m2_s"]) for end in ("low", "high"))
    assert low < 4 * run.parameters.omega_per_s < high < 1.5 * low
    assert (row["diffusivity_lag_per_omega"], row["warnings"]) == ("100", "")


def test_plain_short_and_drained_runs_have_their_rows(rows_of, make_run, paper):
    run = make_run(paper.rows[13])
    short = make_run(paper.rows[13], duration_per_omega=5, reduced="duration 5/Ω of 540/Ω")
    drained = with_health(make_run(paper.rows[13], seed=2), 0.3)
    plain, short, drained = rows_of(("", without_moonlet(run)), ("", short), ("", drained))
    for row in (plain, short):
        assert row["kick_m"] == row["diffusivity_m2_s"] == row["diffusivity_error_m2_s"] == ""
    assert short["reduced"] == "duration 5/Ω of 540/Ω"
    assert drained["warnings"].startswith("Drained ring") and float(drained["kick_m"]) > 0


@pytest.mark.parametrize("label", ["=1+1", "+x", "-2+3", "@SUM(A1)", "\t=1", '\r\n ="a",b'])
def test_a_label_stays_text_and_a_negative_number_a_number(rows_of, make_run, paper, label):
    [row] = rows_of((label, make_run(paper.rows[13], size_index=-1.5, duration_per_omega=5)))
    assert (row["label"], row["q"]) == (f"'{label.strip()}", "-1.5")


def test_the_diffusivity_follows_the_long_lag_and_not_the_kick(make_run, paper):
    run = make_run(paper.rows[13], duration_per_omega=40000)
    noise = np.random.default_rng(0).normal(size=40002)
    kicks = noise[1:] + noise[:-1]  # of variance 2, but they add up as if it were 4
    run = replace(run, moonlet={"delta_a_m": kicks.cumsum()})
    expected = 4 * run.parameters.omega_per_s
    assert measure_diffusivity([run]).value_m2_s == pytest.approx(expected, rel=0.15)
