"""Power laws of the kick and the long-lag diffusivity, in whatever the study varied."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from propellers.io.records import Missing
from propellers.paper.published import Published
from propellers.report.documents import Table
from propellers.report.verdict import Measured, listed, sentences, with_interval
from propellers.studies.shared.ensembles import Ensemble
from propellers.studies.shared.labels import name_value, quantity
from propellers.studies.shared.sweep_figure import draw
from propellers.studies.shared.sweeps import Response, Scaling, Sweep, fit_sweeps

__all__ = ["CAPTION", "analyse", "describe", "draw"]

CAPTION = (
    "The characteristic kick (top) and the long-lag diffusivity (bottom) against each quantity that"
    " the study varied, with 95% intervals. The lines are one power law in all of the quantities."
    " Where a legend says so, that law has scaled the points to common values of the others."
)
_MISFIT_P = 0.05


def analyse(ensembles: Sequence[Ensemble], settings: Mapping[str, Any]) -> Scaling | Missing:
    found = fit_sweeps(ensembles, settings)
    if found.sweeps:
        return found
    return Missing(
        "a power law needs runs that differ in a number, such as moonlet_radius_m, and agree in"
        " every word or switch. A box that `reduce` has shrunk does not count"
    )


def describe(found: Scaling, paper: Published) -> tuple[str, Table]:
    parts = []
    rows: list[list[str]] = []
    for sweep in found.sweeps:
        parts.append(f"With {sweep.name}:" if sweep.name else "")
        for name, unit, response in found.responses(sweep):
            parts.append(_law_in_words(name, sweep, response))
            rows += _rows(", ".join(filter(None, (name, sweep.name))), unit, sweep, response)
        if not sweep.kick.law.degrees_of_freedom:
            parts.append("No ensemble is left over to test whether a power law fits.")
        if sweep.ties:
            parts.append(f"In these runs {', and '.join(sweep.ties)}.")
            parts.append("The exponents include any effect of that.")
        if sweep.ignores_box:
            parts.append("The exponents include any effect of the reduced boxes.")
    if found.left_out:
        parts.append(
            "Left out, since a key that is not a number sets each apart from the runs that were"
            f" fitted: {'; '.join(found.left_out)}."
        )
    return sentences(*parts), Table(["Law", "Term", "Fitted", "By the analytic step"], rows)


def _law_in_words(name: str, sweep: Sweep, response: Response) -> str:
    powers = listed(
        f"{quantity(key).symbol} to the power {response.exponent(column)}"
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
    pivots = ", ".join(map(name_value, sweep.keys, sweep.pivots))
    amplitude = with_interval(Measured(*np.exp(law.interval_95(0))), ".3g", f" {unit}")
    yield [name, f"Value at {pivots}", amplitude, ""]
    for column, key in enumerate(sweep.keys):
        analytic = f"{round(response.analytic_exponents[column], 2) + 0:.2f}"
        yield [name, f"Exponent of {quantity(key).symbol}", response.exponent(column), analytic]
    yield [name, "χ² / degrees of freedom", f"{law.chi_squared:.1f} / {law.degrees_of_freedom}", ""]
