"""Figure 7."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
from matplotlib.axes import Axes

from propellers.paper.published import Published
from propellers.paper.runs import name_interval
from propellers.paper.sources import describe_sources, stamp_for
from propellers.paper.trends.analysis import KickResults, Trend
from propellers.report import style
from propellers.report.placeholder import leave_blank
from propellers.report.verdict import name_runs, sentences


def trends(paths: Sequence[str], results: KickResults, paper: Published) -> None:
    both = (results.against_r_max, results.against_r_moon)
    shown = [results.runs[number] for number in sorted({*both[0].runs, *both[1].runs})]
    sources = [source for run in shown for source in run.sources]
    reduced = [run.parameters.run for run in shown if run.reduced]
    left_out = [reason for trend in both for reason in trend.left_out]
    stamp = sentences(
        f"REDUCED in size or length: {name_runs(reduced)}." if reduced else "",
        f"Left out: {', '.join(left_out)}." if left_out else "",
        stamp_for(sources, details_in="Table 1"),
    )
    interval = name_interval(run.parameters for run in shown)
    note = sentences(f"Kicks are over {interval}.", describe_sources(sources))
    with style.figure(paths, height=3.4, stamp=stamp, note=note) as canvas:
        left, right = canvas.subplots(1, 2)
        left.set_xlabel(r"Largest particle radius $r_\mathrm{max}$ (m)")
        right.set_xlabel(r"Moonlet radius $R_\mathrm{moon}$ (m)")
        _plot_trend(left, results.against_r_max, paper.value("slope_r_max"), "upper left")
        _plot_trend(right, results.against_r_moon, paper.value("slope_r_moon"), "upper right")


def _plot_trend(
    axes: Axes, trend: Trend, paper_slope: float, corner: Literal["upper left", "upper right"]
) -> None:
    if not len(trend.runs):
        leave_blank(axes, "none of this panel's runs is in the table with kicks to measure")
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
