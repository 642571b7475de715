"""Figure 5."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr

from propellers.paper.kicks.analysis import RunSummary
from propellers.paper.published import Published
from propellers.paper.runs import name_interval
from propellers.paper.sources import describe_sources, stamp_for
from propellers.report import style
from propellers.report.verdict import sentences


def distribution(paths: Sequence[str], run: RunSummary, paper: Published) -> None:
    kicks = run.kicks
    assert kicks is not None, "a run without kicks is recorded as Missing"
    stamp = stamp_for(run.sources, run.reduced, "Table 1")
    note = sentences(f"Error by {run.kick_error_method}.", describe_sources(run.sources))
    with style.figure(paths, style.COLUMN, height=3.2, stamp=stamp, note=note) as canvas:
        axes = canvas.subplots()
        limit = max(4 * run.kick_m, 1.05 * np.abs(kicks.sorted_kicks_m).max())
        axes.step(
            kicks.sorted_kicks_m,
            kicks.cumulative_fraction,
            where="post",
            color=style.DATA,
            label=f"{len(kicks.sorted_kicks_m)} kicks",
        )
        points = np.linspace(-limit, limit, 41)
        axes.plot(
            points,
            ndtr((points - kicks.mean_m) / run.kick_m),
            "o",
            color=style.MODEL,
            markerfacecolor="none",
            markeredgewidth=0.6,
            label=f"Gaussian,\n{run.kick_m:.2f} ± {run.kick_error_m:.2f} m",
        )
        if run.parameters.run == paper.runs["standard"]:
            width, grid = paper.value("kick_run9_m"), np.linspace(-limit, limit, 200)
            axes.plot(grid, ndtr(grid / width), "--", color=style.PAPER, label=f"paper, {width} m")
        axes.set(xlim=(-limit, limit), ylim=(-0.03, 1.03), ylabel="Cumulative fraction")
        axes.set_xlabel(rf"Kick $\delta a$ in {name_interval([run.parameters])} (m)")
        axes.set_title(f"Run {run.parameters.run}")
        axes.legend(loc="upper left", handlelength=1.6)
