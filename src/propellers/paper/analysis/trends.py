"""The whole table's kicks: their trends across runs, and the theory's scale."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np

from propellers.paper.analysis.calibration import Calibration, calibrate
from propellers.paper.analysis.kicks import RunSummary, summarize_with_seeds
from propellers.paper.analysis.runs import Run
from propellers.paper.analysis.sources import Source
from propellers.stats.powerlaw import PowerLaw, fit_power_law

# Runs belong to one trend if they differ in just one of these, and in no _OTHER_CHOICES.
RING_PROPERTIES = (
    "moonlet_radius_m",
    "surface_density_kg_m2",
    "bulk_density_kg_m3",
    "r_min_m",
    "r_max_m",
    "size_index",
)
_OTHER_CHOICES = ("moonlet_density_kg_m3", "self_gravity", "sample_interval_s")


@dataclass(frozen=True)
class Trend:
    """The kick against one length, over the runs that differ in nothing else."""

    record_tag = "trend"

    runs: np.ndarray
    length_m: np.ndarray
    kick_m: np.ndarray
    kick_error_m: np.ndarray
    effective_step_m: np.ndarray
    fitted: np.ndarray  # which of the runs the fit uses
    fit: PowerLaw | None
    repeat_fit: PowerLaw | None  # through the seeds' means, with the error of one more set of runs
    error_method: str  # of the fitted runs
    other_error_method: str
    reduced_runs: np.ndarray
    left_out: tuple[str, ...] = ()  # why any run that was to be fitted is not

    units: ClassVar = {"pivot": "m", "amplitude": "m"}


@dataclass(frozen=True)
class KickResults:
    record_tag = "kick_results"

    runs: dict[int, RunSummary]
    against_r_max: Trend
    against_r_moon: Trend
    calibration: Calibration | None

    def sources(self, numbers: Iterable[int] | None = None) -> list[Source]:
        """The runs behind these rows, or behind all of them."""
        numbers = sorted(self.runs) if numbers is None else numbers
        return [
            each for number in numbers if number in self.runs for each in self.runs[number].sources
        ]

    @classmethod
    def of_no_runs(cls) -> Self:
        no_trend = find_trend([], "r_max_m", [])
        return cls({}, no_trend, no_trend, None)


def find_trend(runs: Sequence[RunSummary], varied: str, fitted_runs: Sequence[int]) -> Trend:
    """Fit `fitted_runs`, and gather beside them every other run of the same family."""

    def family(run: RunSummary) -> list[Any]:
        names = (*RING_PROPERTIES, *_OTHER_CHOICES)
        return [getattr(run.parameters, name) for name in names if name != varied]

    families = [family(run) for run in runs if run.parameters.run in fitted_runs]
    members = [run for run in runs if run.kicks and family(run) in families]
    numbers = np.array([run.parameters.run for run in members], dtype=int)
    length = np.array([getattr(run.parameters, varied) for run in members])
    kick = np.array([run.kick_m for run in members])
    error = np.array([run.kick_error_m for run in members])
    method = np.array([run.kick_error_method for run in members], dtype=str)
    fitted = np.isin(numbers, fitted_runs)
    enough = len(np.unique(length[fitted])) >= 2
    mean = np.array([run.seeds.mean for run in members if run.seeds])
    repeat = np.array([run.seeds.repeat_error for run in members if run.seeds])
    return Trend(
        runs=numbers,
        length_m=length,
        kick_m=kick,
        kick_error_m=error,
        effective_step_m=np.array([run.effective_step_m for run in members]),
        fitted=fitted,
        fit=fit_power_law(length[fitted], kick[fitted], error[fitted]) if enough else None,
        repeat_fit=fit_power_law(length[fitted], mean[fitted], repeat[fitted]) if enough else None,
        error_method=" or ".join(np.unique(method[fitted])),
        other_error_method=" or ".join(np.unique(method[~fitted])),
        reduced_runs=numbers[np.array([bool(run.reduced) for run in members], dtype=bool)],
        left_out=tuple(
            f"run {run.parameters.run} ({run.why_no_kicks})"
            for run in runs
            if run.parameters.run in fitted_runs and not run.kicks
        ),
    )


def find_trends(runs: Iterable[RunSummary], settings: Mapping[str, Any]) -> tuple[Trend, Trend]:
    """The trends against r_max and against R_moon."""
    # The long run repeats the standard one in a smaller box, so it is no point on a trend.
    wide = [run for run in runs if run.parameters.run != settings["long_run"]]
    return (
        find_trend(wide, "r_max_m", settings["r_max_fit_runs"]),
        find_trend(wide, "moonlet_radius_m", settings["r_moon_fit_runs"]),
    )


def analyse_kicks(
    table: Iterable[Run], settings: Mapping[str, Any], repeats: Sequence[Run] = ()
) -> KickResults:
    """Measure every run of the table. Those of `repeats` with other seeds give their errors."""
    summaries = [summarize_with_seeds(run, repeats, settings) for run in table]
    runs = {run.parameters.run: run for run in summaries}
    standard = runs.get(settings["standard_run"])
    calibration = None
    if standard and standard.seeds:
        calibration = calibrate(
            standard.parameters.run,
            standard.seeds.mean / standard.analytic_step_m,
            standard.seeds.repeat_error / standard.seeds.mean,
        )
    return KickResults(runs, *find_trends(runs.values(), settings), calibration)
