"""Blériot simulated directly: its gaps, and its wander beside the published amplitudes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from propellers.constants import G_CM3
from propellers.io.records import Missing
from propellers.paper.published import Published
from propellers.paper.runs import name_lag
from propellers.report import style
from propellers.report.documents import Table
from propellers.report.verdict import Claim, Measured, with_interval
from propellers.ring.spec import RunParameters, differences
from propellers.studies.shared import amplitudes
from propellers.studies.shared.amplitudes import Amplitudes, predict_amplitudes
from propellers.studies.shared.ensembles import Ensemble
from propellers.studies.shared.gaps import DOWNSTREAM_HILL_RADII, Gaps, measure_gaps
from propellers.studies.shared.labels import name_sizes
from propellers.studies.shared.panels import plot_measured
from propellers.studies.shared.walks import Walk, measure_walks

CAPTION = (
    "Top: the time-averaged surface density around the moonlet. Bottom left: its profile across the"
    " gaps. Bottom middle and right: the wander that each run's diffusivity gives, as the median"
    " and central 95% of random walks, beside the published amplitude. The band scales all the runs"
    " to other particle sizes."
)
HEIGHT = 5.0
LAGS_PER_OMEGA = (1, 10, 30)
ICE_KG_M3 = 0.9 * G_CM3
# The claim's id, which is also the key of the published amplitude, and what that measures.
MEASURES = {
    "bleriot_wander": f"Largest excursion in {amplitudes.PAPER_YEARS:g} years",
    "bleriot_wander_mission": (
        f"{amplitudes.MISSION_PERIOD_YEARS:g}-year term in {amplitudes.MISSION_YEARS:g} years"
    ),
}


@dataclass(frozen=True)
class Case:
    record_tag = "bleriot_case"

    walk: Walk
    amplitudes: Amplitudes
    gaps: Gaps | None


@dataclass(frozen=True)
class Bleriot:
    record_tag = "bleriot_study"

    cases: tuple[Case, ...]  # by r_max
    pooled: Amplitudes  # of the first case's ring, from all the runs
    chi_squared: float  # of the scaling by which they are pooled

    @property
    def parameters(self) -> RunParameters:
        return self.cases[0].walk.parameters

    def allowed_r_max_m(self, paper: Published, density: float | None = None) -> list[Measured]:
        """For each of MEASURES. `density` is that of the particles in kg/m³, if it is another."""
        return [
            amplitudes.allowed_r_max_m(self.parameters, predicted, paper.value(name), density)
            for name, predicted in zip(MEASURES, self.pooled.in_km, strict=True)
        ]

    def at_r_max(self, r_max_m: float) -> list[Measured]:
        """The pooled amplitudes in km, for each of MEASURES."""
        [factor] = amplitudes.amplitude_factors(self.parameters, np.array([r_max_m]))
        return [
            Measured(*(factor * np.array([*vars(each).values()]))) for each in self.pooled.in_km
        ]


def analyse(ensembles: Sequence[Ensemble], settings: Mapping[str, Any]) -> Bleriot | Missing:
    ensembles = sorted(ensembles, key=lambda each: each.parameters.r_max_m)
    may_differ = ("r_max_m", "seed", "duration_per_omega", "box_x_m", "box_y_m")
    first = ensembles[0].parameters
    if any(differences(first, each.parameters, may_differ) for each in ensembles):
        return Missing("its variants may differ only in r_max_m")
    rng, walks = np.random.default_rng(settings["seed"]), measure_walks(ensembles, LAGS_PER_OMEGA)
    cases = []
    for ensemble, walk in zip(ensembles, walks, strict=True):
        diffusivity, error = walk.curve.diffusivity_m2_s[-1], walk.curve.relative_error[-1]
        predicted = predict_amplitudes(diffusivity, error, first.omega_per_s, rng)
        cases.append(Case(walk, predicted, measure_gaps(ensemble.records)))
    diffusivity, error, chi_squared = amplitudes.pool_by_effective_mass(walks)
    pooled = predict_amplitudes(diffusivity, error, first.omega_per_s, rng)
    return Bleriot(tuple(cases), pooled, chi_squared)


def claims(found: Bleriot | Missing, paper: Published) -> list[Claim]:
    r_max_m = max(paper.occultation_r_max_m.values())
    untested = [
        Claim(name, f"Blériot, {text[0].lower()}{text[1:]}", paper.claims[name], None, "km")
        for name, text in MEASURES.items()
    ]
    if isinstance(found, Missing):
        return [replace(claim, note=found.as_sentence) for claim in untested]
    if not math.isclose(
        found.parameters.hill_radius_m, paper.value("bleriot_hill_m"), rel_tol=0.02
    ):
        return [replace(claim, note="The study's moonlet is not Blériot.") for claim in untested]
    note = (
        f"Simulated, for particles of up to {r_max_m:g} m, the largest that occultations give. The"
        " interval holds 95% of random walks, and takes the diffusivity over"
        f" {name_lag(found.cases[0].walk.curve.lag_per_omega[-1])} to hold for years."
    )
    sources = ("The amplitude is the paper's.", "The amplitude is that of Seiler et al. (2019).")
    return [
        replace(claim, ours=ours, note=f"{note} {source}")
        for claim, ours, source in zip(untested, found.at_r_max(r_max_m), sources, strict=True)
    ]


def describe(found: Bleriot, paper: Published) -> tuple[str, Table]:
    row = found.parameters
    clauses = [
        f"the published {paper.value(name):g} km of the {text[0].lower()}{text[1:]} needs an"
        f" r_max of {with_interval(as_simulated, '.0f', ' m')}, or"
        f" {with_interval(as_ice, '.0f', ' m')} for solid ice"
        for (name, text), as_simulated, as_ice in zip(
            MEASURES.items(),
            found.allowed_r_max_m(paper),
            found.allowed_r_max_m(paper, ICE_KG_M3),
            strict=True,
        )
    ]
    sentence = (
        f"For a Hill radius of {row.hill_radius_m:.0f} m among particles of"
        f" {row.bulk_density_kg_m3 / G_CM3:g} g/cm³, {'; '.join(clauses)}. This scales the runs by"
        f" the particles' effective mass (χ² = {found.chi_squared:.1f} for {len(found.cases) - 1}"
        " degrees of freedom), and takes their diffusivity to hold for years."
    )
    rows = [
        [
            f"{case.walk.parameters.r_max_m:g}",
            with_interval(case.walk.diffusivity_m2_s(), ".2e"),
            *(with_interval(each, ".0f") for each in case.amplitudes.in_km),
            ", ".join(f"{each:.2f}" for each in case.gaps.offset) if case.gaps else "no map",
            ", ".join(f"{each:.0%}" for each in case.gaps.depth) if case.gaps else "",
        ]
        for case in found.cases
    ]
    lag = name_lag(found.cases[0].walk.curve.lag_per_omega[-1])
    header = ["r_max (m)", f"Diffusivity over {lag} (m²/s)"]
    header += [f"{text} (km)" for text in MEASURES.values()]
    return sentence, Table([*header, "Offset of outer and inner gap (Hill radii)", "Depth"], rows)


def draw(canvas: Figure, found: Bleriot, paper: Published) -> None:
    if mapped := [(case.walk.parameters, case.gaps) for case in found.cases if case.gaps]:
        grid = canvas.add_gridspec(2, 3, height_ratios=(1.15, 1))
        _draw_map(canvas, canvas.add_subplot(grid[0, :]), *mapped[0])
        _draw_profiles(canvas.add_subplot(grid[1, 0]), mapped)
        panels = [canvas.add_subplot(grid[1, column]) for column in (1, 2)]
    else:
        panels = list(canvas.subplots(1, 2))
    simulated_m = [case.walk.parameters.r_max_m for case in found.cases]
    r_max_m = np.geomspace(max(found.parameters.r_min_m, simulated_m[0] / 1.4), 3 * simulated_m[-1])
    factors = amplitudes.amplitude_factors(found.parameters, r_max_m)
    for index, (axes, (name, text)) in enumerate(zip(panels, MEASURES.items(), strict=True)):
        pooled = found.pooled.in_km[index]
        axes.fill_between(r_max_m, pooled.low * factors, pooled.high * factors, alpha=0.15, lw=0)
        plot_measured(axes, simulated_m, [case.amplitudes.in_km[index] for case in found.cases])
        axes.axhline(paper.value(name), ls="--", color=style.PAPER, label="published")
        for radius_m in paper.occultation_r_max_m.values():
            line = axes.axvline(radius_m, ls=":", color=style.MODEL, lw=0.7)
        line.set_label("occultations")
        axes.set(xscale="log", yscale="log", xlim=r_max_m[[0, -1]], ylabel=f"{text} (km)")
        axes.yaxis.label.set_fontsize(9)
        axes.set_xlabel(r"$r_\mathrm{max}$ (m)")
        style.label_plainly(axes.xaxis)
        style.label_plainly(axes.yaxis)
    panels[-1].legend(loc="lower right", handlelength=1.3)


def _draw_map(canvas: Figure, axes: Axes, row: RunParameters, gaps: Gaps) -> None:
    to_km = row.hill_radius_m / 1000
    image = axes.pcolormesh(
        gaps.y * to_km,
        gaps.x * to_km,
        gaps.density,
        cmap="cividis",
        vmin=0,
        vmax=2,
        rasterized=True,
    )
    axes.set(xlabel="Along the orbit (km)", ylabel="Radial (km)", aspect="equal")
    style.label_panel(axes, f"Particles of {name_sizes(row)}")
    canvas.colorbar(image, ax=axes, extend="max", label=r"$\Sigma/\Sigma_0$", pad=0.01, shrink=0.9)


def _draw_profiles(axes: Axes, mapped: Sequence[tuple[RunParameters, Gaps]]) -> None:
    for row, gaps in mapped:
        # The band that feeds an open box lies along its edges.
        inside = np.abs(gaps.x) < 0.9 * gaps.x.max()
        axes.plot(gaps.x[inside], gaps.profiles.mean(axis=0)[inside], label=f"{row.r_max_m:g} m")
    near, far = DOWNSTREAM_HILL_RADII
    axes.set(xlabel="Radial offset (Hill radii)", ylim=(0, None))
    axes.set_ylabel(rf"$\Sigma/\Sigma_0$, {near}–{far} Hill radii behind", fontsize=9)
    axes.legend(title=r"$r_\mathrm{max}$", loc="lower left", handlelength=1.2)
