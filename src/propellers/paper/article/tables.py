"""The article's tables, as rows of plain text."""

from collections.abc import Iterable
from itertools import chain

from propellers.paper.analysis.trends import KickResults
from propellers.paper.article.formatting import number
from propellers.paper.figures.table1 import table_of_runs
from propellers.paper.published import Published
from propellers.report.documents import Table
from propellers.report.main_claims import main_claims, main_table
from propellers.report.scorecard import Sections
from propellers.report.verdict import Claim, format_number

_LEFT_OUT_OF_TABLE_1 = ("Σ", "ρ_b", "q", "L_z", "On moonlet")


def collect_tables(kicks: KickResults, sections: Sections, paper: Published) -> dict[str, Table]:
    printed = {run: row.particle_count for run, row in paper.rows.items()}
    return {
        "main": main_table(main_claims(sections)),
        "runs": table_of_runs(kicks, printed, without=_LEFT_OUT_OF_TABLE_1),
        "slips": _slips(chain(*sections.values())),
    }


def _slips(claims: Iterable[Claim]) -> Table:
    rows = []
    for claim in claims:
        if claim.verdict == "slip confirmed" and claim.statement and claim.ours:
            printed = claim.statement.printed
            is_small = isinstance(printed, float) and abs(printed) < 1e-3
            shown = number(float(printed or 0), 4) if is_small else format_number(printed)
            rows.append([claim.with_unit, shown, number(claim.ours.value, 4 if is_small else 3)])
    return Table(["Quantity", "Printed", "Recomputed"], rows)
