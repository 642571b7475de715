"""Table 1 as it was run."""

import math
from collections.abc import Mapping

from tabulate import tabulate

from propellers.constants import G_CM2, G_CM3
from propellers.paper.kicks.analysis import RunSummary
from propellers.paper.runs import name_interval
from propellers.paper.sources import Source, describe_sources, warning_lines, warning_summary
from propellers.paper.trends.analysis import KickResults
from propellers.report.documents import Block, Heading, Table, as_latex
from propellers.report.verdict import sentences

# Each column's heading in plain text and in LaTeX, and likewise its unit.
_COLUMNS = (
    ("Run", "Run", "", ""),
    ("R_moon", r"$R_\mathrm{moon}$", "(m)", "(m)"),
    ("Σ", r"$\Sigma$", "(g/cm²)", "(g/cm$^2$)"),
    ("ρ_b", r"$\rho_b$", "(g/cm³)", "(g/cm$^3$)"),
    ("r_min", r"$r_\mathrm{min}$", "(m)", "(m)"),
    ("r_max", r"$r_\mathrm{max}$", "(m)", "(m)"),
    ("q", "$q$", "", ""),
    ("L_x", "$L_x$", "(m)", "(m)"),
    ("L_y", "$L_y$", "(m)", "(m)"),
    ("L_z", "$L_z$", "(m)", "(m)"),
    ("Time", "Time", "(1/Ω)", r"($1/\Omega$)"),
    ("N", "$N$", "(paper)", "(paper)"),
    ("N", "$N$", "(ours)", "(ours)"),
    ("Kick", r"$\delta a$", "(m)", "(m)"),
    ("On moonlet", "Pile", "(% of ring)", r"(\%)"),
)
_REDUCED = "Runs marked † are reduced in size or length, so their N need not be the paper's."


def table_document(results: KickResults, paper_counts: Mapping[int, int]) -> list[Block]:
    header = [f"{name} {unit}".strip() for name, _, unit, _ in _COLUMNS]
    sources = _sources(results)
    notes = [*warning_lines(sources), describe_sources(sources)]
    table = Table(header, _rows(results, paper_counts))
    return [Heading("Table 1", 1), _caption(results), table, *filter(None, notes)]


def table_latex(results: KickResults, paper_counts: Mapping[int, int]) -> str:
    """A `table*` environment that needs no package."""
    units = [unit for *_, unit in _COLUMNS]
    body = tabulate(
        [units, *(list(map(as_latex, row)) for row in _rows(results, paper_counts))],
        [name for _, name, _, _ in _COLUMNS],
        "latex_raw",
        disable_numparse=True,
        stralign="right",
    ).splitlines()
    body[3], body[4] = body[4], body[3]  # the rule goes below the units
    lines = [r"\begin{table*}", r"\centering\small", r"\setlength{\tabcolsep}{3pt}", *body]
    lines += [rf"\caption{{{as_latex(_caption(results))}}}", r"\end{table*}", ""]
    return "\n".join(lines)


def _sources(results: KickResults) -> list[Source]:
    return [source for _, run in sorted(results.runs.items()) for source in run.sources]


def _caption(results: KickResults) -> str:
    runs, warnings = results.runs.values(), warning_summary(_sources(results))
    return sentences(
        "The simulations as run, with the characteristic kick over"
        f" {name_interval(run.parameters for run in runs)} and its standard error. The last column"
        " is the share of the ring's mass that is piled on the moonlet.",
        _REDUCED if any(run.reduced for run in runs) else "",
        f"Runs marked ‡ are not sound. {warnings}" if warnings else "",
    )


def _rows(results: KickResults, paper_counts: Mapping[int, int]) -> list[list[str]]:
    return [_row(run, paper_counts.get(number)) for number, run in sorted(results.runs.items())]


def _row(run: RunSummary, paper_count: int | None) -> list[str]:
    row = run.parameters
    known = row.has_moonlet and not math.isnan(run.share_on_moonlet)
    share = f"{100 * run.share_on_moonlet:.1f}" if known else ""
    numbers = (
        row.moonlet_radius_m,
        row.surface_density_kg_m2 / G_CM2,
        row.bulk_density_kg_m3 / G_CM3,
        row.r_min_m,
        row.r_max_m,
        row.size_index,
        row.box_x_m,
        row.box_y_m,
        row.box_z_m,
        row.duration_per_omega,
    )
    return [
        f"{row.run}†" if run.reduced else str(row.run),
        *(f"{number:g}" for number in numbers),
        str(paper_count or ""),
        str(run.n_particles),
        _with_error(run.kick_m, run.kick_error_m) if run.kicks else run.why_no_kicks,
        f"{share}‡" if any(source.warnings for source in run.sources) else share,
    ]


def _with_error(value: float, error: float) -> str:
    """Both to the error's second significant figure."""
    decimals = max(0, 1 - int(f"{error:.1e}".split("e")[1]))
    return f"{value:.{decimals}f} ± {error:.{decimals}f}"
