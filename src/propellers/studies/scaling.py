"""Power laws of the kick and the long-lag diffusivity, in whatever the study varied."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator

from propellers.io.records import Missing
from propellers.paper.published import Published
from propellers.paper.runs import name_lag
from propellers.report import style
from propellers.report.documents import Table
from propellers.report.verdict import Z_95, Measured, sentences, with_interval
from propellers.studies.shared.ensembles import Ensemble
from propellers.studies.shared.panels import MARKERS
from propellers.studies.shared.sweeps import Response, Scaling, Sweep, fit_sweeps
from propellers.studies.shared.varied import name_value, quantity

CAPTION = (
    "The characteristic kick (top) and the long-lag diffusivity (bottom) against each quantity that"
    " the study varied, with 95% intervals. The lines are one power law in all of the quantities,"
    " drawn through each set of runs that share the others."
)
_MISFIT_P = 0.05
_MOST_LEGEND_LINES = 6


def analyse(ensembles: Sequence[Ensemble], settings: Mapping[str, Any]) -> Scaling | Missing:
    found = fit_sweeps(ensembles, settings)
    if found.sweeps:
        return found
    return Missing(
        "a power law needs runs that differ in a number, such as moonlet_radius_m, and agree in"
        " every word or switch. A box that `reduce` has shrunk does not count"
    )


def describe(found: Scaling, paper: Published) -> tuple[str, Table]:
    parts, rows = [], []
    for sweep in found.sweeps:
        parts.append(f"With {sweep.name}:" if sweep.name else "")
        for name, unit, response in _responses(found, sweep):
            parts.append(_law_in_words(name, sweep, response))
            rows += _rows(", ".join(filter(None, (name, sweep.name))), unit, sweep, response)
        if not sweep.kick.law.degrees_of_freedom:
            parts.append("No ensemble is left over to test whether a power law fits.")
        if sweep.ties:
            parts.append(f"The exponents include that {' and '.join(sweep.ties)}.")
        if sweep.ignores_box:
            parts.append("They also include any effect of the reduced boxes.")
    if found.left_out:
        parts.append(
            "Left out, since no run with the same words and switches differs from it in a number:"
            f" {'; '.join(found.left_out)}."
        )
    return sentences(*parts), Table(["Law", "Term", "Fitted", "By the analytic step"], rows)


def _responses(found: Scaling, sweep: Sweep) -> list[tuple[str, str, Response]]:
    return [
        (f"Kick in {found.kick_interval}", "m", sweep.kick),
        (f"Diffusivity over {name_lag(found.lag_per_omega)}", "m²/s", sweep.diffusivity),
    ]


def _exponent(response: Response, column: int) -> str:
    return with_interval(Measured(*response.law.interval_95(1 + column)))


def _law_in_words(name: str, sweep: Sweep, response: Response) -> str:
    powers = " and ".join(
        f"{quantity(key).symbol} to the power {_exponent(response, column)}"
        for column, key in enumerate(sweep.keys)
    )
    law, text = response.law, f"The {name[0].lower()}{name[1:]} goes as {powers}."
    if law.p_value < _MISFIT_P:
        text += (
            f" That law does not fit within the errors (χ² = {law.chi_squared:.1f} where"
            f" {law.degrees_of_freedom} is expected), so its intervals allow for a further scatter"
            f" of {np.expm1(law.added_scatter):.0%}."
        )
    return text


def _rows(name: str, unit: str, sweep: Sweep, response: Response) -> Iterator[list[str]]:
    law = response.law
    rounded = (float(f"{each:.4g}") for each in np.exp(law.log_pivots))
    pivots = ", ".join(map(name_value, sweep.keys, rounded))
    amplitude = with_interval(Measured(*np.exp(law.interval_95(0))), ".3g", f" {unit}")
    yield [name, f"Value at {pivots}", amplitude, ""]
    for column, key in enumerate(sweep.keys):
        analytic = f"{round(response.analytic_exponents[column], 2) + 0:.2f}"
        yield [name, f"Exponent of {quantity(key).symbol}", _exponent(response, column), analytic]
    yield [name, "χ² / degrees of freedom", f"{law.chi_squared:.1f} / {law.degrees_of_freedom}", ""]


def draw(canvas: Figure, found: Scaling, paper: Published) -> None:
    keys = list(dict.fromkeys(key for sweep in found.sweeps for key in sweep.keys))
    canvas.set_figheight(canvas.get_figheight() + 2)
    panels = canvas.subplots(2, len(keys), sharex="col", sharey="row", squeeze=False)
    for key, column in zip(keys, panels.T, strict=True):
        sweeps = [sweep for sweep in found.sweeps if key in sweep.keys]
        for row, axes in enumerate(column):
            _draw_panel(axes, key, [(each, _responses(found, each)[row][2]) for each in sweeps])
        column[1].set_xlabel(quantity(key).axis_label)
        handles, labels = column[0].get_legend_handles_labels()
        if 0 < len(labels) <= _MOST_LEGEND_LINES:
            column[0].legend(handles, labels)
    for axes, (name, unit, _) in zip(panels[:, 0], _responses(found, found.sweeps[0]), strict=True):
        axes.set_ylabel(f"{name} ({unit})")
        _label_log_axis(axes.yaxis)


def _draw_panel(axes: Axes, key: str, sweeps: Sequence[tuple[Sweep, Response]]) -> None:
    lines = [
        (sweep, response, *each)
        for sweep, response in sweeps
        for each in _sharing_others(sweep, key)
    ]
    for kind, (sweep, response, label, members) in enumerate(lines):
        column = sweep.keys.index(key)
        x, y = sweep.values[members, column], np.exp(response.log_value[members])
        factor = np.exp(Z_95 * response.log_error[members])
        look: Any = {"fmt": MARKERS[kind % len(MARKERS)], "color": f"C{kind}", "elinewidth": 0.7}
        axes.errorbar(x, y, [y - y / factor, y * factor - y], label=style.plain(label), **look)
        ends = np.tile(np.log(sweep.values[members[0]]), (2, 1))
        overhang = 0.06 * np.ptp(np.log(sweep.values[:, column]))
        ends[:, column] = np.log(x.min()) - overhang, np.log(x.max()) + overhang
        axes.plot(np.exp(ends[:, column]), np.exp(response.law.log_value(ends)), color=f"C{kind}")
    axes.set(xscale="log", yscale="log")
    _label_log_axis(axes.xaxis)
    if len(sweeps) == 1:
        sweep, response = sweeps[0]
        exponent = _exponent(response, sweep.keys.index(key)).replace("-", "−")
        axes.set_title(f"Exponent {exponent}")


def _sharing_others(sweep: Sweep, key: str) -> list[tuple[str, list[int]]]:
    """The sets of ensembles that differ only in `key`, each with its name."""
    sets: dict[str, list[int]] = {}
    for index, values in enumerate(sweep.values):
        others = [name_value(*pair) for pair in zip(sweep.keys, values, strict=True)]
        del others[sweep.keys.index(key)]
        sets.setdefault(", ".join(filter(None, [sweep.name, *others])), []).append(index)
    return sorted(sets.items(), key=lambda item: sweep.values[item[1]].min(axis=0).tolist())


def _label_log_axis(axis: Axis) -> None:
    """Plain numbers, as many as the axis has room for."""
    low, high = axis.get_view_interval()
    style.label_plainly(axis)
    if high / low < 5:
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    elif high / low > 300:
        axis.set_major_locator(LogLocator())
