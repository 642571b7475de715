"""Figures 1 and 4."""

from collections.abc import Sequence

from propellers.paper.bleriot.analysis import Observations
from propellers.paper.diagnosis_panels import plot_diagnosis, plot_track
from propellers.paper.published import Published
from propellers.report import style

_STAND_IN = "SYNTHETIC: a Gaussian walk with errors, in place of Blériot's measured longitudes."


def observed_longitudes(paths: Sequence[str], observed: Observations, paper: Published) -> None:
    with style.figure(paths, stamp=_STAND_IN if observed.synthetic else "") as canvas:
        axes = canvas.subplots()
        plot_track(axes, observed.track)
        axes.set_title(f"{_subject(observed)}: {len(observed.series)} longitudes")


def observed_test(paths: Sequence[str], observed: Observations, paper: Published) -> None:
    with style.figure(paths, stamp=_STAND_IN if observed.synthetic else "") as canvas:
        left, right = canvas.subplots(1, 2)
        plot_track(left, observed.diagnosis.track)
        left.set_title(f"{_subject(observed)}: {len(observed.binned)} bins")
        label = f"{len(observed.realizations)} redrawn within\nthe error bars"
        for index, each in enumerate(observed.realizations):
            right.plot(
                each.sorted_residuals,
                each.cumulative_fraction,
                color=style.FAINT,
                linewidth=0.5,
                label=None if index else label,
            )
        plot_diagnosis(right, observed.diagnosis)


def _subject(observed: Observations) -> str:
    return "Stand-in for Blériot" if observed.synthetic else "Blériot"
