import numpy as np
import pytest

from propellers.paper.analysis.kicks import summarize_run
from propellers.paper.analysis.long_run import observe_run
from propellers.paper.analysis.trends import analyse_kicks
from propellers.paper.figures.kicks import distribution
from propellers.paper.figures.long_run import long_run
from propellers.paper.figures.longitudes import observed_longitudes, observed_test
from propellers.paper.figures.propeller import draw_propeller
from propellers.paper.figures.trends import trends
from propellers.paper.figures.walks import gaussian_walk, levy_flight


def test_the_same_figure_gives_the_same_bytes(tmp_path, stand_in, paper):
    for folder in ("a", "b"):
        paths = [tmp_path / folder / name for name in ("f.pdf", "f.png")]
        observed_test(paths, stand_in, paper)
    for name, start in (("f.pdf", b"%PDF"), ("f.png", b"\x89PNG")):
        assert (tmp_path / "a" / name).read_bytes().startswith(start)
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()


def test_whatever_rests_on_the_stand_in_says_so(words, stand_in, experiments, paper):
    for draw, record in [
        (observed_longitudes, stand_in),
        (observed_test, stand_in),
        (gaussian_walk, experiments),
        (levy_flight, experiments),
    ]:
        assert "SYNTHETIC" in words(draw, record, paper)


@pytest.mark.parametrize("reduced", ["", "a small box"])
def test_reduced_runs_say_so_and_others_do_not(
    reduced, words, make_run, paper, stand_in, analysis_settings
):
    runs = [make_run(paper.rows[number], reduced=reduced) for number in (9, 10)]
    longest = make_run(paper.rows[17], reduced=reduced, duration_per_omega=300)
    texts = [
        words(distribution, summarize_run(runs[0], analysis_settings), paper),
        words(trends, analyse_kicks(runs, analysis_settings), paper),
        words(draw_propeller, runs[0]),
        words(long_run, observe_run(longest, stand_in, analysis_settings), paper),
    ]
    assert ["REDUCED" in text for text in texts] == [bool(reduced)] * 4
    assert "Not drawn" in texts[1]  # the panel against R_moon has no runs
    assert "compressed" in texts[3]


def test_figure_4_shows_the_calibrated_test_beside_the_papers(words, stand_in, paper):
    text = words(observed_test, stand_in, paper)
    assert "Paper's test, ignoring errors: rejected" in text
    assert "Calibrated test, with errors: consistent" in text


def test_the_drawn_track_is_the_one_that_was_sampled(experiments):
    for experiment in (experiments.gaussian, experiments.levy):
        sampled, whole = experiment.example.track, experiment.whole_track
        on_track = np.interp(sampled.time_years, whole.time_years, whole.longitude_deg)
        assert on_track == pytest.approx(sampled.longitude_deg, abs=0.01 * np.ptp(on_track))
