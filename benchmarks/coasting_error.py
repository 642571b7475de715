"""The error that the split force makes in the moonlet's kick, against the stepwise engine.

Collisions are left out, because their chaos would soon amplify any difference:
`python benchmarks/coasting_error.py [--rows 9 17]`.
"""

import argparse
from dataclasses import replace

import numpy as np
from tabulate import tabulate

from propellers.config.load import load_settings
from propellers.ring.box import Box
from propellers.ring.engines.base import Engine
from propellers.ring.engines.fast.coasting.engine import CoastingEngine
from propellers.ring.engines.fast.coasting.plan import MoonletSplit
from propellers.ring.engines.fast.stepwise.engine import StepwiseEngine
from propellers.ring.spec import RunParameters
from propellers.ring.state import MOONLET, RADIUS, VX, VY, X

SETTLING_SAMPLES = 10
DIVISORS = 1, 2, 4  # of the window


def kicks_without_collisions(parameters: RunParameters, n_kicks: int) -> np.ndarray:
    """`[kick, engine]`: by the stepwise engine, and then by coasting with ever shorter windows.

    Each kick starts from a sample of the real run.
    """
    box, kicks = Box(parameters), []
    for sample in range(SETTLING_SAMPLES, SETTLING_SAMPLES + n_kicks):
        box.advance_to(box.schedule.sample_step(sample))
        end = box.schedule.next_sample_step(box.step)
        bodies = _passing_points(parameters, box.engine.bodies, box.step, end)
        engines: list[Engine] = [StepwiseEngine(parameters, bodies.copy(), box.step)]
        engines += [_coasting(parameters, bodies, box.step, divisor) for divisor in DIVISORS]
        kicks.append([_kick_m(engine, end) for engine in engines])
    return np.array(kicks)


def rms_errors(kicks: np.ndarray) -> np.ndarray:
    """For each window, as a share of the rms kick."""
    return np.linalg.norm(kicks[:, 1:] - kicks[:, :1], axis=0) / np.linalg.norm(kicks[:, 0])


def _coasting(
    parameters: RunParameters, bodies: np.ndarray, step: int, divisor: int
) -> CoastingEngine:
    engine = CoastingEngine(parameters, bodies.copy(), step)
    engine.split = replace(engine.split, window_steps=engine.split.window_steps // divisor)
    return engine


def _passing_points(
    parameters: RunParameters, bodies: np.ndarray, step: int, end: int
) -> np.ndarray:
    """The bodies as points, without those that enter the Hill sphere and would hit the moonlet."""
    points = bodies.copy()
    points[RADIUS] = 0.0
    trial = _coasting(replace(parameters, back_reaction=False), points, step, DIVISORS[-1])
    passes = np.ones(points.shape[1], bool)
    while trial.step < end:
        apart = trial.bodies[:VX, 1:] - trial.bodies[:VX, :1]
        passes[1:] &= np.linalg.norm(apart, axis=0) > 1.05 * parameters.hill_radius_m
        trial.advance(trial.window_end(trial.step) - trial.step)
    return np.ascontiguousarray(points[:, passes])


def _kick_m(engine: Engine, end: int) -> float:
    before = engine.bodies[:, MOONLET].copy()
    engine.advance(end - engine.step)
    change = engine.bodies[:, MOONLET] - before
    return float(4 * change[X] + 2 * change[VY] / engine.model.omega)


def main() -> None:
    table = {number: each.parameters for number, each in load_settings().runs.items()}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[1, 12, 13, 17])
    parser.add_argument("--kicks", type=int, default=40)
    arguments = parser.parse_args()
    lines = []
    for number in arguments.rows:
        kicks = kicks_without_collisions(table[number], arguments.kicks)
        bias = kicks[:, 1] @ kicks[:, 0] / (kicks[:, 0] @ kicks[:, 0]) - 1
        window = MoonletSplit.of(table[number]).window_steps
        lines.append([number, window, *100 * rms_errors(kicks), 100 * bias])
    headers = ["Run", "Window, steps", "rms error, %", "Half the window", "A quarter", "Bias, %"]
    print(tabulate(lines, headers, "github", floatfmt=".3f"))


if __name__ == "__main__":
    main()
