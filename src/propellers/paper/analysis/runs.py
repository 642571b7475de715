"""Run files as the analyses read them: relabelled, past their burn-in, and with their origin."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from propellers.io.records import Missing
from propellers.ring.runfile import RunRecord, read_run
from propellers.ring.spec import RunParameters, relabelled
from propellers.stats.lags import LagCurve, lag_curve

Key = TypeVar("Key")
Item = TypeVar("Item")


@dataclass(frozen=True)
class Run(RunRecord):
    """A run file's contents, and where they came from."""

    file: str = ""
    stored: bool = False  # whether it came with the project, in data/stored


def load_run(
    path: str | Path,
    asked: Mapping[str, Any] | None = None,
    reduced: str | None = None,
    file: str = "",
    stored: bool = False,
) -> Run:
    """Read a run file, with the burn-in and L_z of `asked` in place of its own.

    `asked` holds the fields of the RunParameters that the config gives now, and `reduced` says
    how those fall short of the table's row. `file` is the name by which results refer to the run.

    >>> load_run("data/stored/runs/run_13.h5", stored=True).n_particles
    4563
    """
    record = read_run(path)
    if asked:
        record = replace(record, parameters=relabelled(record.parameters, RunParameters(**asked)))
    if reduced is not None:
        record = replace(record, reduced=reduced)
    contents = {each.name: getattr(record, each.name) for each in fields(record)}
    return Run(**contents, file=file or Path(path).name, stored=stored)


def load_runs(sources: Iterable[Mapping[str, Any]]) -> list[Run]:
    """Each source holds the arguments of `load_run`."""
    return [load_run(**source) for source in sources]


def absent_run(number: int) -> Missing:
    return Missing(f"the table has no run {number}")


def no_moonlet(name: str) -> Missing:
    return Missing(f"{name} has no moonlet")


def first_settled_sample(row: RunParameters) -> int:
    """The index of the first sample after the burn-in. Sample 0 is at t = 0."""
    return math.ceil(row.burn_in_per_omega / row.sample_interval_per_omega)


def settled_track_m(run: RunRecord) -> np.ndarray:
    """The moonlet's Δa at each sample after the burn-in; empty if there is no moonlet."""
    return run.moonlet.get("delta_a_m", np.empty(0))[first_settled_sample(run.parameters) :]


def samples_in(lag_per_omega: float, row: RunParameters) -> int:
    """The whole number of sample intervals that comes nearest to a lag in 1/Ω."""
    return max(1, round(lag_per_omega / row.sample_interval_per_omega))


def track_lag_curve(
    tracks_m: Sequence[np.ndarray], row: RunParameters, lags: Sequence[int]
) -> LagCurve:
    """The diffusivity of tracks that are sampled as `row` is. `lags` count samples."""
    curve = lag_curve(tracks_m, row.sample_interval_per_omega / row.omega_per_s, lags)
    if row.sample_interval_s is None:
        return curve
    return replace(curve, lag_per_omega=curve.lag_per_omega * row.sample_interval_per_omega)


def name_lag(lag_per_omega: float) -> str:
    """Such as 1/Ω, 1.16/Ω or 5000/Ω."""
    return f"{lag_per_omega:.3g}/Ω" if lag_per_omega < 100 else f"{lag_per_omega:.0f}/Ω"


def name_interval(rows: Iterable[RunParameters]) -> str:
    """The time over which these runs' kicks are measured."""
    names = {name_lag(row.sample_interval_per_omega) for row in rows} or {name_lag(1)}
    return names.pop() if len(names) == 1 else "each run's sample interval"


def grouped(pairs: Iterable[tuple[Key, Item]]) -> dict[Key, list[Item]]:
    """The items of each key, in the order in which they come."""
    groups: dict[Key, list[Item]] = {}
    for key, item in pairs:
        groups.setdefault(key, []).append(item)
    return groups
