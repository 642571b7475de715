"""The self-gravitating ring that the benchmark times and the checks judge."""

from typing import Any

import numpy as np
from direct_gravity import direct_gravity
from single_run import single_run

from propellers.ring.ongoing import OngoingRun
from propellers.ring.spec import RunParameters
from propellers.ring.state import Bodies

SIDE_M = 250.0  # four wakes, and 1658 particles
SETTLE_PER_OMEGA = 30


def wake_ring(**changes: Any) -> RunParameters:
    """Equal spheres at an optical depth of 1/3, with the paper's surface density."""
    keys = {
        "moonlet_radius_m": 0,
        "sigma_g_cm2": 40,
        "bulk_density_g_cm3": 0.45,
        "r_min_m": 2,
        "r_max_m": 2,
        "box_x_m": SIDE_M,
        "box_y_m": SIDE_M,
        "azimuthal_edge": "periodic",
        "self_gravity": True,
    }
    return single_run(None, keys | changes).parameters


def settled(parameters: RunParameters, per_omega: float = SETTLE_PER_OMEGA) -> OngoingRun:
    run = OngoingRun(parameters, {"transport": True})
    run.advance_to(run.box.schedule.sample_step(round(per_omega)))
    return run


def exact_pull(run: OngoingRun, targets: np.ndarray, **options: float) -> tuple[np.ndarray, float]:
    """The direct sum for some of the particles, among which the moonlet does not count."""
    parameters, engine = run.parameters, run.box.engine
    particles = Bodies(engine.bodies[:, engine.model.first_particle :])
    offset_m = 1.5 * parameters.omega_per_s * parameters.box_x_m * run.step * parameters.timestep_s
    box_m = parameters.box_x_m, parameters.box_y_m
    return direct_gravity(
        particles.position_m, particles.mass_kg, box_m, offset_m, targets, **options
    )
