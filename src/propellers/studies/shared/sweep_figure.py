"""The figure of a `scaling` study: one column for each quantity that it varied."""

import re
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from propellers.paper.analysis.runs import grouped
from propellers.report import style
from propellers.report.panels import plot_measured
from propellers.report.verdict import within_factor
from propellers.studies.shared.labels import name_value, quantity
from propellers.studies.shared.sweeps import Response, Scaling, Sweep

_MOST_LINES = 4  # of one sweep in one panel, as there are four colours
_COLUMN_INCHES = 2.7
_LEAST_TICK_GAP = 0.15  # as a share of the axis


def draw(canvas: Figure, found: Scaling, paper: object) -> None:
    keys = list(dict.fromkeys(key for sweep in found.sweeps for key in sweep.keys))
    width, height = canvas.get_size_inches()
    canvas.set_size_inches(max(width, _COLUMN_INCHES * len(keys)), height + 2)
    panels = canvas.subplots(2, len(keys), sharex="col", sharey="row", squeeze=False)
    for key, column in zip(keys, panels.T, strict=True):
        sweeps = [sweep for sweep in found.sweeps if key in sweep.keys]
        for row, axes in enumerate(column):
            _draw_panel(axes, key, [(each, found.responses(each)[row][2]) for each in sweeps])
        column[1].set_xlabel(quantity(key).on_axis)
        if column[0].get_legend_handles_labels()[1]:
            column[0].legend()
    for axes, (name, unit, _) in zip(panels[:, 0], found.responses(found.sweeps[0]), strict=True):
        axes.set_ylabel(f"{name} ({unit})")
        _thin_ticks(axes.yaxis)


def _draw_panel(axes: Axes, key: str, sweeps: Sequence[tuple[Sweep, Response]]) -> None:
    lines = [(*pair, *each) for pair in sweeps for each in _series(pair[0], key)]
    for kind, (sweep, response, label, members, place) in enumerate(lines):
        column, law = sweep.keys.index(key), response.law
        log_x = np.log(sweep.values[members])
        moved = np.tile(place, (len(members), 1))
        moved[:, column] = log_x[:, column]
        y = np.exp(response.log_value[members] + law.log_value(moved) - law.log_value(log_x))
        values = list(map(within_factor, y, response.log_error[members]))
        plot_measured(axes, np.exp(moved[:, column]), values, kind, _with_subscripts(label))
        ends, overhang = np.tile(place, (2, 1)), 0.06 * np.ptp(moved[:, column])
        ends[:, column] = moved[:, column].min() - overhang, moved[:, column].max() + overhang
        axes.plot(np.exp(ends[:, column]), np.exp(law.log_value(ends)), color=f"C{kind}")
    style.logarithmic(axes)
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

    sets = grouped((label(sweep.values[index]), index) for index in np.lexsort(sweep.values.T))
    if len(sweep.keys) <= 2 and len(sets) <= _MOST_LINES and min(map(len, sets.values())) > 1:
        return [(name, each, np.log(sweep.values[each[0]])) for name, each in sets.items()]
    everything = list(range(len(sweep.values)))
    return [(label(sweep.pivots, "scaled to "), everything, sweep.kick.law.log_pivots)]


def _with_subscripts(label: str) -> str:
    return re.sub(r"\b([RrL])_([A-Za-z]+)", r"$\1_\\mathrm{\2}$", style.plain(label))


def _label_values(axis: Axis, values: np.ndarray) -> None:
    """Put the ticks at the values that were run, if their labels have room."""
    _thin_ticks(axis)
    ticks = np.unique([float(f"{each:.3g}") for each in values])
    gaps = np.diff(np.log(ticks))
    if len(gaps) and gaps.min() > _LEAST_TICK_GAP * gaps.sum():
        axis.set_ticks(ticks)
        axis.set_minor_locator(NullLocator())


def _thin_ticks(axis: Axis) -> None:
    """As many as a logarithmic axis has room for."""
    low, high = axis.get_view_interval()
    if high / low < 8:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    elif high / low > 300:
        axis.set_major_locator(LogLocator())
