"""Figures 5 and 7: one run's kicks, and how the kick depends on the particles and the moonlet."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from scipy.special import ndtr

from propellers.analysis.runs import RunSummary
from propellers.analysis.trends import KickResults, Trend
from propellers.report import style
from propellers.report.placeholder import leave_blank
from propellers.scorecard.published import Published
from propellers.scorecard.verdict import name_runs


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


def trends(paths: Sequence[str], results: KickResults, paper: Published) -> None:
    reduced = sorted({*results.against_r_max.reduced_runs, *results.against_r_moon.reduced_runs})
    stamp = f"REDUCED in size or length: {name_runs(reduced)}." * bool(reduced)
    with style.figure(paths, height=3.4, stamp=stamp) as canvas:
        left, right = canvas.subplots(1, 2)
        left.set_xlabel(r"Largest particle radius $r_\mathrm{max}$ (m)")
        right.set_xlabel(r"Moonlet radius $R_\mathrm{moon}$ (m)")
        _plot_trend(left, results.against_r_max, paper.value("slope_r_max"), "upper left")
        _plot_trend(right, results.against_r_moon, paper.value("slope_r_moon"), "upper right")


def _plot_trend(
    axes: Axes, trend: Trend, paper_slope: float, corner: Literal["upper left", "upper right"]
) -> None:
    if not len(trend.runs):
        leave_blank(axes, "none of this panel's runs is in the table and long enough")
        return
    for chosen, face, label in (
        (trend.fitted, style.DATA, f"runs, ±1σ by {trend.error_method}"),
        (~trend.fitted, "white", f"not fitted, by {trend.other_error_method}"),
    ):
        if chosen.any():
            axes.errorbar(
                trend.length_m[chosen],
                trend.kick_m[chosen],
                trend.kick_error_m[chosen],
                fmt="o",
                color=style.DATA,
                markerfacecolor=face,
                markeredgewidth=0.8,
                elinewidth=0.8,
                capsize=1.5,
                label=label,
                zorder=3,
            )
    for number, length, kick in zip(trend.runs, trend.length_m, trend.kick_m, strict=True):
        axes.annotate(
            str(number), (length, kick), (0, 7), textcoords="offset points", ha="center", size=7
        )
    if trend.fit:
        fitted = trend.length_m[trend.fitted]
        ends = np.array([fitted.min() / 1.15, fitted.max() * 1.15])
        slope = f"fit, slope ${trend.fit.slope:.2f} \\pm {trend.fit.slope_error:.2f}$"
        axes.plot(ends, trend.fit(ends), color=style.MODEL, label=slope)
        axes.plot(
            ends,
            replace(trend.fit, slope=paper_slope)(ends),
            "--",
            color=style.PAPER,
            label=f"paper's slope, ${paper_slope}$",
        )
    order = np.argsort(trend.length_m)
    axes.plot(
        trend.length_m[order],
        trend.effective_step_m[order],
        ":",
        color=style.SECOND,
        label="analytic step, effective radius",
    )
    axes.set(xscale="log", yscale="log", ylabel=r"Characteristic kick $\delta a$ (m)")
    axes.set_ymargin(0.15)
    style.label_plainly(axes.xaxis)
    style.label_plainly(axes.yaxis)
    handles = [*axes.containers, *(line for line in axes.lines if str(line.get_label())[0] != "_")]
    axes.legend(handles=handles, loc=corner, handlelength=1.8)
