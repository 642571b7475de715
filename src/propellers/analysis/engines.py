"""The fast engine's kicks beside the reference engine's."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from propellers.analysis.runs import RunSummary, summarize_run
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
