"""Blériot simulated directly: its gaps, and its wander beside the published amplitudes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from propellers.constants import G_CM3
from propellers.io.records import Missing
from propellers.paper.analysis.runs import name_lag
from propellers.paper.article.formatting import Values, span
from propellers.paper.claims.evidence import Finding
from propellers.paper.published import Published
from propellers.report import style
from propellers.report.documents import Table
from propellers.report.panels import plot_measured, shared_legend
from propellers.report.verdict import Measured, at_lag, listed, with_interval
from propellers.ring.spec import RunParameters, differences
from propellers.studies.shared.amplitudes import (
    MEASURES,
    SizeLaw,
    fit_size_law,
    predict_amplitudes_m,
)
from propellers.studies.shared.ensembles import Ensemble
from propellers.studies.shared.gaps import Gaps, draw_map, draw_profiles, measure_gaps
from propellers.studies.shared.walks import (
    LEAST_SCORED_PER_OMEGA,
    TOO_SHORT_TO_SCORE,
    EnsembleWalk,
    measure_walks,
)

CAPTION = (
    "Top: the time-averaged surface density around the moonlet. Bottom left: its profile across the"
    " gaps. Bottom middle and right: the wander that each run's diffusivity gives, as the median"
    " and central 95% of random walks, beside the published amplitude. The bands come from power"
    " laws through the runs."
)
CLAIMS = [(key, f"Blériot's {text}, simulated", key, "km") for key, text in MEASURES.items()]
HEIGHT = 5.0
LAGS_PER_OMEGA = (1, 10, 30)
_MAY_DIFFER = ("r_max_m", "bulk_density_kg_m3", "moonlet_density_kg_m3", "seed")


@dataclass(frozen=True)
class SizeCase:
    record_tag = "bleriot_case"

    walk: EnsembleWalk
    amplitudes_m: np.ndarray  # for each of MEASURES: the median and the central 95%
    gaps: Gaps | None

    def amplitude_km(self, measure: int) -> Measured:
        return Measured(*self.amplitudes_m[measure] / 1000)


@dataclass(frozen=True)
class Family:
    """The cases whose particles have one density."""

    record_tag = "bleriot_family"

    cases: tuple[SizeCase, ...]  # by r_max
    law: SizeLaw

    @property
    def parameters(self) -> RunParameters:
        return self.cases[0].walk.parameters

    @property
    def name(self) -> str:
        return f"{self.parameters.bulk_density_kg_m3 / G_CM3:g} g/cm³"

    def allowed_r_max_m(self, paper: Published) -> list[Measured]:
        """For each of MEASURES."""
        return [self.law.allowed_r_max_m(i, paper.value(key)) for i, key in enumerate(MEASURES)]

    def name_allowed(self, paper: Published, measure: int) -> str:
        """Such as "25 m (14 to over 60) at 0.4 g/cm³", where 60 m ends the law's reach."""
        least, most = self.law.r_max_m[[0, -1]]

        def named(radius_m: float) -> str:
            is_cut = np.isclose(radius_m, [least, most])
            return f"{'under ' if is_cut[0] else 'over ' if is_cut[1] else ''}{radius_m:.0f}"

        found = self.allowed_r_max_m(paper)[measure]
        return f"{named(found.value)} m ({named(found.low)} to {named(found.high)}) at {self.name}"


@dataclass(frozen=True)
class Bleriot:
    record_tag = "bleriot_study"

    families: tuple[Family, ...]  # by density

    @property
    def cases(self) -> list[SizeCase]:
        return [case for family in self.families for case in family.cases]

    @property
    def lag(self) -> str:
        return name_lag(self.cases[0].walk.curve.lag_per_omega[-1])


def analyse(ensembles: Sequence[Ensemble], settings: Mapping[str, Any]) -> Bleriot | Missing:
    ensembles = sorted(ensembles, key=lambda each: each.parameters.r_max_m)
    first, seed = ensembles[0].parameters, settings["seed"]
    for row in (each.parameters for each in ensembles):
        others = differences(first, row, (*_MAY_DIFFER, "duration_per_omega", "box_x_m", "box_y_m"))
        if others or not math.isclose(row.moonlet_mass_kg, first.moonlet_mass_kg):
            return Missing("its variants may differ only in their particles' r_max and density")
    by_density: dict[float, list[SizeCase]] = {}
    for ensemble, walk in zip(ensembles, measure_walks(ensembles, LAGS_PER_OMEGA), strict=True):
        longest = walk.curve.diffusivity_m2_s[-1:], walk.curve.relative_error[-1:]
        amplitudes_m = predict_amplitudes_m(*longest, first.omega_per_s, seed)[..., 0]
        case = SizeCase(walk, amplitudes_m, measure_gaps(ensemble.records))
        by_density.setdefault(walk.parameters.bulk_density_kg_m3, []).append(case)
    families = []
    for _, cases in sorted(by_density.items()):
        if not (law := fit_size_law([case.walk for case in cases], seed)):
            return Missing("it needs at least two values of r_max at each density")
        families.append(Family(tuple(cases), law))
    return Bleriot(tuple(families))


def findings(found: Bleriot, paper: Published) -> list[Finding] | str:
    densest, r_max_m = found.families[-1], max(paper.occultation_r_max_m.values())
    hill_radius = paper.claims["bleriot_hill_m"]
    if not hill_radius.low <= densest.parameters.hill_radius_m <= hill_radius.high:
        return "The study's moonlet is not Blériot."
    if any(case.walk.total_per_omega < LEAST_SCORED_PER_OMEGA for case in found.cases):
        return TOO_SHORT_TO_SCORE
    note = (
        f"For particles of {densest.name} and up to {r_max_m:g} m, the largest that occultations"
        " give. The interval holds 95% of random walks, and takes the diffusivity over"
        f" {found.lag} to hold for years. The observed amplitude is from"
    )
    return [
        (densest.law.amplitude_km(index, r_max_m), f"{note} {source}.")
        for index, source in enumerate(("the paper", "Seiler et al. (2019)"))
    ]


def describe(found: Bleriot, paper: Published) -> tuple[str, Table]:
    clauses = []
    for index, (key, text) in enumerate(MEASURES.items()):
        radii = [family.name_allowed(paper, index) for family in found.families]
        clauses.append(
            f"The published {text}, {paper.value(key):g} km, needs an r_max of"
            f" {' or '.join(radii)}."
        )
    sizes_m = [case.walk.parameters.r_max_m for case in found.cases]
    sentence = (
        f"{' '.join(clauses)} This takes the diffusivity over {found.lag} to hold for years, and"
        f" extrapolates outside {min(sizes_m):g} to {max(sizes_m):g} m."
    )
    rows = [
        [
            f"{case.walk.parameters.r_max_m:g} m, {family.name}",
            with_interval(at_lag(case.walk.curve, -1), ".2e"),
            *(with_interval(case.amplitude_km(index), ".0f") for index in range(len(MEASURES))),
            ", ".join(f"{each:.2f}" for each in case.gaps.offset) if case.gaps else "no map",
            ", ".join(f"{each:.0%}" for each in case.gaps.depth) if case.gaps else "",
        ]
        for family in found.families
        for case in family.cases
    ]
    header = ["Largest particles", f"Diffusivity over {found.lag} (m²/s)"]
    header += [f"{text.capitalize()} (km)" for text in MEASURES.values()]
    return sentence, Table([*header, "Offset of outer and inner gap (Hill radii)", "Depth"], rows)


def draw(canvas: Figure, found: Bleriot, paper: Published) -> None:
    mapped = [(case.walk.parameters, case.gaps) for case in found.families[0].cases if case.gaps]
    if mapped:
        grid = canvas.add_gridspec(2, 3, height_ratios=(1.15, 1))
        draw_map(canvas, canvas.add_subplot(grid[0, :]), *mapped[0])
        draw_profiles(canvas.add_subplot(grid[1, 0]), mapped)
        panels = [canvas.add_subplot(grid[1, column]) for column in (1, 2)]
    else:
        panels = list(canvas.subplots(1, 2))
    for measure, (axes, (key, text)) in enumerate(zip(panels, MEASURES.items(), strict=True)):
        _draw_amplitudes(axes, found, measure)
        axes.axhline(paper.value(key), ls="--", color=style.PAPER, label="published")
        for radius_m in paper.occultation_r_max_m.values():
            line = axes.axvline(radius_m, ls=":", color=style.MODEL, lw=0.7)
        line.set_label("occultations")
        axes.set_ylabel(f"{text.capitalize()} (km)", fontsize=8.5)
    shared_legend(canvas, panels[-1], columns=4)


def _draw_amplitudes(axes: Axes, found: Bleriot, measure: int) -> None:
    every_m = [case.walk.parameters.r_max_m for case in found.cases]
    shown_m = np.geomspace(min(every_m) / 1.3, 1.7 * max(every_m), 20)
    for kind, family in enumerate(found.families):
        band = [family.law.amplitude_km(measure, each) for each in shown_m]
        low, high = [each.low for each in band], [each.high for each in band]
        axes.fill_between(shown_m, low, high, color=f"C{kind}", alpha=0.15, lw=0)
        sizes_m = [case.walk.parameters.r_max_m * (1 + 0.03 * kind) for case in family.cases]
        amplitudes = [case.amplitude_km(measure) for case in family.cases]
        plot_measured(axes, sizes_m, amplitudes, kind, family.name)
    style.logarithmic(axes)
    axes.set(xlim=shown_m[[0, -1]], xlabel=r"$r_\mathrm{max}$ (m)")


def article_values(found: Bleriot, paper: Published) -> Values:
    measured_m = paper.occultation_r_max_m.values()
    values = {
        "lag": found.lag,
        "hill_radius_m": f"{found.families[0].parameters.hill_radius_m:.0f}",
        "sizes_m": span(case.walk.parameters.r_max_m for case in found.cases),
        "densities": listed(family.name for family in found.families),
    }
    for index, name in enumerate(("paper", "mission")):
        allowed = [each.allowed_r_max_m(paper)[index] for each in found.families]
        needs = [each.name_allowed(paper, index) for each in found.families]
        values[f"{name}.needs"], values[f"{name}.densest_needs"] = " or ".join(needs), needs[-1]
        values[f"{name}.allowed"] = listed(
            f"{radius_m:g} m at {family.name}"
            for radius_m in measured_m
            for family, radii in zip(found.families, allowed, strict=True)
            if radii.includes(radius_m)
        )
        values[f"{name}.published_km"] = f"{paper.value(list(MEASURES)[index]):g}"
    if gaps := [case.gaps for case in found.cases if case.gaps]:
        values["gap_offsets"] = span(np.ravel([each.offset for each in gaps]), ".1f")
        values["gap_depths"] = span(np.ravel([each.depth for each in gaps]), ".0%")
    return values
