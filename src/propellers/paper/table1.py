"""Table 1 as it was run."""

from collections.abc import Mapping

from tabulate import tabulate

from propellers.constants import G_CM2, G_CM3
from propellers.paper.kicks.analysis import RunSummary
from propellers.paper.trends.analysis import KickResults
from propellers.report.documents import Block, Heading, Table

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
)
_CAPTION = "The simulations as run, with the characteristic kick and its standard error."
_REDUCED = "Runs marked † are reduced in size or length, so their N need not be the paper's."


def table_document(results: KickResults, paper_counts: Mapping[int, int]) -> list[Block]:
    header = [f"{name} {unit}".strip() for name, _, unit, _ in _COLUMNS]
    return [Heading("Table 1", 1), _caption(results), Table(header, _rows(results, paper_counts))]


def table_latex(results: KickResults, paper_counts: Mapping[int, int]) -> str:
    """A `table*` environment that needs no package."""
    units = [unit for *_, unit in _COLUMNS]
    body = tabulate(
        [units, *_rows(results, paper_counts)],
        [name for _, name, _, _ in _COLUMNS],
        "latex_raw",
        disable_numparse=True,
        stralign="right",
    ).splitlines()
    body[3], body[4] = body[4], body[3]  # the rule goes below the units
    lines = [r"\begin{table*}", r"\centering\small", r"\setlength{\tabcolsep}{4pt}", *body]
    lines += [rf"\caption{{{_caption(results)}}}", r"\end{table*}", ""]
    return "\n".join(lines).replace("±", r"$\pm$").replace("†", r"$^\dagger$")


def _caption(results: KickResults) -> str:
    reduced = any(run.reduced for run in results.runs.values())
    return f"{_CAPTION} {_REDUCED}" if reduced else _CAPTION


def _rows(results: KickResults, paper_counts: Mapping[int, int]) -> list[list[str]]:
    return [_row(run, paper_counts.get(number)) for number, run in sorted(results.runs.items())]


def _row(run: RunSummary, paper_count: int | None) -> list[str]:
    row = run.parameters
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
        _with_error(run.kick_m, run.kick_error_m) if run.kicks else "too short",
    ]


def _with_error(value: float, error: float) -> str:
    """Both to the error's second significant figure."""
    decimals = max(0, 1 - int(f"{error:.1e}".split("e")[1]))
    return f"{value:.{decimals}f} ± {error:.{decimals}f}"
