"""Time the fast engine against plain REBOUND and the stepwise engine, from the same settled states.

Run it on an idle machine: `python benchmarks/engines.py [--rows 9 17] [--no-compile]`.
"""

import argparse
import math
import multiprocessing
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
from tabulate import tabulate

from propellers.config.load import load_settings
from propellers.ring import cost
from propellers.ring.engines.rebound.engine import add_callbacks
from propellers.ring.engines.rebound.simulation import plain_simulation
from propellers.ring.observers.health import N_LOOKS, Health
from propellers.ring.ongoing import OngoingRun
from propellers.ring.spec import RunParameters
from propellers.ring.state import X, Y
from propellers.ring.survey import measure_health

SETTLE_PER_OMEGA = 20
ROUNDS = 3
STANDARD_ROW = 9
LARGEST_ROW = 11
THREADED_ROWS = {STANDARD_ROW, LARGEST_ROW, 13}

Work = Callable[[], int]  # takes some steps, and returns their number


def peak_memory_mb() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def settle(parameters: RunParameters, path: Path) -> float:
    """Let the pile form and save the state. Returns this process's peak memory in MB."""
    run = OngoingRun(parameters)
    run.advance_to(run.box.schedule.sample_step(SETTLE_PER_OMEGA))
    np.savez(path, **run.state())
    return peak_memory_mb()


def resume(parameters: RunParameters, path: Path, threads: int = 1) -> OngoingRun:
    with np.load(path) as saved:
        run = without_health(OngoingRun(parameters, threads=threads, saved=dict(saved)))
    loop_work(run)()  # touches the memory, and loads the compiled code
    return run


def without_health(run: OngoingRun) -> OngoingRun:
    """It would look far more often here than in a whole run: see `health_seconds`."""
    run.observers = [each for each in run.observers if not isinstance(each, Health)]
    return run


def loop_work(run: OngoingRun) -> Work:
    """The real run loop from one sample to the next, with its sorting and its hard checks."""

    def work() -> int:
        before = run.step
        run.advance_to(run.box.schedule.next_sample_step(before))
        return run.step - before

    return work


def health_seconds(run: OngoingRun) -> float:
    """The CPU time that a whole run spends on its health record."""
    engine = run.box.engine
    measure_health(engine.bodies[:, :2].copy(), engine.step, engine.model)  # loads its code
    start = time.process_time()
    measure_health(engine.bodies, engine.step, engine.model)
    return N_LOOKS * (time.process_time() - start)


def rebound_works(run: OngoingRun) -> list[Work]:
    """Plain REBOUND in each setting that could be its quickest."""
    bodies = run.box.engine.bodies
    settings = [("tree", bodies), ("tree", bodies[:, z_order(bodies, run.parameters)])]
    if bodies.shape[1] < 2000:
        settings.append(("direct", bodies))
    return [plain_rebound(run, search, ordered) for search, ordered in settings]


def plain_rebound(run: OngoingRun, search: str, bodies: np.ndarray) -> Work:
    """Radial ghost boxes only, and no re-entry: less work than the rebound engine does."""
    simulation = plain_simulation(run.parameters, bodies, run.step)
    add_callbacks(simulation, run.parameters)
    simulation.N_ghost_y = 0
    simulation.post_timestep_modifications = 0
    simulation.collision = search
    simulation.collision_resolve = "hardsphere"

    def work() -> int:
        simulation.steps(1)
        return 1

    return work


def z_order(bodies: np.ndarray, parameters: RunParameters) -> np.ndarray:
    """The order in which a tree visits the particles, with the moonlet kept first."""
    corner = np.array([[parameters.box_x_m], [parameters.box_y_m]]) / 2
    x, y = ((bodies[[X, Y], 1:] + corner).clip(0) * 2**16 / parameters.box_x_m).astype(np.int64)
    key = sum((x >> bit & 1) << 2 * bit | (y >> bit & 1) << 2 * bit + 1 for bit in range(24))
    return np.r_[0, 1 + np.argsort(key)]


def nanoseconds_per_step(work: Work, clock: Callable[[], float], seconds: float) -> float:
    start, n_steps = clock(), 0
    while (elapsed := clock() - start) < seconds:
        n_steps += work()
    return 1e9 * elapsed / n_steps


def in_turns(
    works: list[Work], clock: Callable[[], float] = time.process_time, seconds: float = 0.25
) -> np.ndarray:
    """Each contender's time per step: the median of several rounds, in which they take turns."""
    rounds = [[nanoseconds_per_step(work, clock, seconds) for work in works] for _ in range(ROUNDS)]
    return np.median(rounds, axis=0)


def time_rows(rows: dict[int, RunParameters], paths: dict[object, Path]) -> None:
    lines, totals, particle_steps = [], np.zeros(4), 0
    for number, parameters in rows.items():
        run = resume(parameters, paths[number])
        stepwise_run = resume(replace(parameters, engine="stepwise"), paths[number])
        works = [loop_work(run), loop_work(stepwise_run), *rebound_works(run)]
        fast, stepwise, *slow = in_turns(works)
        health = 1e9 * health_seconds(run) / parameters.n_steps
        fast, stepwise = fast + health, stepwise + health
        times = np.array([min(slow), stepwise, fast, 1e9 * cost.step_seconds(parameters)])
        n_particles = run.box.engine.bodies.shape[1] - 1
        totals += times * parameters.n_steps
        particle_steps += n_particles * parameters.n_steps
        lines.append([number, n_particles, *times / n_particles, min(slow) / fast])
    lines.append(["All, by cost", None, *totals / particle_steps, totals[0] / totals[2]])
    headers = ["Run", "Particles", "REBOUND", "`stepwise`", "`fast`", "Estimate", "REBOUND/`fast`"]
    print("Times are in ns per particle-step.\n")
    print(tabulate(lines, headers, "github", floatfmt=("", "", ".0f", ".1f", ".1f", ".1f", ".0f")))
    print(
        f"\nThese rows on one core: REBOUND {totals[0] / 864e11:.1f} days, "
        f"stepwise {totals[1] / 6e10:.0f} minutes, fast {totals[2] / 6e10:.0f} minutes.",
        flush=True,
    )


def time_threads(name: str, start: Callable[[int], OngoingRun]) -> None:
    """Two threads against one, on idle cores and then beside one busy process for each core."""
    one, two = start(1), start(2)
    works = [loop_work(one), loop_work(two)]
    idle = in_turns(works, time.perf_counter, seconds=3)
    command = [sys.executable, "-c", "while True: pass"]
    others = [subprocess.Popen(command) for _ in range(os.cpu_count() or 2)]
    try:
        busy = in_turns(works, time.perf_counter, seconds=3)
    finally:
        for other in others:
            other.kill()
            other.wait()
    for run in one, two:
        run.advance_to(max(one.step, two.step))
    print(
        f"{name} on 2 threads: {idle[0] / idle[1]:.2f} times quicker than on one. On a busy machine"
        f" they take {busy[1] / busy[0]:.2f} times as long as one."
        f" Same bits: {np.array_equal(one.box.engine.bodies, two.box.engine.bodies)}.",
        flush=True,
    )


def time_size(cases: dict, paths: dict[object, Path], memory_mb: dict[object, float]) -> None:
    runs = [resume(cases[key], paths[key]) for key in (STANDARD_ROW, "tenfold")]
    smaller, larger = in_turns([loop_work(run) for run in runs])
    few, many = (run.box.engine.bodies.shape[1] for run in runs)
    print(
        f"Run {STANDARD_ROW} with {many / few:.1f} times the particles: "
        f"{larger / smaller:.1f} times the time per step, "
        f"{memory_mb['tenfold'] / memory_mb[STANDARD_ROW]:.1f} times the memory."
    )


def first_sample(parameters: RunParameters) -> tuple[float, float]:
    """The CPU time and peak memory of a run's start, which compiles what the cache lacks."""
    start = time.process_time()
    loop_work(OngoingRun(parameters))()
    return time.process_time() - start, peak_memory_mb()


def time_compiling(name: str, parameters: RunParameters) -> None:
    with (
        tempfile.TemporaryDirectory() as cache,
        mock.patch.dict(os.environ, NUMBA_CACHE_DIR=cache),
        multiprocessing.get_context("spawn").Pool(1) as pool,
    ):
        seconds, peak_mb = pool.apply(first_sample, (parameters,))
    print(f"{name} compiles for {seconds:.0f} CPU-seconds, in {peak_mb:.0f} MB.", flush=True)


def main() -> None:
    table = {number: each.parameters for number, each in load_settings().runs.items()}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", choices=list(table), default=list(table))
    parser.add_argument("--no-compile", action="store_true", help="do not time the first compile")
    arguments = parser.parse_args()
    rows = {number: table[number] for number in arguments.rows}
    cases: dict = dict(rows)
    if row := rows.get(STANDARD_ROW):
        sides = {side: getattr(row, side) * math.sqrt(10) for side in ("box_x_m", "box_y_m")}
        cases = {"tenfold": replace(row, **sides), **rows}
    smallest = min(table.values(), key=lambda parameters: parameters.expected_particles)
    if not arguments.no_compile:  # first, since a new process inherits this one's peak memory
        time_compiling("The first run", smallest)
    with tempfile.TemporaryDirectory() as folder:
        paths = {key: Path(folder) / f"{key}.npz" for key in cases}
        # A new process for each job, so that each has its own peak memory.
        with multiprocessing.get_context("forkserver").Pool(2, maxtasksperchild=1) as pool:
            pool.apply(first_sample, (smallest,))
            print(f"Settling each ring for {SETTLE_PER_OMEGA}/Ω ...\n", flush=True)
            jobs = [(cases[key], paths[key]) for key in cases]
            memory_mb = dict(zip(cases, pool.starmap(settle, jobs, chunksize=1), strict=True))
            time_rows(rows, paths)
            for number in sorted(rows.keys() & THREADED_ROWS):
                time_threads(f"Run {number}", partial(resume, rows[number], paths[number]))
            if LARGEST_ROW in rows:
                print(f"Run {LARGEST_ROW}'s peak memory: {memory_mb[LARGEST_ROW]:.0f} MB.")
            if STANDARD_ROW in rows:
                time_size(cases, paths, memory_mb)


if __name__ == "__main__":
    main()
