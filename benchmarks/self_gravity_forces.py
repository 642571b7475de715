"""Judge both engines' self-gravity by a direct sum, in several rings, and draw the wakes.

`python benchmarks/self_gravity_forces.py [--picture docs/wakes.png]` takes a few minutes.
"""

import argparse
from pathlib import Path

import numpy as np
from direct_gravity import relative_error
from matplotlib.collections import EllipseCollection
from matplotlib.figure import Figure
from tabulate import tabulate
from wake_ring import exact_pull, settled, wake_ring

from propellers.ring.engines.fast.self_gravity.solver import SelfGravity
from propellers.ring.engines.rebound.tree import TreeGravity
from propellers.ring.ongoing import OngoingRun
from propellers.ring.state import MASS, RADIUS, VX, X, Y

OPEN_BOX = {"azimuthal_edge": "inflow", "box_x_m": 300, "box_y_m": 600}
RINGS = {
    "Equal spheres of 2 m": {},
    "Radii of 0.7 to 7 m": {"r_min_m": 0.7, "r_max_m": 7},
    "Clumps, at 0.9 g/cm³": {"bulk_density_g_cm3": 0.9},
    "A 25 m moonlet": {**OPEN_BOX, "moonlet_radius_m": 25},
    "A 35 m moonlet under a deep pile": {
        **OPEN_BOX,
        "moonlet_radius_m": 35,
        "moonlet_density_g_cm3": 0.9,
    },
}
N_OFFSETS = 5
N_TARGETS = 1000


def errors_now(run: OngoingRun) -> list[float]:
    """Those of the mesh's pull, of the tree's, and of the direct sum; and the mesh's net force."""
    engine = run.box.engine
    first = engine.model.first_particle
    particles = engine.bodies[:, first:]
    targets = np.random.default_rng(run.step).permutation(particles.shape[1])[:N_TARGETS]
    exact, _ = exact_pull(run, targets, reach_in_boxes=2.0)
    further, _ = exact_pull(run, targets[:50], reach_in_boxes=4.0)
    mesh = SelfGravity(run.parameters).now(engine.bodies, run.step, engine.model)[0][:, first:]
    time_s = run.step * engine.model.dt
    tree = TreeGravity(run.parameters).acceleration_m_s2(particles[:VX], particles[MASS], time_s)
    forces = particles[MASS] * mesh
    return [
        relative_error(mesh.T[targets], exact),
        relative_error(tree.T[targets], exact),
        relative_error(exact[:50], further),
        np.linalg.norm(forces.sum(axis=1)) / np.linalg.norm(forces, axis=0).sum(),
    ]


def judge(name: str) -> list[object]:
    """The worst errors while the next box slides once past this one."""
    parameters = wake_ring(**RINGS[name])
    run = settled(parameters)
    slide_steps = parameters.steps_per_omega * parameters.box_y_m / (1.5 * parameters.box_x_m)
    errors = []
    for _ in range(N_OFFSETS):
        run.advance_to(run.step + round(slide_steps / N_OFFSETS))
        errors.append(errors_now(run))
    mesh, tree, direct, net = np.max(errors, axis=0)
    n_bodies = run.box.engine.bodies.shape[1]
    return [name, n_bodies, f"{mesh:.2%}", f"{tree:.2%}", f"{direct:.0e}", f"{net:.0e}"]


def draw(path: Path) -> None:
    parameters = wake_ring(box_x_m=500, box_y_m=750)
    bodies = settled(parameters).box.engine.bodies
    figure = Figure(figsize=(7.5, 5.2), layout="constrained")
    axes = figure.subplots()
    diameters, centres = 2 * bodies[RADIUS], bodies[[Y, X]].T
    discs = EllipseCollection(
        diameters, diameters, 0, units="xy", offsets=centres, offset_transform=axes.transData
    )
    discs.set(facecolor="0.15", linewidth=0)
    axes.add_collection(discs)
    half_x, half_y = parameters.box_x_m / 2, parameters.box_y_m / 2
    axes.set(xlim=(-half_y, half_y), ylim=(-half_x, half_x), aspect="equal")
    axes.set(xlabel="y, along the orbit (m)", ylabel="x, away from Saturn (m)")
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--picture", type=Path, help="only draw the wakes, into this file")
    if picture := parser.parse_args().picture:
        draw(picture)
        return
    headers = ["Ring", "Bodies", "fast", "rebound", "Direct sum", "Net force"]
    print(tabulate([judge(name) for name in RINGS], headers, "github", disable_numparse=True))


if __name__ == "__main__":
    main()
