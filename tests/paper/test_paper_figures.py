import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

from propellers.errors import InputError
from propellers.paper.bleriot.drawing import observed_longitudes, observed_test
from propellers.paper.kicks.analysis import summarize_run
from propellers.paper.kicks.drawing import distribution
from propellers.paper.long_run.analysis import observe_run
from propellers.paper.long_run.drawing import long_run
from propellers.paper.propeller import draw_propeller
from propellers.paper.trends.analysis import analyse_kicks
from propellers.paper.trends.drawing import trends
from propellers.paper.walks.drawing import gaussian_walk, levy_flight
from propellers.report import style


@pytest.fixture
def words(monkeypatch):
    """Draw a figure and return all of its text."""
    found = []
    monkeypatch.setattr(
        Figure, "savefig", lambda figure, path, **_: found.append(figure) or path.touch()
    )

    def words(draw, *arguments):
        draw(*arguments)
        return " ".join(" ".join(text.get_text() for text in found[-1].findobj(Text)).split())

    return words


def test_the_same_figure_gives_the_same_bytes(tmp_path, stand_in, paper):
    for folder in ("a", "b"):
        paths = [tmp_path / folder / name for name in ("f.pdf", "f.png")]
        observed_test(paths, stand_in, paper)
    for name, start in (("f.pdf", b"%PDF"), ("f.png", b"\x89PNG")):
        assert (tmp_path / "a" / name).read_bytes().startswith(start)
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()


def test_text_that_is_bad_mathematics_is_drawn(tmp_path):
    with style.figure([tmp_path / "f.png"], stamp=r"$\nonsense_$") as canvas:
        canvas.subplots().set_title(style.plain(r"$\nonsense_$ 5%"))
    assert (tmp_path / "f.png").stat().st_size > 1000


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(InputError, match="must end in"), style.figure([tmp_path / "f.doc"]):
        pass


def test_whatever_rests_on_the_stand_in_says_so(tmp_path, words, stand_in, experiments, paper):
    for draw, record in [
        (observed_longitudes, stand_in),
        (observed_test, stand_in),
        (gaussian_walk, experiments),
        (levy_flight, experiments),
    ]:
        assert "SYNTHETIC" in words(draw, [tmp_path / "f.png"], record, paper)


@pytest.mark.parametrize("reduced", ["", "a small box"])
def test_reduced_runs_say_so_and_others_do_not(
    reduced, tmp_path, words, make_run, paper, stand_in, analysis_settings
):
    paths = [tmp_path / "f.png"]
    runs = [make_run(paper.rows[number], reduced=reduced) for number in (9, 10)]
    longest = make_run(paper.rows[17], reduced=reduced, duration_per_omega=300)
    texts = [
        words(distribution, paths, summarize_run(runs[0], analysis_settings), paper),
        words(trends, paths, analyse_kicks(runs, analysis_settings), paper),
        words(draw_propeller, paths, runs[0]),
        words(long_run, paths, observe_run(longest, stand_in, analysis_settings), paper),
    ]
    assert ["REDUCED" in text for text in texts] == [bool(reduced)] * 4
    assert "Not drawn" in texts[1]  # the panel against R_moon has no runs
    assert "compressed" in texts[3]
