"""Figure 5."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr

from propellers.paper.kicks.analysis import RunSummary
from propellers.paper.published import Published
from propellers.report import style


def distribution(paths: Sequence[str], run: RunSummary, paper: Published) -> None:
    kicks = run.kicks
    assert kicks is not None, "a run without kicks is recorded as Missing"
    stamp = f"REDUCED run: {run.reduced}." * bool(run.reduced)
    with style.figure(paths, style.COLUMN, height=3.2, stamp=stamp) as canvas:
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
        axes.set_xlabel(r"Kick $\delta a$ in $1/\Omega$ (m)")
        axes.set_title(f"Run {run.parameters.run}")
        axes.legend(loc="upper left", handlelength=1.6)
