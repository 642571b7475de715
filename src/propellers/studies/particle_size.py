"""The particles that would make a moonlet wander as far as Blériot does."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from propellers.constants import G_CM3
from propellers.paper.analysis.calibration import (
    BLERIOT_MOONLET_M,
    BLERIOT_WALK_M,
    implied_radius_m,
)
from propellers.paper.article.formatting import Values, number
from propellers.paper.published import Published
from propellers.report import style
from propellers.report.documents import Table
from propellers.report.panels import (
    plot_on_lines,
    shared_legend,
)
from propellers.report.verdict import Measured, with_interval, within_factor
from propellers.stats.pooling import Pooled
from propellers.studies.shared.ensembles import WALK_STEP, Ensemble, measure
from propellers.studies.shared.labels import name_ring

MOONLET_RADII_M = np.linspace(300, 1200, 19)  # the sizes that Blériot may have
CAPTION = (
    "Left: the largest particles that make a moonlet walk 30 m in 2 years, with bands that span"
    " all the calibrations, beside the occultations' values. Right: the same for a 700 m moonlet,"
    " with the theory calibrated on each run in turn. Their spread shows the error of the theory's"
    " scalings."
)


@dataclass(frozen=True)
class RadiusEstimate:
    """The theory scaled to one step of one ensemble."""

    record_tag = "radius_estimate"

    factor: float  # the step over the analytic one, on the first calibrator's footing
    radius_m: float  # for a moonlet of BLERIOT_MOONLET_M whose walk is one standard deviation
    radius_log_error: float

    @property
    def interval(self) -> Measured:
        return within_factor(self.radius_m, self.radius_log_error)


@dataclass(frozen=True)
class Calibrator:
    record_tag = "calibrator"

    name: str
    kick_over_effective_step: float
    by_kick: RadiusEstimate  # as the paper does it
    by_walk_step: RadiusEstimate  # which allows for the correlation of successive kicks
    title: str = ""


@dataclass(frozen=True)
class ParticleSizes:
    """Radii are r_max of a size distribution shaped like the first calibrator's."""

    record_tag = "particle_sizes"

    calibrators: tuple[Calibrator, ...]
    moonlet_radius_m: np.ndarray
    radius_1sigma_m: np.ndarray  # from the first calibrator's kick
    radius_2sigma_m: np.ndarray


def analyse(ensembles: Sequence[Ensemble], settings: Mapping[str, Any]) -> ParticleSizes:
    first = ensembles[0].summary
    # The paper puts r_max into the formula. Other size distributions are brought to that footing
    # through their effective radii.
    footing = first.analytic_step_m / first.effective_step_m
    calibrators = []
    for ensemble in ensembles:
        found, analytic_m = measure(ensemble), footing * ensemble.summary.effective_step_m
        # The walk's step is over 1/Ω, and the other two over one sample interval.
        per_omega_m = analytic_m / math.sqrt(ensemble.parameters.sample_interval_per_omega)
        estimates = _estimate(found.kick, analytic_m), _estimate(found.walk_step, per_omega_m)
        over_effective = found.kick.mean / ensemble.summary.effective_step_m
        calibrators.append(
            Calibrator(found.name, over_effective, *estimates, title=_title(ensemble))
        )
    factor = calibrators[0].by_kick.factor
    radii = (
        np.array([implied_radius_m(factor, sigmas, moonlet) for moonlet in MOONLET_RADII_M])
        for sigmas in (1, 2)
    )
    return ParticleSizes(tuple(calibrators), MOONLET_RADII_M, *radii)


def _title(ensemble: Ensemble) -> str:
    row = ensemble.parameters
    return f"{name_ring(row)} of {row.bulk_density_kg_m3 / G_CM3:g} g/cm³"


def _estimate(step: Pooled, analytic_step_m: float) -> RadiusEstimate:
    factor = step.mean / analytic_step_m
    radius_m = implied_radius_m(factor, 1, BLERIOT_MOONLET_M)
    return RadiusEstimate(factor, radius_m, 2 / 3 * step.mean_error / step.mean)


def describe(found: ParticleSizes, paper: Published) -> tuple[str, Table]:
    first, moonlets = found.calibrators[0], found.moonlet_radius_m
    spanned = calibration_range(found)
    limits = " and ".join(f"{radius:g} m" for radius in paper.occultation_r_max_m.values())
    sentence = (
        f"With independent kicks calibrated on {first.name}, a walk of {BLERIOT_WALK_M:g} m in 2"
        f" years needs particles of up to {found.radius_1sigma_m[0]:.1f} m for a"
        f" {moonlets[0]:g} m moonlet,"
        f" {with_interval(first.by_kick.interval, '.1f', ' m')}"
        f" for {BLERIOT_MOONLET_M:g} m and"
        f" {found.radius_1sigma_m[-1]:.1f} m for {moonlets[-1]:g} m, where occultations give"
        f" {limits}; other calibrations move the middle one between {spanned.low:.1f} m and"
        f" {spanned.high:.1f} m."
    )
    rows = [
        [row.name, f"{row.kick_over_effective_step:.2f}"]
        + [with_interval(each.interval, ".1f") for each in (row.by_kick, row.by_walk_step)]
        for row in found.calibrators
    ]
    header = ["Calibrated on", "Kick over the analytic step, with the effective radius"]
    header += [f"r_max (m) for {BLERIOT_MOONLET_M:g} m, by the kick", f"By the {WALK_STEP}"]
    return sentence, Table(header, rows)


def calibration_range(found: ParticleSizes) -> Measured:
    """The first calibration's radius, and the least and greatest of all. Seeds matter less."""
    radii = [each.radius_m for row in found.calibrators for each in (row.by_kick, row.by_walk_step)]
    return Measured(radii[0], min(radii), max(radii))


def draw(canvas: Figure, found: ParticleSizes, paper: Published) -> None:
    left, right = canvas.subplots(1, 2, width_ratios=(5, 4))
    moonlets = found.moonlet_radius_m
    band = calibration_range(found)
    band = Measured(1, band.low / band.value, band.high / band.value)
    for radii, sigmas, dash in ((found.radius_1sigma_m, 1, "-"), (found.radius_2sigma_m, 2, "--")):
        left.plot(moonlets, radii, dash, color=style.DATA, label=f"observed walk as {sigmas}σ")
        left.fill_between(
            moonlets, band.low * radii, band.high * radii, color=style.DATA, alpha=0.2
        )
    printed = [paper.value(f"radius_{sigmas}sigma_m") for sigmas in (1, 2)]
    left.plot([BLERIOT_MOONLET_M] * 2, printed, "x", color=style.PAPER, ms=5, label="paper")
    for source, radius in paper.occultation_r_max_m.items():
        left.axhline(radius, ls=":", color=style.MODEL)
        # The curves rise to the right, so a label is clear of them at one end or the other.
        end, side = (0, "left") if radius > found.radius_1sigma_m.mean() else (-1, "right")
        left.text(moonlets[end], radius, f"  {source}  \n", ha=side, va="center", size=7)
        right.axvline(radius, ls=":", color=style.MODEL, label="occultations")
    left.set(xlim=moonlets[[0, -1]], xlabel=r"Moonlet radius $R_\mathrm{moon}$ (m)")
    left.set_ylabel(r"Largest particle radius $r_\mathrm{max}$ (m)")
    left.set_ylim(0, 1.35 * max(left.get_ylim()))
    left.set_title("Bands span all the calibrations")
    left.legend(loc="upper left")
    ways = [
        ("by the kick", [row.by_kick.interval for row in found.calibrators]),
        (f"by the {WALK_STEP}", [row.by_walk_step.interval for row in found.calibrators]),
    ]
    plot_on_lines(right, [row.title or row.name for row in found.calibrators], ways)
    right.set_title("Each calibration, 95% intervals")
    right.set_xlabel(rf"$r_\mathrm{{max}}$ (m) for {BLERIOT_MOONLET_M:g} m, as 1σ")
    shared_legend(canvas, right)


def article_values(found: ParticleSizes, paper: Published) -> Values:
    spanned = calibration_range(found)
    return {"range_m": f"{number(spanned.low, 2)} to {number(spanned.high, 2)}"}
