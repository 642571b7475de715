"""The scatter between seeds, in each row's kick and in Figure 7's slopes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from propellers.paper.analysis.trends import Trend, find_trends
from propellers.paper.article.formatting import Values, measured
from propellers.paper.published import Published
from propellers.report import style
from propellers.report.documents import Table
from propellers.report.panels import plot_interval, shared_legend
from propellers.report.verdict import Claim, Measured, with_interval, within
from propellers.stats.pooling import TypicalScatter, typical_scatter
from propellers.studies.shared.ensembles import Ensemble, EnsembleKick, kick_cells, measure
from propellers.studies.shared.labels import short_name

CAPTION = (
    "Left: each seed's kick against the mean of its row, over the range that the block bootstrap"
    " expects. Right: where one more run, or set of runs, would fall, beside the paper's value."
)


@dataclass(frozen=True)
class SeedScatter:
    record_tag = "seed_scatter"

    ensembles: tuple[EnsembleKick, ...]
    typical: TypicalScatter | None
    against_r_max: Trend
    against_r_moon: Trend


def analyse(ensembles: Sequence[Ensemble], settings: Mapping[str, Any]) -> SeedScatter:
    measured = tuple(map(measure, ensembles))
    rows = [ensemble.summary for ensemble in ensembles if not ensemble.label]
    typical = typical_scatter([row.kick for row in measured])
    return SeedScatter(measured, typical, *find_trends(rows, settings))


def describe(found: SeedScatter, paper: Published) -> tuple[str, Table]:
    opening = "No row has a second seed"
    if typical := found.typical:
        scatter = with_interval(Measured(typical.value, typical.low, typical.high), ".1%")
        opening = (
            f"A run's kick scatters by {scatter} between seeds, where the block bootstrap expects"
            f" {typical.own_error:.1%}"
        )
    comparisons = list(map(_comparison, seed_claims(found, paper)))
    rows = [
        [
            *kick_cells(row),
            f"{row.kick.scatter / row.kick.mean:.1%}" if len(row.kick.values) > 1 else "",
            f"{row.kick.own_error / row.kick.mean:.1%}",
        ]
        for row in found.ensembles
    ]
    header = ["Row", "Seeds", "Mean kick (m)", "Scatter between seeds", "Block bootstrap's error"]
    clauses = [opening, *(comparisons or ["these runs cannot test the paper's numbers"])]
    return "; ".join(clauses) + ".", Table(header, rows)


def seed_claims(found: SeedScatter, paper: Published) -> list[Claim]:
    """The paper's three numbers, against where one more run or set of runs would fall."""
    rows = {
        row.run: row.kick
        for row in found.ensembles
        if not row.label and paper.has_kick(row.parameters)
    }
    claims = []
    if kick := rows.get(paper.runs["standard"]):
        text, ours = f"kick of run {paper.runs['standard']}", within(kick.mean, kick.repeat_error)
        claims.append(Claim("kick_run9", text, paper.claims["kick_run9_m"], ours, "m"))
    for name, text, trend in (
        ("slope_r_max", "slope against r_max", found.against_r_max),
        ("slope_r_moon", "slope against R_moon", found.against_r_moon),
    ):
        fit, runs = trend.repeat_fit, sorted(trend.runs[trend.fitted])
        if fit and runs == paper.runs[name] and set(runs) <= set(rows):
            claims.append(Claim(name, text, paper.claims[name], within(fit.slope, fit.slope_error)))
    return claims


def _comparison(claim: Claim) -> str:
    assert claim.statement and claim.ours, "a study lists only the claims that it can test"
    unit = f" {claim.unit}".rstrip()
    verdict = "agrees, given its rounding, with" if claim.status == "reproduced" else "lies outside"
    ours = with_interval(claim.ours, unit=unit)
    return f"the paper's {claim.claim}, {claim.statement.printed}{unit}, {verdict} our {ours}"


def draw(canvas: Figure, found: SeedScatter, paper: Published) -> None:
    claims = seed_claims(found, paper)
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
    names = [short_name(row.parameters) for row in found.ensembles]
    axes.set_xticks(range(len(names)), names, rotation=90)
    axes.tick_params(axis="x", which="both", length=0)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set(
        xlabel=r"$R_\mathrm{moon}$ / $r_\mathrm{max}$ (m)", ylabel="Kick, off the mean of its seeds"
    )
    for index, claim in enumerate(claims):
        assert claim.ours and claim.statement, "a study lists only the claims that it can test"
        axes = canvas.add_subplot(grid[index, 1])
        plot_interval(axes, claim.ours, 0, label="95% of our repeats")
        printed = claim.statement.low, claim.statement.high
        axes.axvspan(*printed, color=style.PAPER, alpha=0.6, lw=0, label="paper")
        name = claim.claim[0].upper() + claim.claim[1:]
        name = name.replace("r_max", r"$r_\mathrm{max}$").replace("R_moon", r"$R_\mathrm{moon}$")
        axes.use_sticky_edges = False
        axes.set(yticks=[], ylim=(-1, 1), xlabel=f"{name} (m)" if claim.unit else name)
    shared_legend(canvas, *canvas.axes, columns=5)


def article_values(found: SeedScatter, paper: Published) -> Values:
    if not (typical := found.typical):
        return {}
    return measured("scatter", Measured(typical.value, typical.low, typical.high), ".1%")
