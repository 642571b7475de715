"""The report's pages of run times and of settings."""

from collections.abc import Iterator, Mapping
from typing import Any

from propellers.paper.analysis.trends import KickResults
from propellers.report.documents import Block, Heading, Table


def run_times_document(results: KickResults) -> list[Block]:
    runs = [run for _, run in sorted(results.runs.items())]
    header = ["Run", "Engine", "Seed", "Particles", "Steps", "CPU (s)", "Wall (s)"]
    header += ["ns per particle-step", "Reduced"]
    rows = [
        [
            *map(str, (run.parameters.run, run.parameters.engine, run.parameters.seed)),
            *map(str, (run.n_particles, run.parameters.n_steps)),
            f"{run.cpu_seconds:.1f}",
            f"{run.wall_seconds:.1f}",
            f"{1e9 * run.cpu_seconds / max(1, run.n_particles * run.parameters.n_steps):.1f}",
            run.reduced or "no",
        ]
        for run in runs
    ]
    minutes = sum(run.cpu_seconds for run in runs) / 60
    total = f"As recorded by each run when it was made: {minutes:.1f} CPU-minutes in all."
    return [Heading("Run times", 1), total, Table(header, rows)]


def settings_document(config: Mapping[str, Any]) -> list[Block]:
    return [Heading("Settings", 1), Table(("Key", "Value"), list(_flatten(config)))]


def _flatten(config: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in config.items():
        if isinstance(value, Mapping) and value:
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", "not set" if value is None else str(value)
