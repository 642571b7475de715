"""The paper's closing prediction: that a moonlet's wander goes as one over its radius.

A longitude integrates Δa over years, so it follows the mean step over a long lag, not the kick.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from matplotlib.figure import Figure

from propellers.io.records import Missing
from propellers.paper.analysis.runs import name_lag
from propellers.paper.article.formatting import Values, measured, span, yes_or_no
from propellers.paper.claims.evidence import Finding
from propellers.paper.published import Published
from propellers.report import style
from propellers.report.documents import Table
from propellers.report.panels import plot_measured
from propellers.report.verdict import Z_95, Measured, with_interval
from propellers.stats.powerlaw import PowerLaw, fit_power_law
from propellers.studies.shared.ensembles import Ensemble
from propellers.studies.shared.labels import quantity
from propellers.studies.shared.walks import EnsembleWalk, measure_walks

CAPTION = (
    "Left: the mean step of the walk in 1/Ω against the moonlet's radius, measured over the"
    " shortest and the longest lag, with power laws. Right: the slope of that law against the lag."
    " Bars are 95% intervals."
)
CLAIMS = [("wander_slope_r_moon", "Slope of the wander against R_moon", "wander_slope_r_moon", "")]
SHORT_LAGS_PER_OMEGA = (1, 3, 10, 30)


@dataclass(frozen=True)
class Wander:
    record_tag = "wander"

    walks: tuple[EnsembleWalk, ...]
    fits: tuple[PowerLaw, ...]  # the mean step against the moonlet's radius, at each lag
    reaches_long_lag: bool  # whether the last lag is analysis.long_lag_per_omega

    @property
    def lags_per_omega(self) -> np.ndarray:
        return self.walks[0].curve.lag_per_omega

    def is_scattered(self, fit: PowerLaw) -> bool:
        """Whether the runs miss a power law by more than their errors."""
        return len(self.walks) > 2 and fit.chi_squared > len(self.walks) - 2

    @property
    def slopes(self) -> list[Measured]:
        """Where the points scatter about the line by more than their errors, the scatter counts."""
        slopes = []
        for fit in self.fits:
            by_scatter = scipy.special.stdtrit(len(self.walks) - 2, 0.975) * fit.slope_scatter_error
            half_width = max(Z_95 * fit.slope_error, by_scatter if self.is_scattered(fit) else 0)
            slopes.append(Measured(fit.slope, fit.slope - half_width, fit.slope + half_width))
        return slopes


def analyse(ensembles: Sequence[Ensemble], settings: Mapping[str, Any]) -> Wander | Missing:
    radii_m = np.array([each.parameters.moonlet_radius_m for each in ensembles])
    if len(np.unique(radii_m)) < 2:
        return Missing("its runs need at least two sizes of moonlet")
    long_lag = settings["long_lag_per_omega"]
    lags = [*(lag for lag in SHORT_LAGS_PER_OMEGA if lag < long_lag), long_lag]
    walks = measure_walks(ensembles, lags)
    fits = []
    for index in range(len(walks[0].curve.lag_per_omega)):
        steps_m = np.array([walk.distance_m(index=index).value for walk in walks])
        errors = np.array([walk.curve.relative_error[index] / 2 for walk in walks])
        fits.append(fit_power_law(radii_m, steps_m, errors * steps_m))
    return Wander(tuple(walks), tuple(fits), len(fits) == len(lags))


def findings(found: Wander, paper: Published) -> list[Finding] | str:
    rows = [walk.parameters for walk in found.walks]
    if [row.run for row in rows] != paper.runs["slope_r_moon"] or not all(map(paper.has_row, rows)):
        return "The study's runs are reduced, or are not the paper's rows of different moonlets."
    if not found.reaches_long_lag:
        return "The study's runs are too short for a long lag."
    note = (
        f"The slope of the mean step over {name_lag(found.lags_per_omega[-1])}. χ² is"
        f" {found.fits[-1].chi_squared:.1f} for {len(rows) - 2} degrees of freedom."
    )
    return [(found.slopes[-1], note)]


def describe(found: Wander, paper: Published) -> tuple[str, Table]:
    first, last = (name_lag(lag) for lag in found.lags_per_omega[[0, -1]])
    radii_m = [walk.parameters.moonlet_radius_m for walk in found.walks]
    sentence = (
        f"For moonlets of {min(radii_m):g} to {max(radii_m):g} m, the mean step over {last} goes as"
        f" R_moon to the power {with_interval(found.slopes[-1])}, where the paper predicts"
        f" {paper.value('wander_slope_r_moon'):g}; over {first} the power is"
        f" {with_interval(found.slopes[0])}."
    )
    if found.is_scattered(found.fits[-1]):
        sentence += (
            f" Over {last} the runs scatter about the power law, with χ² ="
            f" {found.fits[-1].chi_squared:.1f} where {len(radii_m) - 2} is expected, and the"
            " interval allows for that."
        )
    rows = [
        [f"{walk.parameters.moonlet_radius_m:g}", f"{walk.total_per_omega:.0f}"]
        + [with_interval(walk.distance_m(index=index), "#.3g") for index in (0, -1)]
        for walk in found.walks
    ]
    steps = [f"Mean step over {lag} (m)" for lag in (first, last)]
    return sentence, Table(["R_moon (m)", "Length of all runs (1/Ω)", *steps], rows)


def draw(canvas: Figure, found: Wander, paper: Published) -> None:
    left, right = canvas.subplots(1, 2)
    radii_m = np.array([walk.parameters.moonlet_radius_m for walk in found.walks])
    ends = np.array([radii_m.min() / 1.2, radii_m.max() * 1.2])
    for kind, index in enumerate((0, -1)):
        fit, steps = found.fits[index], [walk.distance_m(index=index) for walk in found.walks]
        label = f"over {name_lag(found.lags_per_omega[index])}, slope {fit.slope:.2f}"
        plot_measured(
            left, radii_m * math.exp(0.05 * kind - 0.025), steps, kind, label.replace("-", "−")
        )
        left.plot(ends, fit(ends), color=f"C{kind}", lw=0.8)
    style.logarithmic(left)
    left.set(xlabel=quantity("moonlet_radius_m").on_axis, ylabel=r"Mean step in $1/\Omega$ (m)")
    left.legend(loc="upper right")

    plot_measured(right, found.lags_per_omega, found.slopes, label="our runs")
    for name, dash, label in (
        ("wander_slope_r_moon", "--", "paper's prediction for the wander"),
        ("slope_r_moon", ":", "paper's fit to its kicks"),
    ):
        right.axhline(paper.value(name), ls=dash, color=style.PAPER, label=label)
    style.logarithmic(right, "x")
    right.set(xlabel=r"Lag ($1/\Omega$)", ylabel=r"Slope against $R_\mathrm{moon}$")
    right.set_ymargin(0.25)
    right.legend(loc="lower left")


def article_values(found: Wander, paper: Published) -> Values:
    return {
        **measured("long_slope", found.slopes[-1], ".2f"),
        **measured("short_slope", found.slopes[0], ".2f"),
        "lag": name_lag(found.lags_per_omega[-1]),
        "is_scattered": yes_or_no(found.is_scattered(found.fits[-1])),
        "radii_m": span(walk.parameters.moonlet_radius_m for walk in found.walks),
    }
