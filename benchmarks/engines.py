"""Time the fast engine against plain REBOUND, from the same settled states.

Run it on an idle machine: `python benchmarks/engines.py [--rows 9 17]`.
"""

import argparse
import math
import multiprocessing
import re
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
from tabulate import tabulate

from propellers.compiled import inlined
from propellers.config import load_settings
from propellers.ring.checkpoint import load_checkpoint, save_checkpoint
from propellers.ring.engines.fast.stepwise.moving import (
    BLOCK,
    _drift,
    _kick_from_moonlet,
    _sum_of_lanes,
)
from propellers.ring.engines.fast.stepwise.workspace import Shared
from propellers.ring.engines.rebound import ReferenceEngine
from propellers.ring.ongoing import OngoingRun
from propellers.ring.spec import RunParameters
from propellers.ring.state import Model, X, Y

SETTLE_PER_OMEGA = 20
ROUNDS = 3
STANDARD_ROW = 9
LARGEST_ROW = 11


def settle(parameters: RunParameters, path: Path) -> float:
    """Let the pile form and save a checkpoint. Returns this process's peak memory in MB."""
    run = OngoingRun(parameters)
    while run.engine.step < SETTLE_PER_OMEGA * parameters.steps_per_omega:
        run.advance()
    save_checkpoint(path, parameters, run.state())
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def resume(parameters: RunParameters, path: Path, threads: int = 1) -> OngoingRun:
    run = OngoingRun(parameters, threads, load_checkpoint(path, parameters, print))
    run.advance()  # touches the memory, and loads the compiled code
    return run


def nanoseconds(work: Callable[[], int], n_particles: int) -> float:
    """Wall time per particle-step. `work` returns the number of steps that it took."""
    start, n_steps = time.perf_counter(), 0
    while (elapsed := time.perf_counter() - start) < 0.25:
        n_steps += work()
    return 1e9 * elapsed / (n_steps * n_particles)


def fast_work(run: OngoingRun) -> Callable[[], int]:
    """The real run loop, with its sampling, sorting and health checks."""

    def work() -> int:
        before = run.engine.step
        run.advance()
        return run.engine.step - before

    return work


def rebound_works(run: OngoingRun) -> list[Callable[[], int]]:
    """Plain REBOUND in each setting that could be its quickest."""
    bodies = run.engine.bodies
    settings = [("tree", bodies), ("tree", bodies[:, z_order(bodies, run.parameters)])]
    if run.n_particles < 2000:
        settings.append(("direct", bodies))
    return [plain_rebound(run, search, ordered) for search, ordered in settings]


def plain_rebound(run: OngoingRun, search: str, bodies: np.ndarray) -> Callable[[], int]:
    """Radial ghost boxes only, and no re-entry: less work than the reference engine does."""
    engine = ReferenceEngine(replace(run.parameters, engine="rebound"), bodies, run.engine.step)
    simulation = engine.simulation
    simulation.N_ghost_y = 0
    simulation.post_timestep_modifications = 0
    simulation.collision = search
    simulation.collision_resolve = "hardsphere"

    def work() -> int:
        engine.advance(1)
        return 1

    return work


def z_order(bodies: np.ndarray, parameters: RunParameters) -> np.ndarray:
    """The order in which a tree visits the particles, with the moonlet kept first."""
    corner = np.array([[parameters.box_x_m], [parameters.box_y_m]]) / 2
    x, y = ((bodies[[X, Y], 1:] + corner).clip(0) * 2**16 / parameters.box_x_m).astype(np.int64)
    key = sum((x >> bit & 1) << 2 * bit | (y >> bit & 1) << 2 * bit + 1 for bit in range(24))
    return np.r_[0, 1 + np.argsort(key)]


@inlined
def drift_and_kick(shared: Shared, n_steps: int, model: Model) -> float:
    pull = 0.0
    for _ in range(n_steps):
        for start in range(0, shared.n_bodies, BLOCK):
            stop = min(start + BLOCK, shared.n_bodies)
            _drift(shared.bodies, start, stop, model)
            x, y, z = _kick_from_moonlet(shared, start, stop, model)
            _drift(shared.bodies, start, stop, model)
            pull += _sum_of_lanes(x + y + z)
    return pull


def floor_work(run: OngoingRun) -> Callable[[], int]:
    """Moves only the engine's working copy of the bodies, which every call overwrites."""

    def work(n_steps: int = 30) -> int:
        drift_and_kick(run.engine.shared, n_steps, run.engine.model)
        return n_steps

    work(0)
    return work


def side_by_side(works: list[Callable[[], int]], n_particles: int) -> np.ndarray:
    """The median of several rounds, in which the contenders take turns."""
    rounds = [[nanoseconds(work, n_particles) for work in works] for _ in range(ROUNDS)]
    return np.median(rounds, axis=0)


def time_rows(rows: dict[int, RunParameters], folder: Path) -> None:
    lines, totals = [], np.zeros(3)
    for number, parameters in rows.items():
        run = resume(parameters, folder / str(number))
        works = [fast_work(run), floor_work(run), *rebound_works(run)]
        fast, floor, *slow = side_by_side(works, run.n_particles)
        times = np.array([min(slow), fast, floor])
        totals += times * run.n_particles * parameters.n_steps
        lines.append([number, run.n_particles, *times, min(slow) / fast])
    work = sum(line[1] * rows[line[0]].n_steps for line in lines)
    lines.append(["All, by cost", None, *(totals / work), totals[0] / totals[1]])
    headers = ["Run", "Particles", "REBOUND (ns)", "Fast (ns)", "Floor (ns)", "Ratio"]
    print(tabulate(lines, headers, "github", floatfmt=("", "", ".0f", ".1f", ".1f", ".0f")))
    days, minutes = totals[0] / 864e11, totals[1] / 6e10
    print(f"\nThese rows on one core: REBOUND {days:.1f} days, fast {minutes:.0f} minutes.")
    assembly = drift_and_kick.inspect_asm(drift_and_kick.signatures[0])
    print("The kick's square root compiles to:", re.findall(r"\S*sqrt[^\n]*", assembly)[0])


def time_threads(parameters: RunParameters, folder: Path) -> None:
    """Two separate runs show what the second core is worth: it may share much with the first."""
    one, two, twin = (resume(parameters, folder / str(LARGEST_ROW), n) for n in (1, 2, 1))
    with ThreadPoolExecutor(2) as pool:

        def both_at_once() -> int:
            return sum(pool.map(lambda run: fast_work(run)(), (one, twin)))

        on_one, on_two, apart = side_by_side([fast_work(one), fast_work(two), both_at_once], 1)
    while one.engine.step != two.engine.step:
        min(one, two, key=lambda run: run.engine.step).advance()
    same = np.array_equal(one.engine.bodies, two.engine.bodies)
    print(
        f"Run {LARGEST_ROW} on 2 threads: {on_one / on_two:.2f} times quicker; same bits: {same}."
        f" Two separate runs get {on_one / apart:.2f} times as much done as one."
    )


def time_size(cases: dict, folder: Path, memory_mb: dict[object, float]) -> None:
    small, large = (resume(cases[key], folder / str(key)) for key in (STANDARD_ROW, "tenfold"))
    smaller, larger = side_by_side([fast_work(small), fast_work(large)], 1)
    print(
        f"Run {STANDARD_ROW} with {large.n_particles / small.n_particles:.1f} times the particles: "
        f"{larger / smaller:.1f} times the time per step, "
        f"{memory_mb['tenfold'] / memory_mb[STANDARD_ROW]:.1f} times the memory."
    )


def main() -> None:
    table = {number: each.parameters for number, each in load_settings().runs.items()}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", choices=list(table), default=list(table))
    rows = {number: table[number] for number in parser.parse_args().rows}
    cases: dict = dict(rows)
    if row := rows.get(STANDARD_ROW):
        sides = {side: getattr(row, side) * math.sqrt(10) for side in ("box_x_m", "box_y_m")}
        cases["tenfold"] = replace(row, **sides)
    OngoingRun(replace(table[min(table)], particle_count=10)).advance()  # compile once, here
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        print(f"Settling each ring for {SETTLE_PER_OMEGA}/Ω ...\n", flush=True)
        # A new process for each, so that each has its own peak memory.
        with multiprocessing.get_context("forkserver").Pool(2, maxtasksperchild=1) as pool:
            jobs = [(parameters, folder / str(key)) for key, parameters in cases.items()]
            memory_mb = dict(zip(cases, pool.starmap(settle, jobs, chunksize=1), strict=True))
        time_rows(rows, folder)
        if LARGEST_ROW in rows:
            time_threads(rows[LARGEST_ROW], folder)
            print(f"Run {LARGEST_ROW}'s peak memory: {memory_mb[LARGEST_ROW]:.0f} MB.")
        if STANDARD_ROW in rows:
            time_size(cases, folder, memory_mb)


if __name__ == "__main__":
    main()
