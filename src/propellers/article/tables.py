"""The article's tables, as rows of plain text."""

from collections.abc import Mapping
from typing import Any

from propellers.article.formatting import number
from propellers.article.results import Results
from propellers.paper.table1 import table_document
from propellers.report.documents import Table
from propellers.report.main_claims import main_claims, main_table, main_table_notes
from propellers.report.verdict import format_number
from propellers.studies.wakes import Wakes, describe

_SHOWN_OF_TABLE_1 = (
    "Run",
    "R_moon",
    "r_",
    "L_x",
    "L_y",
    "Time",
    "R_Hill",
    "τ",
    "N",
    "Kick",
    "D",
    "Lag",
)


def collect_tables(results: Results) -> dict[str, Mapping[str, Any]]:
    """Each has a `header`, `rows` and a `note`. One without rows is left out."""
    pairs = main_claims(results.sections)
    tables = {
        "main": (main_table(pairs), main_table_notes(pairs)),
        "runs": (_runs(results), ""),
        "slips": (_slips(results), ""),
    }
    if wakes := results.found("wakes", Wakes):
        tables["wakes"] = (describe(wakes, results.paper)[1], "")
    return {
        name: {"header": table.header, "rows": table.rows, "note": note}
        for name, (table, note) in tables.items()
        if table.rows
    }


def _runs(results: Results) -> Table:
    printed = {run: row.particle_count for run, row in results.paper.rows.items()}
    blocks = table_document(results.records["kicks"], printed)
    table = next(block for block in blocks if isinstance(block, Table))
    shown = [i for i, name in enumerate(table.header) if name.startswith(_SHOWN_OF_TABLE_1)]
    return Table([table.header[i] for i in shown], [[row[i] for i in shown] for row in table.rows])


def _slips(results: Results) -> Table:
    rows = []
    for claim in results.claims:
        if claim.verdict == "slip confirmed" and claim.statement and claim.ours:
            printed = claim.statement.printed
            is_small = isinstance(printed, float) and abs(printed) < 1e-3
            shown = number(float(printed or 0), 4) if is_small else format_number(printed)
            rows.append([claim.with_unit, shown, number(claim.ours.value, 4 if is_small else 3)])
    return Table(["Quantity", "Printed", "Recomputed"], rows)
