"""Figures 1 and 4."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from propellers.paper.analysis.diagnosis import LongitudeTrack
from propellers.paper.analysis.observations import Observations
from propellers.paper.figures.panels import plot_diagnosis, plot_residuals, plot_track
from propellers.paper.published import Published
from propellers.report import style
from propellers.report.panels import outcome, shared_legend

_STAND_IN = "SYNTHETIC: a Gaussian walk with errors, in place of Blériot's measured longitudes."
_DETAIL_SHARE = 0.02  # of the series' span


def observed_longitudes(paths: Sequence[str], observed: Observations, paper: Published) -> None:
    with style.figure(paths, stamp=_STAND_IN if observed.synthetic else "") as canvas:
        if observed.track.error_deg is None:
            whole = canvas.subplots()
        else:
            whole, detail = canvas.subplots(1, 2, width_ratios=[5, 2])
            _plot_detail(detail, whole, observed.track)
        plot_track(whole, observed.track)
        whole.set_title(f"{_subject(observed)}: {len(observed.series)} longitudes")


def _plot_detail(axes: Axes, whole: Axes, track: LongitudeTrack) -> None:
    """The most crowded stretch, where the error bars matter most, and its place in the whole."""
    assert track.error_deg is not None
    time = track.time_years
    ends = np.searchsorted(time, time + _DETAIL_SHARE * np.ptp(time), side="right")
    first = int(np.argmax(ends - np.arange(len(time))))
    shown = slice(first, ends[first])
    part = LongitudeTrack(time[shown], track.longitude_deg[shown], track.error_deg[shown])
    style.plot_measurements(axes, part.time_years, part.longitude_deg, part.error_deg)
    axes.set_xlabel("Time (yr)")
    axes.margins(0.1)
    axes.locator_params(axis="x", nbins=3)
    whole.axvspan(*axes.get_xlim(), color=style.FAINT, alpha=0.3, linewidth=0)
    style.label_panel(axes, r"The grey strip, with $\pm 1\sigma$")


def observed_test(paths: Sequence[str], observed: Observations, paper: Published) -> None:
    with style.figure(paths, stamp=_STAND_IN if observed.synthetic else "") as canvas:
        left, middle, *right = canvas.subplots(1, 3 if observed.calibrated else 2)
        plot_track(left, observed.diagnosis.track)
        left.set_title(f"{_subject(observed)}:\n{len(observed.binned)} bins")
        for each in observed.realizations:
            middle.plot(
                each.sorted_residuals,
                each.cumulative_fraction,
                color=style.FAINT,
                linewidth=0.5,
                label=f"{len(observed.realizations)} series redrawn within errors",
            )
        plot_diagnosis(middle, observed.diagnosis)
        style.label_panel(
            middle, f"Paper's test, ignoring errors:\n{outcome(observed.diagnosis.test)}"
        )
        if test := observed.calibrated:
            label = f"{len(test.residuals)} residuals"
            plot_residuals(right[0], np.sort(test.residuals), label, style.SECOND)
            right[0].set_xlabel("Diagonalized residual")
            errors = "with errors" if test.error_inflation else "no error bars"
            style.label_panel(right[0], f"Calibrated test, {errors}:\n{outcome(test)}")
        shared_legend(canvas, middle, *right, columns=4)


def _subject(observed: Observations) -> str:
    return "Stand-in for Blériot" if observed.synthetic else "Blériot"
