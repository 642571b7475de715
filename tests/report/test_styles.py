import pytest

from propellers.report import style


def texts_of(name, stamp="", panels=2):
    with style.using(name), style.figure([], stamp=stamp, note="A footnote.") as canvas:
        first, *others = canvas.subplots(1, panels, squeeze=False)[0]
        first.set_title("A title")
        for axes in others:
            style.label_panel(axes, "Lévy flight")
            axes.twinx()
            canvas.colorbar(axes.imshow([[0, 1]]))
    texts = [canvas.get_suptitle(), canvas.get_supxlabel()]
    return list(filter(None, [*texts, *(axes.get_title("left") for axes in canvas.axes)]))


def test_only_a_report_has_titles_banners_and_footnotes():
    stamp = "WARNING for run 17."
    assert texts_of("report", stamp) == [stamp, "A footnote.", "A title", "Lévy flight"]
    assert texts_of("journal", stamp) == ["(a)", "(b) Lévy flight"]
    assert texts_of("talk", stamp) == ["Lévy flight"]
    assert style._current.get() == "report"


@pytest.mark.parametrize("name", ["journal", "talk"])
def test_synthetic_data_and_reduced_runs_are_marked_in_every_style(name):
    assert texts_of(name, "SYNTHETIC: a made-up walk.", panels=1) == ["SYNTHETIC data"]
    stamp = "At SYNTHETIC epochs. REDUCED run: a small box."
    assert texts_of(name, stamp, panels=1) == ["SYNTHETIC epochs; REDUCED simulation"]
