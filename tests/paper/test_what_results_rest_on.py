"""Every result names its runs and their warnings, and is true for any kind of run."""

import math
from dataclasses import asdict, replace

import pytest
from made_up_runs import with_health, without_moonlet

from propellers.io.records import Missing
from propellers.paper.analysis.kicks import analyse_standard_run, summarize_run
from propellers.paper.analysis.long_run import observe_run
from propellers.paper.analysis.runs import load_run
from propellers.paper.analysis.trends import analyse_kicks
from propellers.paper.claims.particle_counts import count_by_cells
from propellers.paper.figures.kicks import distribution
from propellers.paper.figures.long_run import long_run
from propellers.paper.figures.propeller import draw_propeller
from propellers.paper.figures.table1 import table_document, table_latex
from propellers.paper.figures.trends import trends
from propellers.report.documents import as_markdown

ORIGINAL = {"sample_interval_s": 8842.0, "fill_by_cells": True}


@pytest.fixture
def show(words, judge, paper, stand_in, analysis_settings):
    """The text of everything that uses runs 9, 10 and 17, by name."""

    def show(runs):
        kicks = analyse_kicks(runs, analysis_settings)
        standard = analyse_standard_run(runs[:1], analysis_settings)
        observed = observe_run(runs[-1], stand_in, analysis_settings)
        rows, scorecard = judge(runs, observed)
        texts = {
            "figure 7": words(trends, kicks, paper),
            "propeller": words(draw_propeller, runs[0]),
            "table": as_markdown(table_document(kicks, {})),
            "latex": table_latex(kicks, {}),
            "scorecard": scorecard,
            **{name: rows[name]["note"] for name in _ROWS},
        }
        for name, draw, found in (
            ("figure 5", distribution, standard),
            ("figure 6", long_run, observed),
        ):
            texts[name] = found.reason if isinstance(found, Missing) else words(draw, found, paper)
        texts["series"] = getattr(observed, "reason", "") or observed.series.synthetic
        return texts

    return show


_ROWS = ("kick_run9", "calibrated_step", "n_run9", "run17_passes")


@pytest.mark.parametrize("share", [0.01, 0.5])
def test_a_warning_reaches_everything_that_uses_the_run(show, make_run, paper, share):
    texts = show([with_health(make_run(paper.rows[number]), share) for number in (9, 10, 17)])
    for name, text in texts.items():
        assert ("Drained ring" in text) == (share == 0.5), name
    assert f"{100 * share:.1f}" in texts["table"] and texts["latex"].isascii()
    assert ("azimuthal_edge" in texts["table"]) == (share == 0.5)


def test_everything_that_needs_a_moonlet_says_so(show, make_run, paper):
    texts = show([without_moonlet(make_run(paper.rows[number])) for number in (9, 10, 17)])
    for name, text in texts.items():
        assert "no moonlet" in text.lower(), name


def test_seeds_are_named_with_their_origin_and_their_warnings(
    words, judge, make_run, paper, analysis_settings
):
    run = replace(make_run(paper.rows[9]), file="fresh.h5")
    repeats = [
        replace(make_run(paper.rows[9], seed=seed), file=f"{seed}.h5", stored=seed < 5)
        for seed in (2, 3, 4, 7)
    ]
    repeats[-1] = with_health(repeats[-1], 0.5)
    unused = replace(make_run(paper.rows[9], seed=8, restitution=0.5), file="8.h5")
    said = "Stored: seeds 2 to 4 of run 9. Simulated here: seeds 1, 7 of run 9."
    results = analyse_kicks([run], analysis_settings, [*repeats, unused])
    for text in (words(distribution, results.runs[9], paper), words(trends, results, paper)):
        assert said in text and "run 9, seed 7. Drained ring" in text
    row = judge([run], repeats=[*repeats, unused])[0]["kick_run9"]
    assert said in row["note"] and len(row["warnings"]) == 1
    assert row["run_files"] == ["fresh.h5", "2.h5", "3.h5", "4.h5", "7.h5"]


def test_the_burn_in_and_l_z_are_those_asked_for_now(
    make_run, write_runs, paper, analysis_settings
):
    [path] = write_runs([make_run(paper.rows[9])])
    asked = replace(paper.rows[9], burn_in_per_omega=100.0, box_z_m=777.0)
    results = analyse_kicks([load_run(path, asdict(asked))], analysis_settings)
    assert results.runs[9].n_kicks == 440
    assert "777" in table_document(results, {})[2].rows[0]


def test_engines_are_compared_only_on_the_same_ring(judge, make_run, paper):
    reference = make_run(paper.rows[12], engine="rebound", restitution=0.5)
    row = judge([make_run(paper.rows[12])], reference=[reference])[0]["engines_run12"]
    assert row["status"] == "not_testable" and "differ in restitution" in row["note"]


def test_the_sample_interval_changes_the_kick_but_not_the_walk(
    words, make_run, paper, stand_in, analysis_settings
):
    omega = paper.rows[9].omega_per_s
    every_fourth = {"sample_interval_s": 4 / omega, "duration_per_omega": 20738}
    runs = [
        make_run(paper.rows[9], 2.0, **every_fourth),
        make_run(paper.rows[9], 2.0, duration_per_omega=5000),
    ]
    coarse, usual = (analyse_kicks([run], analysis_settings) for run in runs)
    assert coarse.runs[9].n_kicks == (20738 - 20) // 4
    assert coarse.runs[9].kick_m == pytest.approx(4, rel=0.05)
    assert coarse.calibration.walk_m == pytest.approx(usual.calibration.walk_m, rel=0.05)
    assert "in 4/Ω" in words(distribution, coarse.runs[9], paper)
    curve = observe_run(runs[0], stand_in, analysis_settings).diffusivity
    assert curve.lag_per_omega == pytest.approx([4, 100])
    assert curve.diffusivity_m2_s == pytest.approx(4 * omega, rel=0.25)


def test_a_moonlets_own_density_sets_its_hill_radius(make_run, paper, analysis_settings):
    dense = make_run(paper.rows[9], moonlet_density_kg_m3=8 * 400.0)
    large = make_run(paper.rows[9], moonlet_radius_m=200.0)
    steps = [summarize_run(run, analysis_settings).analytic_step_m for run in (dense, large)]
    assert steps[0] == pytest.approx(steps[1])
    assert not paper.has_row(dense.parameters)


def test_cells_of_equal_particles_hold_the_next_whole_number(paper):
    row = replace(paper.rows[13], r_min_m=15.0)
    in_a_cell = 400 * 875**2 / (4 / 3 * math.pi * 400 * 15**3)
    assert count_by_cells(row) == pytest.approx((80 * math.ceil(in_a_cell), 0))


def test_counts_by_cells_are_judged_against_cells(judge, make_run, paper):
    runs = [make_run(paper.rows[1], **ORIGINAL), make_run(paper.rows[13], r_max_m=15.5, **ORIGINAL)]
    rows, _ = judge(runs)
    # Row 1's cells are lighter than its largest particle, so they overshoot by far.
    assert rows["n_run1"]["interval"][0] > 1.1 * runs[0].parameters.expected_particles
    assert rows["n_run13"]["value"] == runs[1].n_particles
