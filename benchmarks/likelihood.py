"""Time the likelihood against statsmodels, the two commands, and their growth with size.

Run it as `python benchmarks/likelihood.py`. Times are CPU times, so other load matters little.
"""

import resource
import subprocess
import sys
import tempfile
import time
import timeit
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

from propellers.series import synthetic
from propellers.series.model import Series
from propellers.stats import kalman
from propellers.stats.analysis import Analysis
from propellers.stats.terms.flags import JUMP
from propellers.stats.terms.processes import Walk

SCALING_DRAWS = 99


def statsmodels_filter(gaps: np.ndarray, variances: np.ndarray, value: np.ndarray) -> KalmanFilter:
    """The same model for a ratio of 1, with its matrices built once and so left out of the time."""
    ahead, one = np.roll(gaps, -1), np.ones(len(gaps))
    model = KalmanFilter(k_endog=1, k_states=2, initialization="diffuse")
    model.bind(value)
    model["design"] = [[1.0, 0.0]]
    model["obs_cov"] = variances[None, None]
    model["transition"] = np.array([[one, ahead], [0 * one, one]])
    model["selection"] = np.eye(2)
    model["state_cov"] = np.array([[ahead**3 / 3, ahead**2 / 2], [ahead**2 / 2, ahead]])
    return model


def seconds_per_call(function: Callable[[], object], calls: int) -> float:
    function()
    return min(timeit.repeat(function, timer=time.process_time, number=calls, repeat=7)) / calls


def compare_likelihoods(rng: np.random.Generator) -> None:
    print("| Points | propellers | statsmodels | Ratio |\n| ---: | ---: | ---: | ---: |")
    for count, calls in ((41, 2000), (100_000, 2)):
        gaps, variances = rng.uniform(0.5, 1.5, (2, count))
        value = rng.standard_normal(count)
        flags, columns = np.zeros(count, np.int8), np.column_stack([np.cumsum(gaps), value])
        flags[0] = JUMP
        arguments = Walk().steps(gaps), variances, flags, columns, np.ones(1)
        ours = seconds_per_call(partial(kalman.likelihood_terms, *arguments), calls)
        theirs = seconds_per_call(statsmodels_filter(gaps, variances, value).loglike, calls)
        print(f"| {count} | {1e6 * ours:.2f} µs | {1e6 * theirs:.0f} µs | {theirs / ours:.0f} |")


def noisy_walk(time_s: np.ndarray, rng: np.random.Generator) -> Series:
    error = np.full(len(time_s), 0.002)
    return Series(time_s, rng.normal(synthetic.gaussian_walk(time_s, rng), error), error)


def time_commands(rng: np.random.Generator, count: int) -> None:
    print(f"\n| Command, {count} points | CPU time, start-up included |\n| --- | ---: |")
    series = noisy_walk(synthetic.clustered_epochs(rng, count), rng)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "walk.csv"
        columns = np.column_stack([series.time_s, series.value, series.error])
        np.savetxt(path, columns, delimiter=",", header="time_s,longitude_deg,error_deg")
        for command in ("diagonalize", "diagonalize --method paper", "fit"):
            before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
            arguments = [sys.executable, "-m", "propellers.cli", *command.split(), str(path)]
            subprocess.run(arguments, check=True, capture_output=True)
            spent = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
            print(f"| `{command}` | {spent:.1f} s |")


def time_and_memory(function: Callable[[], object]) -> str:
    start = time.process_time()
    function()
    seconds = time.process_time() - start
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{seconds:.2f} s, {peak / 1e6:.1f} MB"


def time_best_model(series: Series) -> float:
    start = time.process_time()
    Analysis(series, sinusoids=False).fit()
    return time.process_time() - start


def measure_growth(rng: np.random.Generator) -> None:
    print(f"\n| Points | Calibrated test, {SCALING_DRAWS} draws | Diffusivity | Best model |")
    print("| ---: | ---: | ---: | ---: |")
    Analysis(noisy_walk(1e4 * np.arange(100), rng)).fit(draws=19)  # load the compiled code
    for count in (1000, 10_000, 100_000):
        series = noisy_walk(np.cumsum(rng.uniform(1e4, 3e4, count)), rng)
        analyses = (
            lambda each: Analysis(each).test(draws=SCALING_DRAWS),
            lambda each: Analysis(each).walk_alone(),
        )
        cells = [time_and_memory(partial(analyse, series)) for analyse in analyses]
        print(f"| {count} | {' | '.join(cells)} | {time_best_model(series):.1f} s |")


if __name__ == "__main__":
    generator = np.random.default_rng(0)
    compare_likelihoods(generator)
    measure_growth(generator)
    time_commands(generator, 100)
    time_commands(generator, 2000)
