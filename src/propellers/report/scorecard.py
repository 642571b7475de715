"""The scorecard's claims, written as JSON and as a document."""

import json
from collections import Counter
from collections.abc import Sequence

from propellers.report.documents import Block, Heading, Table
from propellers.report.verdict import RULE, STATUSES, Claim

Sections = dict[str, list[Claim]]
_HEADER = ("Claim", "Paper", "Taken as", "Ours", "95% interval", "Status", "Note")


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
            "run_files": claim.run_files,
            "warnings": claim.warnings,
        }
        for section, claims in sections.items()
        for claim in claims
    ]
    return json.dumps(rows, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def as_document(sections: Sections, caveats: Sequence[Block]) -> list[Block]:
    blocks: list[Block] = [Heading("Scorecard", 1), RULE, *caveats]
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
