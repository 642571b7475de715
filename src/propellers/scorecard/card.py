"""The scorecard: every claim gathered, and written as JSON, Markdown and HTML."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from propellers.report.documents import Block, Heading, Table
from propellers.scorecard import diagonalization, errata, own_checks, simulations
from propellers.scorecard.published import Published
from propellers.scorecard.verdict import RULE, STATUSES, Claim, name_runs

Sections = dict[str, list[Claim]]
_HEADER = ("Claim", "Paper", "Taken as", "Ours", "95% interval", "Status", "Note")


def score(records: Mapping[str, Any], paper: Published, reference_runs: Iterable[int]) -> Sections:
    """Judge every claim. `records` maps the name of each analysis file to its contents."""
    kicks, experiments, long_run = records["kicks"], records["experiments"], records["long_run"]
    return {
        "The diagonalization test": diagonalization.experiment_claims(experiments, paper),
        "Blériot": diagonalization.bleriot_claims(records["observations"], experiments, paper),
        "The simulations": [
            *simulations.kick_claims(kicks, paper),
            *simulations.slope_claims(kicks, paper),
            *simulations.long_run_claims(long_run, paper),
        ],
        "The calibrated theory": simulations.calibration_claims(kicks, paper),
        "Numbers of particles": simulations.count_claims(kicks, paper),
        "The paper against its own formulae": errata.errata_claims(paper),
        "Beyond the paper": [
            *own_checks.engine_claims(records["engines"], reference_runs),
            *own_checks.diffusivity_claims(long_run, records["long_run_fit"], paper),
        ],
    }


def as_json(sections: Sections) -> str:
    rows = [
        {
            "id": claim.id,
            "claim": claim.claim,
            "paper": claim.statement and claim.statement.printed,
            "value": claim.ours and claim.ours.value,
            "interval": claim.ours and [claim.ours.low, claim.ours.high],
            "status": claim.status,
            "taken_as": claim.statement and [claim.statement.low, claim.statement.high],
            "unit": claim.unit,
            "section": section,
            "note": claim.note,
        }
        for section, claims in sections.items()
        for claim in claims
    ]
    return json.dumps(rows, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def as_document(sections: Sections, records: Mapping[str, Any]) -> list[Block]:
    blocks: list[Block] = [Heading("Scorecard", 1), RULE]
    if records["observations"].synthetic:
        blocks.append(
            "Blériot's longitudes and epochs are a SYNTHETIC stand-in, so nothing here says that"
            " Blériot passes the test."
        )
    if reduced := [number for number, run in records["kicks"].runs.items() if run.reduced]:
        blocks.append(f"REDUCED in size or length: {name_runs(reduced)}.")
    totals = {**sections, "All": [claim for claims in sections.values() for claim in claims]}
    counts = {name: Counter(claim.status for claim in claims) for name, claims in totals.items()}
    summary = [[name, *(str(each[status]) for status in STATUSES)] for name, each in counts.items()]
    blocks.append(Table(("Section", *STATUSES), summary))
    for section, claims in sections.items():
        blocks += [Heading(section), Table(_HEADER, [_cells(claim) for claim in claims])]
    return blocks


def _cells(claim: Claim) -> list[str]:
    stated, ours = claim.statement, claim.ours
    return [
        f"{claim.claim} ({claim.unit})" if claim.unit else claim.claim,
        _text(stated.printed if stated else None, digits=4),
        _range(stated.low, stated.high) if stated else "",
        _text(ours.value if ours else None),
        _range(ours.low, ours.high) if ours and ours.low < ours.high else "",
        claim.status,
        claim.note,
    ]


def _text(value: float | str | None, digits: int = 3) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:.{digits}g}"


def _range(low: float, high: float) -> str:
    return _text(low) if low == high else f"{_text(low)} to {_text(high)}"
