"""Whether the runs can test a claim, and what a reader must know about them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from propellers.paper.analysis.sources import (
    Source,
    describe_sources,
    warning_lines,
    warning_summary,
)
from propellers.paper.analysis.trends import KickResults
from propellers.paper.published import Published
from propellers.report.verdict import Claim, Measured, name_runs, sentences

# What we measured, if anything, and a note.
Finding = tuple[Measured | None, str]


def obstacle(numbers: Sequence[int], results: KickResults, paper: Published) -> str:
    """Why these runs cannot test the paper, or nothing if they can."""
    if absent := [number for number in numbers if number not in results.runs]:
        return f"The table lacks {name_runs(absent)}."
    rows = [results.runs[number].parameters for number in numbers]
    if plain := [row.run for row in rows if not row.has_moonlet]:
        return f"No moonlet in {name_runs(plain)}."
    if altered := [row.run for row in rows if not paper.has_row(row)]:
        return f"Reduced or changed from the paper's table: {name_runs(altered)}."
    if resampled := [row.run for row in rows if not paper.has_kick(row)]:
        return f"Kicks measured over another time than the paper's 1/Ω: {name_runs(resampled)}."
    short = [number for number in numbers if results.runs[number].kicks is None]
    return f"Too short to give kicks: {name_runs(short)}." if short else ""


def shortened(numbers: Sequence[int], results: KickResults, paper: Published) -> str:
    short = [
        number
        for number in numbers
        if results.runs[number].parameters.duration_per_omega
        < paper.rows[number].duration_per_omega
    ]
    return f"Reduced in length: {name_runs(short)}." if short else ""


def join_claims(
    texts: Sequence[tuple[str, str, str, str]], findings: Sequence[Finding] | str, paper: Published
) -> list[Claim]:
    """Join (id, claim, published key, unit) with findings, or with the reason that none exist."""
    if isinstance(findings, str):
        findings = [(None, findings)] * len(texts)
    return [
        Claim(name, text, paper.claims[key], ours, unit, note)
        for (name, text, key, unit), (ours, note) in zip(texts, findings, strict=True)
    ]


def citing(claims: Iterable[Claim], sources: Sequence[Source]) -> list[Claim]:
    """The claims, with the runs that they rest on and those runs' warnings."""
    files = tuple(each.file for each in sources)
    warnings = tuple(warning_lines(sources))
    said = sentences(describe_sources(sources), warning_summary(sources))
    return [
        replace(claim, note=sentences(claim.note, said), run_files=files, warnings=warnings)
        for claim in claims
    ]
