"""One tidy row for each run: what set it, what it measured, and why to doubt it."""

from collections.abc import Iterable, Mapping
from typing import Any

from propellers.config.run_keys import as_keys
from propellers.paper.analysis.diffusivity import measure_diffusivity
from propellers.paper.analysis.kicks import summarize_run
from propellers.paper.analysis.runs import Run


def run_row(run: Run, settings: Mapping[str, Any]) -> dict[str, Any]:
    """A run's own measurements, with no other seed's. `settings` is the config's `analysis`."""
    row, summary, found = run.parameters, summarize_run(run, settings), measure_diffusivity([run])
    return {
        **as_keys(row),
        "hill_radius_m": row.hill_radius_m if row.has_moonlet else None,
        "optical_depth": row.optical_depth,
        "n_particles": run.n_particles,
        "kick_m": summary.kick_m,
        "kick_error_m": summary.kick_error_m,
        "kick_lag_per_omega": row.sample_interval_per_omega if summary.kicks else None,
        "diffusivity_m2_s": found and found.value_m2_s,
        "diffusivity_error_m2_s": found and found.value_m2_s * found.relative_error,
        "diffusivity_low_m2_s": found and found.low_m2_s,
        "diffusivity_high_m2_s": found and found.high_m2_s,
        "diffusivity_lag_per_omega": found and found.lag_per_omega,
        "reduced": run.reduced,
        "warnings": " | ".join(run.warnings.splitlines()),
        "stored": run.stored,
        "file": run.file,
    }


def study_rows(
    members: Iterable[tuple[str, int, Run]], settings: Mapping[str, Any]
) -> list[dict[str, Any]]:
    """From the label, baseline and run of each variant. A run asked for twice has one row."""
    rows = {}
    for label, _, run in members:
        if run.parameters not in rows:
            rows[run.parameters] = {"label": label, **run_row(run, settings)}
    return list(rows.values())
