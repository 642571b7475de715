"""The scorecard's rows that rest on studies."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from propellers.io.records import Missing
from propellers.paper.analysis.original import Original
from propellers.paper.claims.evidence import citing
from propellers.paper.claims.simulations import original_claims
from propellers.paper.published import Published
from propellers.report.verdict import Claim, sentences
from propellers.studies import SCORED_KINDS, kinds
from propellers.studies.shared.study import StudyResult, reduced_note


def study_claims(
    original: Original | Missing, studies: Iterable[StudyResult], paper: Published
) -> list[Claim]:
    """Every such row, whether or not its study is there. The first study of a kind counts."""
    studies, claims = list(studies), original_claims(original, paper)
    for name in SCORED_KINDS:
        kind: Any = kinds()[name]
        study = next((each for each in studies if each.analysis == name), None)
        if study is None:
            claims += kind.claims(Missing(f"the config has no study of the kind `{name}`"), paper)
            continue
        for claim in kind.claims(study.found, paper):
            if claim.ours:
                claim = replace(claim, note=sentences(claim.note, reduced_note(study)))
                [claim] = citing([claim], study.sources)
            claims.append(claim)
    return claims
