"""Time a self-gravitating step with collisions against REBOUND's, from the same settled state.

Run it on an idle machine: `python benchmarks/self_gravity.py`. Times are CPU times on one core.
"""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable

import numpy as np
from direct_gravity import relative_error
from tabulate import tabulate
from wake_ring import SIDE_M, exact_pull, settled, wake_ring

from propellers.ring import cost
from propellers.ring.engines.rebound.engine import ReboundEngine
from propellers.ring.engines.rebound.resolvers import restitution_law
from propellers.ring.engines.rebound.simulation import plain_simulation
from propellers.ring.engines.rebound.tree import OPENING_ANGLE_SQUARED
from propellers.ring.ongoing import OngoingRun
from propellers.ring.state import VY, Arrays, X, Y

TILINGS = (2, 3), (6, 10)  # about 1e4 particles, and exactly ten times as many
ROUNDS = 3
N_TARGETS = 300


def tiled(small: Arrays, columns: int, rows: int) -> OngoingRun:
    """A large ring made of a small settled one and its images, which saves settling it."""
    parameters = wake_ring(box_x_m=columns * SIDE_M, box_y_m=rows * SIDE_M)
    shear, step = -1.5 * parameters.omega_per_s, int(small["box.engine.step"])
    tiles = []
    for column, row in np.ndindex(columns, rows):
        tile, shift_x = small["box.engine.bodies"].copy(), (column - (columns - 1) / 2) * SIDE_M
        tile[X] += shift_x
        tile[VY] += shear * shift_x
        y = tile[Y] + row * SIDE_M + shear * shift_x * step * parameters.timestep_s
        tile[Y] = y % parameters.box_y_m - parameters.box_y_m / 2
        tiles.append(tile)
    run = OngoingRun(parameters, saved=small | {"box.engine.bodies": np.hstack(tiles)})
    run.advance_to(run.box.schedule.next_sample_step(run.step))  # which sorts the particles
    return run


def plain_rebound(run: OngoingRun) -> Callable[[], int]:
    """REBOUND with no callback into Python, and the fewest ghost boxes that a sheet can have."""
    engine = run.box.engine
    simulation = plain_simulation(run.parameters, engine.bodies, run.step)
    simulation.gravity, simulation.opening_angle2 = "tree", OPENING_ANGLE_SQUARED
    simulation.collision_resolve = "hardsphere"
    simulation.coefficient_of_restitution = restitution_law(engine.model.restitution).address

    def work() -> int:
        simulation.steps(1)
        return 1

    work()
    return work


def fast(run: OngoingRun) -> Callable[[], int]:
    """The real run loop, for one window of its neighbour list at a time."""

    def work() -> int:
        start, stop = run.box.schedule.window_around(run.step)
        run.advance_to(stop)
        return stop - start

    return work


def nanoseconds_per_step(work: Callable[[], int]) -> float:
    start, n_steps = time.process_time(), 0
    while (elapsed := time.process_time() - start) < 1.0:
        n_steps += work()
    return 1e9 * elapsed / n_steps


def peak_memory_mb() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def measure(small: Arrays, tiling: tuple[int, int]) -> dict[str, float]:
    """Run this in a fresh process, whose growth in memory is then the ring's."""
    tiled(small, 1, 1)  # loads the compiled code
    before_mb = peak_memory_mb()
    run = tiled(small, *tiling)
    ring_mb, engine = peak_memory_mb() - before_mb, run.box.engine
    n_particles = engine.bodies.shape[1]
    targets = np.random.default_rng(1).choice(n_particles, N_TARGETS, replace=False)
    exact, _ = exact_pull(run, targets, reach_in_boxes=2.0)
    tree = ReboundEngine(run.parameters, engine.bodies, run.step)
    errors = [relative_error(each.gravity_m_s2().T[targets], exact) for each in (engine, tree)]
    works = fast(run), plain_rebound(run)
    in_turns = [[nanoseconds_per_step(work) for work in works] for _ in range(ROUNDS)]
    ours, theirs = np.min(in_turns, axis=0) / n_particles
    return {
        "Particles": n_particles,
        "fast, ns": ours,
        "REBOUND, ns": theirs,
        "Ratio": theirs / ours,
        "fast's error, %": 100 * errors[0],
        "Tree's error, %": 100 * errors[1],
        "Memory, MB": ring_mb,
        "Estimate, ns": 1e9 * cost.step_seconds(run.parameters) / n_particles,
    }


def main() -> None:
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        small = pool.apply(settled_state)
        few, many = (pool.apply(measure, (small, tiling)) for tiling in TILINGS)
    print(tabulate([few, many], "keys", "github", floatfmt=".4g"))
    print(
        f"\nTen times the particles take {10 * many['fast, ns'] / few['fast, ns']:.1f} times the"
        f" time and {many['Memory, MB'] / few['Memory, MB']:.1f} times the memory."
    )


def settled_state() -> Arrays:
    return settled(wake_ring()).state()


if __name__ == "__main__":
    main()
