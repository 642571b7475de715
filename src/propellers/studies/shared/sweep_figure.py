"""The figure of a `scaling` study: one column for each quantity that it varied."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from propellers.report import style
from propellers.report.verdict import Z_95
from propellers.studies.shared.panels import MARKERS
from propellers.studies.shared.sweeps import Response, Scaling, Sweep
from propellers.studies.shared.varied import name_value, quantity

_MOST_LINES = 4  # of one sweep in one panel, as there are four colours
_COLUMN_INCHES = 2.7
_LEAST_TICK_GAP = 0.15  # as a share of the axis


def draw_sweeps(canvas: Figure, found: Scaling) -> None:
    keys = list(dict.fromkeys(key for sweep in found.sweeps for key in sweep.keys))
    width, height = canvas.get_size_inches()
    canvas.set_size_inches(max(width, _COLUMN_INCHES * len(keys)), height + 2)
    panels = canvas.subplots(2, len(keys), sharex="col", sharey="row", squeeze=False)
    for key, column in zip(keys, panels.T, strict=True):
        sweeps = [sweep for sweep in found.sweeps if key in sweep.keys]
        for row, axes in enumerate(column):
            _draw_panel(axes, key, [(each, found.responses(each)[row][2]) for each in sweeps])
        column[1].set_xlabel(quantity(key).axis_label)
        if column[0].get_legend_handles_labels()[1]:
            column[0].legend()
    for axes, (name, unit, _) in zip(panels[:, 0], found.responses(found.sweeps[0]), strict=True):
        axes.set_ylabel(f"{name} ({unit})")
        _label_log_axis(axes.yaxis)


def _draw_panel(axes: Axes, key: str, sweeps: Sequence[tuple[Sweep, Response]]) -> None:
    lines = [(*pair, *each) for pair in sweeps for each in _series(pair[0], key)]
    for kind, (sweep, response, label, members, place) in enumerate(lines):
        column, law = sweep.keys.index(key), response.law
        log_x = np.log(sweep.values[members])
        moved = np.tile(place, (len(members), 1))
        moved[:, column] = log_x[:, column]
        y = np.exp(response.log_value[members] + law.log_value(moved) - law.log_value(log_x))
        factor = np.exp(Z_95 * response.log_error[members])
        look: Any = {"fmt": MARKERS[kind % len(MARKERS)], "color": f"C{kind}", "elinewidth": 0.7}
        errors = [y - y / factor, y * factor - y]
        axes.errorbar(np.exp(moved[:, column]), y, errors, label=_with_subscripts(label), **look)
        ends, overhang = np.tile(place, (2, 1)), 0.06 * np.ptp(moved[:, column])
        ends[:, column] = moved[:, column].min() - overhang, moved[:, column].max() + overhang
        axes.plot(np.exp(ends[:, column]), np.exp(law.log_value(ends)), color=f"C{kind}")
    axes.set(xscale="log", yscale="log")
    _label_values(axes.xaxis, np.concatenate([s.values[:, s.keys.index(key)] for s, _ in sweeps]))
    if len(sweeps) == 1:
        sweep, response = sweeps[0]
        axes.set_title(f"Exponent {response.exponent(sweep.keys.index(key))}".replace("-", "−"))


def _series(sweep: Sweep, key: str) -> list[tuple[str, list[int], np.ndarray]]:
    """For each line of a panel: its label, its ensembles, and the logarithm of every key on it.

    A small grid has a line for each value of the other key. In any other sweep, the law scales all
    the points to the pivots of the other keys.
    """

    def label(values: Sequence[float], lead: str = "") -> str:
        others = [
            name_value(*pair) for pair in zip(sweep.keys, values, strict=True) if pair[0] != key
        ]
        if others:
            others[0] = lead + others[0]
        return "\n".join(filter(None, [*sweep.name.split(", "), *others]))

    sets: dict[str, list[int]] = {}
    for index in np.lexsort(sweep.values.T):
        sets.setdefault(label(sweep.values[index]), []).append(index)
    if len(sweep.keys) <= 2 and len(sets) <= _MOST_LINES and min(map(len, sets.values())) > 1:
        return [(name, each, np.log(sweep.values[each[0]])) for name, each in sets.items()]
    everything = list(range(len(sweep.values)))
    return [(label(sweep.pivots, "scaled to "), everything, sweep.kick.law.log_pivots)]


def _with_subscripts(label: str) -> str:
    return re.sub(r"\b([RrL])_([A-Za-z]+)", r"$\1_\\mathrm{\2}$", style.plain(label))


def _label_values(axis: Axis, values: np.ndarray) -> None:
    """Put the ticks at the values that were run, if their labels have room."""
    _label_log_axis(axis)
    ticks = np.unique([float(f"{each:.3g}") for each in values])
    gaps = np.diff(np.log(ticks))
    if len(gaps) and gaps.min() > _LEAST_TICK_GAP * gaps.sum():
        axis.set_ticks(ticks)
        axis.set_minor_locator(NullLocator())


def _label_log_axis(axis: Axis) -> None:
    """Plain numbers, as many as the axis has room for."""
    low, high = axis.get_view_interval()
    style.label_plainly(axis)
    if high / low < 8:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    elif high / low > 300:
        axis.set_major_locator(LogLocator())
