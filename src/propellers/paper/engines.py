"""The fast engine's kicks beside the reference engine's."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from propellers.paper.kicks.analysis import RunSummary, summarize_run
from propellers.report.verdict import Claim, Statement, within
from propellers.ring.runfile import read_run


@dataclass(frozen=True)
class EnginePair:
    """One row on both engines, over the time that both ran."""

    record_tag = "engine_pair"

    fast: RunSummary
    reference: RunSummary


@dataclass(frozen=True)
class EngineComparison:
    record_tag = "engine_comparison"

    pairs: dict[int, EnginePair]


def compare_engines(
    run_files: Iterable[str | Path],
    reference_files: Iterable[str | Path],
    settings: Mapping[str, Any],
) -> EngineComparison:
    """Pair each reference run with the fast engine's run of the same row, if there is one."""
    records = {record.parameters.run: record for record in map(read_run, run_files)}
    pairs = {}
    for reference in map(read_run, reference_files):
        fast = records.get(reference.parameters.run)
        if fast and fast.parameters.engine != reference.parameters.engine:
            shared = min(len(record.moonlet["time_s"]) for record in (fast, reference))
            pairs[fast.parameters.run] = EnginePair(
                summarize_run(fast, settings, shared), summarize_run(reference, settings, shared)
            )
    return EngineComparison(pairs)


_EQUAL = Statement(None, 1.0, 1.0)


def engine_claims(comparison: EngineComparison, expected_runs: Iterable[int]) -> list[Claim]:
    claims = []
    for number in sorted({*expected_runs, *comparison.pairs}):
        pair = comparison.pairs.get(number)
        ours, note = None, "There is no pair of runs from the two engines with these settings."
        if pair and pair.fast.kicks and pair.reference.kicks:
            runs = (pair.fast, pair.reference)
            ratio = pair.fast.kick_m / pair.reference.kick_m
            ours = within(ratio, ratio * math.hypot(*(r.kick_error_m / r.kick_m for r in runs)))
            note = (
                f"{pair.fast.kick_m:.2f} m against {pair.reference.kick_m:.2f} m, from"
                f" {pair.fast.n_kicks} kicks each."
            )
        text = f"Run {number}'s kick on the fast engine over that on REBOUND's own"
        claims.append(Claim(f"engines_run{number}", text, _EQUAL, ours, note=note))
    return claims
