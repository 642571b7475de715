"""Compare the wakes of the stepwise engine with those of REBOUND's tree, from one settled state.

`python benchmarks/self_gravity_wakes.py` takes about ten minutes, nearly all of them REBOUND's.
"""

import argparse
import copy
from dataclasses import replace

import numpy as np
from scipy import stats
from tabulate import tabulate
from wake_ring import settled, wake_ring

from propellers.constants import G
from propellers.ring.ongoing import OngoingRun
from propellers.ring.spec import RunParameters
from propellers.ring.state import VX, VZ, X

BLOCK_PER_OMEGA = 25  # four orbits, far longer than a wake lives
PARTS = "local", "collisional", "gravitational"


def measure(start: OngoingRun, engine: str, n_blocks: int) -> dict[str, np.ndarray]:
    """The mean of each quantity in each block."""
    parameters = replace(start.parameters, engine=engine)
    run = OngoingRun(parameters, start.outputs, saved=copy.deepcopy(start.state()))
    n_samples, omega, speeds = n_blocks * BLOCK_PER_OMEGA, parameters.omega_per_s, []
    for _ in range(n_samples):
        run.advance_to(run.box.schedule.next_sample_step(run.step))
        bodies = run.box.engine.synchronised_bodies()
        random = bodies[VX : VZ + 1] + np.outer([0, 1.5 * omega, 0], bodies[X])
        speeds.append(random.std(axis=1))
    transport = run.record((0.0, 0.0)).groups["transport"]
    series = {
        f"Dispersion in {axis}, mm/s": 1e3 * values
        for axis, values in zip("xyz", np.transpose(speeds), strict=True)
    }
    viscosities = [1e4 * transport[f"viscosity_{part}_m2_s"][-n_samples:] for part in PARTS]
    for part, values in zip([*PARTS, "total"], [*viscosities, sum(viscosities)], strict=True):
        series[f"{part.capitalize()} viscosity, cm²/s"] = values
    dissipation = transport["dissipation_w_kg"][-n_samples:]
    series["Dissipation over (3Ω/2)², cm²/s"] = 1e4 * dissipation / (1.5 * omega) ** 2
    return {name: values.reshape(n_blocks, -1).mean(axis=1) for name, values in series.items()}


def with_interval(blocks: np.ndarray) -> str:
    half_width = stats.t.ppf(0.975, len(blocks) - 1) * stats.sem(blocks)
    return f"{blocks.mean():.3g} ± {half_width:.2g}"


def daisaka_cm2_s(parameters: RunParameters) -> float:
    """26 r_h⁵ G²Σ²/Ω³, with r_h the mutual Hill radius of two particles over their diameter."""
    omega, radius = parameters.omega_per_s, parameters.r_max_m
    mass = 4 / 3 * np.pi * parameters.bulk_density_kg_m3 * radius**3
    r_h = (2 * G * mass / (3 * omega**2)) ** (1 / 3) / (2 * radius)
    return 1e4 * 26 * r_h**5 * (G * parameters.surface_density_kg_m2) ** 2 / omega**3


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stepwise-blocks", type=int, default=30, help="of four orbits each")
    parser.add_argument("--rebound-blocks", type=int, default=10)
    arguments = parser.parse_args()
    start = settled(wake_ring(engine="stepwise"))
    mesh = measure(start, "stepwise", arguments.stepwise_blocks)
    tree = measure(start, "rebound", arguments.rebound_blocks)
    rows = [
        (
            name,
            with_interval(ours),
            with_interval(theirs),
            f"{ours.mean() / theirs.mean() - 1:+.1%}",
        )
        for (name, ours), theirs in zip(mesh.items(), tree.values(), strict=True)
    ]
    print(tabulate(rows, ["Mean and 95% interval", "stepwise", "rebound", "Difference"], "github"))
    print(f"\nDaisaka's formula gives {daisaka_cm2_s(start.parameters):.3g} cm²/s.")


if __name__ == "__main__":
    main()
