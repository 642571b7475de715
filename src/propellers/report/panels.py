"""Parts that figures have in common."""

import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import astuple
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from propellers.report import style
from propellers.report.verdict import Measured

MARKERS = "osD^v"
_HALF_HEIGHT = 0.18  # by which the points of one line are set apart


def plot_interval(
    axes: Axes, ours: Measured, line: float, kind: int = 0, label: str | None = None
) -> None:
    errors = [[ours.value - ours.low], [ours.high - ours.value]]
    marker = MARKERS[kind % len(MARKERS)]
    axes.errorbar(ours.value, line, xerr=errors, fmt=marker, color=f"C{kind}", label=label)


def plot_measured(
    axes: Axes,
    places: Iterable[float],
    values: Sequence[Measured],
    kind: int = 0,
    label: str | None = None,
    filled: bool = True,
    joined: bool = False,
) -> None:
    """Values against `places`, with their intervals as vertical bars."""
    value, low, high = np.transpose([astuple(each) for each in values])
    axes.errorbar(
        list(places),
        value,
        [value - low, high - value],
        marker=MARKERS[kind % len(MARKERS)],
        linestyle=("-" if filled else ":") if joined else "none",
        color=f"C{kind:d}",
        markerfacecolor=None if filled else "white",
        markeredgewidth=0.8,
        elinewidth=0.8,
        capsize=2.5,  # wider than the marker, which may hide a short bar
        label=label,
    )


def plot_on_lines(
    axes: Axes, names: Sequence[str], series: Sequence[tuple[str, Sequence[Measured | None]]]
) -> None:
    """A named line for each of `names`. Each series is a label, and its value on each line."""
    offsets = np.linspace(-_HALF_HEIGHT, _HALF_HEIGHT, len(series)) * (len(series) > 1)
    for kind, (label, values) in enumerate(series):
        for line, ours in enumerate(values):
            if ours:
                plot_interval(axes, ours, line + offsets[kind], kind, style.plain(label))
    axes.set_yticks(range(len(names)), [style.plain(textwrap.fill(name, 34)) for name in names])
    axes.set_ylim(max(1, len(names)) - 0.5, -0.5)
    axes.tick_params(axis="y", which="both", length=0)


def shared_legend(canvas: Figure, *panels: Axes, columns: int = 3) -> None:
    once = {
        label: handle
        for axes in panels
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    canvas.legend(once.values(), once.keys(), loc="outside lower center", ncols=columns)


def outcome(test: Any) -> str:
    """Of the paper's test or the calibrated one, for a title."""
    relation = "< 0.001" if test.p_value < 0.001 else f"= {test.p_value:.2g}"
    return f"{test.verdict}, $p$ {relation}"


def leave_blank(axes: Axes, reason: str) -> None:
    axes.set_axis_off()
    text = style.plain(textwrap.fill(f"Not drawn: {reason}.", 45))
    axes.text(0.5, 0.5, text, ha="center", va="center", color=style.WARNING)


def draw_placeholder(paths: Iterable[str | Path], reason: str) -> None:
    """What stands in a figure's place when its run is absent or too short."""
    with style.figure(paths, style.COLUMN, height=1.2) as canvas:
        leave_blank(canvas.subplots(), reason)
