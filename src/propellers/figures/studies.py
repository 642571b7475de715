"""One figure for each kind of study."""

import textwrap
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from propellers.analysis.calibration import BLERIOT_MOONLET_M
from propellers.analysis.studies.kick_budget import KickBudgets
from propellers.analysis.studies.kicks import KickChanges
from propellers.analysis.studies.long_lags import LongLags
from propellers.analysis.studies.particle_size import ParticleSizes
from propellers.analysis.studies.seeds import SeedScatter
from propellers.analysis.studies.study import StudyResult
from propellers.constants import YEAR_S
from propellers.io.records import Missing
from propellers.report import style
from propellers.report.placeholder import draw_placeholder
from propellers.scorecard import findings
from propellers.scorecard.published import Published
from propellers.scorecard.verdict import Measured, within, within_factor

_MARKERS = "osD^v"
_HALF_HEIGHT = 0.18  # by which the points of one line are set apart


def draw_study(paths: Sequence[str], study: StudyResult, paper: Published) -> None:
    if isinstance(study.found, Missing):
        draw_placeholder(paths, study.found.reason)
        return
    with style.figure(paths, height=3.6, stamp=findings.reduced_note(study)) as canvas:
        _DRAWINGS[study.analysis](canvas, study.found, paper)


def _bar(axes: Axes, ours: Measured, line: float, kind: int = 0, label: str | None = None) -> None:
    errors = [[ours.value - ours.low], [ours.high - ours.value]]
    marker = _MARKERS[kind % len(_MARKERS)]
    axes.errorbar(ours.value, line, xerr=errors, fmt=marker, color=f"C{kind}", label=label)


def _name_lines(axes: Axes, names: Sequence[str]) -> None:
    axes.set_yticks(range(len(names)), [style.plain(textwrap.fill(name, 34)) for name in names])
    axes.set_ylim(max(1, len(names)) - 0.5, -0.5)
    axes.tick_params(axis="y", which="both", length=0)


def _offset(kind: int, n_kinds: int) -> float:
    return np.linspace(-_HALF_HEIGHT, _HALF_HEIGHT, n_kinds)[kind] if n_kinds > 1 else 0.0


def _legend(canvas: Figure, *panels: Axes) -> None:
    once = {
        label: handle
        for axes in panels
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    canvas.legend(once.values(), once.keys(), loc="outside lower center", ncols=5)


def _changes(canvas: Figure, found: KickChanges, paper: Published) -> None:
    rows = list(found.baselines)
    names = [
        change.variant.label if change.variant.run == change.baseline else change.variant.name
        for change in found.changes
    ]
    lines = list(dict.fromkeys(names))
    left, right = canvas.subplots(1, 2, sharey=True)
    for name, change in zip(names, found.changes, strict=True):
        kind = rows.index(change.baseline)
        line = lines.index(name) + _offset(kind, len(rows))
        for axes, ratio in ((left, change.kick), (right, change.walk_step)):
            label = f"against run {change.baseline}, 95% interval"
            _bar(axes, findings.ratio_interval(ratio), line, kind, label)
    standard = found.baselines.get(paper.runs["standard"])
    if standard and paper.has_row(standard.parameters):
        kick_m = paper.value("kick_run9_m")
        label = f"paper's {kick_m} m over our run {standard.run}"
        left.axvline(kick_m / standard.kick.mean, ls="--", color=style.PAPER, label=label)
    for axes, text in ((left, "Kick in 1/Ω"), (right, f"Mean {findings.WALK_STEP}")):
        axes.axvline(1, color=style.FAINT, zorder=0)
        axes.set_xlabel(f"{text}, variant / table row")
        _name_lines(axes, lines)
    _legend(canvas, left)


def _seeds(canvas: Figure, found: SeedScatter, paper: Published) -> None:
    claims = findings.seed_claims(found, paper)
    grid = canvas.add_gridspec(max(1, len(claims)), 2, width_ratios=(3, 2))
    axes = canvas.add_subplot(grid[:, 0])
    axes.use_sticky_edges = False
    for column, row in enumerate(found.ensembles):
        kick = row.kick
        band = within(0, kick.own_error / kick.mean)
        label = "block bootstrap, 95%"
        axes.bar(column, 2 * band.high, 0.7, band.low, color=style.FAINT, alpha=0.35, label=label)
        places = column + np.linspace(-0.25, 0.25, len(kick.values) + 2)[1:-1]
        short = kick.lengths < kick.lengths[0]
        for chosen, face, label in ((~short, "C0", "one seed"), (short, "white", "a shorter run")):
            if chosen.any():
                offsets = kick.values[chosen] / kick.mean - 1
                axes.plot(places[chosen], offsets, "o", color="C0", mfc=face, mew=0.7, label=label)
    names = [style.plain(row.name.removeprefix("run ")) for row in found.ensembles]
    axes.set_xticks(range(len(names)), names)
    axes.tick_params(axis="x", which="both", length=0)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set(xlabel="Run", ylabel="Kick, off the mean of its seeds")
    for index, claim in enumerate(claims):
        assert claim.ours and claim.statement, "a study lists only the claims that it can test"
        axes = canvas.add_subplot(grid[index, 1])
        _bar(axes, claim.ours, 0, label="95% of our repeats")
        printed = claim.statement.low, claim.statement.high
        axes.axvspan(*printed, color=style.PAPER, alpha=0.6, lw=0, label="paper")
        name = claim.claim[0].upper() + claim.claim[1:]
        name = name.replace("r_max", r"$r_\mathrm{max}$").replace("R_moon", r"$R_\mathrm{moon}$")
        axes.use_sticky_edges = False
        axes.set(yticks=[], ylim=(-1, 1), xlabel=f"{name} (m)" if claim.unit else name)
    _legend(canvas, *canvas.axes)


def _long_lags(canvas: Figure, found: LongLags, paper: Published) -> None:
    left, right = canvas.subplots(1, 2, sharex=True)
    for kind, row in enumerate(found.ensembles):
        curve, look = row.curve, f"C{kind}{_MARKERS[kind % len(_MARKERS)]}"
        lags, one_step = curve.lag_per_omega, curve.diffusivity_m2_s[0]
        lags_s = lags / row.omega_per_s
        label = style.plain(f"{row.name}, {row.n_runs} seed{'s' * (row.n_runs > 1)}")
        left.plot(lags, np.sqrt(curve.diffusivity_m2_s * lags_s), look, label=label)
        left.plot(lags, np.sqrt(one_step * lags_s), f"C{kind}:")
        right.plot(lags, curve.diffusivity_m2_s / one_step, f"{look}-")
        band = curve.low_m2_s / one_step, curve.high_m2_s / one_step
        right.fill_between(lags, *band, color=f"C{kind}", alpha=0.15, lw=0)
    left.plot([], [], ":", color=style.MODEL, label="independent kicks")
    right.axhline(1, ls=":", color=style.MODEL)
    left.set(xscale="log", yscale="log", ylabel=r"rms change of $a$ (m)")
    right.set(yscale="log", ylabel="Diffusivity / one-step diffusivity, with 95% band")
    style.label_plainly(right.yaxis)
    year = YEAR_S * found.ensembles[0].omega_per_s
    for axes in (left, right):
        axes.set_xlabel(r"Lag ($1/\Omega$)")
        if year < axes.get_xlim()[1]:
            axes.axvline(year, color=style.FAINT, lw=0.6, zorder=0)
            place = axes.get_xaxis_transform()
            axes.text(year, 0.04, "1 year ", transform=place, ha="right", size=8)
    left.legend(loc="upper left")


def _kick_budget(canvas: Figure, found: KickBudgets, paper: Published) -> None:
    left, right = canvas.subplots(1, 2, sharex=True, sharey=True)
    for kind, budget in enumerate(found.budgets):
        for axes, split in ((left, budget.one_step), (right, budget.walk)):
            for line, (share, error) in enumerate(zip(split.share, split.share_error, strict=True)):
                place = line + _offset(kind, len(found.budgets))
                label = style.plain(f"{budget.name}, 95% interval")
                _bar(axes, within(share, error), place, kind, label)
            axes.set_xlabel(rf"Share of the variance of $\Delta a$ over {split.lag_per_omega}/Ω")
    for axes in (left, right):
        axes.axvline(0, color=style.FAINT, zorder=0)
        axes.axhline(len(findings.PART_NAMES) - 1.5, color=style.FAINT, lw=0.6)
        axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        _name_lines(axes, [name.capitalize() for name in findings.PART_NAMES])
    _legend(canvas, left)


def _particle_size(canvas: Figure, found: ParticleSizes, paper: Published) -> None:
    left, right = canvas.subplots(1, 2, width_ratios=(5, 4))
    moonlets, first = found.moonlet_radius_m, found.calibrators[0]
    band = within_factor(1, first.by_kick.radius_log_error)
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
    left.set_title(style.plain(f"Calibrated on {first.name}"))
    left.legend(loc="upper left")
    for line, row in enumerate(found.calibrators):
        ways = {"by the kick": row.by_kick, f"by the {findings.WALK_STEP}": row.by_walk_step}
        for kind, (label, estimate) in enumerate(ways.items()):
            _bar(right, findings.radius_interval(estimate), line + _offset(kind, 2), kind, label)
    _name_lines(right, [row.name for row in found.calibrators])
    right.set_title("Each calibration, 95% intervals")
    right.set_xlabel(rf"$r_\mathrm{{max}}$ (m) for {BLERIOT_MOONLET_M:g} m, as 1σ")
    _legend(canvas, right)


_DRAWINGS: dict[str, Callable[[Figure, Any, Published], None]] = {
    "kicks": _changes,
    "seeds": _seeds,
    "long_lags": _long_lags,
    "kick_budget": _kick_budget,
    "particle_size": _particle_size,
}
