"""Figure 5."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtr

from propellers.io.records import Missing
from propellers.paper.analysis.kicks import RunSummary
from propellers.paper.analysis.original import Original, beside_original
from propellers.paper.analysis.runs import name_interval
from propellers.paper.analysis.sources import describe_sources, labelled, stamp_for
from propellers.paper.published import Published
from propellers.report import style
from propellers.report.verdict import sentences


def distribution(
    paths: Sequence[str],
    run: RunSummary,
    paper: Published,
    original: Original | Missing | None = None,
) -> None:
    number = run.parameters.run
    names, other = beside_original([run], original)
    runs = [run]
    if other and number in other.runs and other.runs[number].kicks:
        runs.append(other.runs[number])
    sources = [*run.sources, *labelled(runs[1].sources if runs[1:] else (), names[1])]
    stamp = stamp_for(sources, run.reduced, "The scorecard" if runs[1:] else "Table 1")
    note = sentences(f"Error by {run.kick_error_method}.", describe_sources(sources))
    with style.figure(paths, style.COLUMN, height=3.2, stamp=stamp, note=note) as canvas:
        axes = canvas.subplots()
        limit = 3.7 * max(each.kick_m for each in runs)
        for each, name, colour in zip(runs, names, (style.DATA, style.SECOND), strict=False):
            _plot_kicks(axes, each, name, colour, limit)
        axes.plot([], [], "o", color=style.MODEL, mfc="none", mew=0.6, label="fitted Gaussian")
        if number == paper.runs["standard"]:
            width, grid = paper.value("kick_run9_m"), np.linspace(-limit, limit, 200)
            axes.plot(grid, ndtr(grid / width), "--", color=style.PAPER, label=f"paper, {width} m")
        axes.set(xlim=(-limit, limit), ylim=(-0.03, 1.03), ylabel="Cumulative fraction")
        axes.set_xlabel(r"Kick $\delta a$ (m)")
        axes.set_title(f"Run {number}")
        axes.legend(loc="upper left", handlelength=1.4, fontsize=7.5)


def _plot_kicks(axes: Axes, run: RunSummary, name: str, colour: str, limit: float) -> None:
    kicks = run.kicks
    assert kicks is not None, "a run without kicks is recorded as Missing"
    label = (
        f"{name},\n{run.kick_m:.2f} ± {run.kick_error_m:.2f} m in {name_interval([run.parameters])}"
    )
    axes.step(
        kicks.sorted_kicks_m, kicks.cumulative_fraction, where="post", color=colour, label=label
    )
    points = np.linspace(-limit, limit, 41)
    fitted = ndtr((points - kicks.mean_m) / run.kick_m)
    axes.plot(points, fitted, "o", color=style.MODEL, mfc="none", mew=0.6, ms=2.8)
