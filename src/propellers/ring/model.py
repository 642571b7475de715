"""The run's parameters in the form that compiled code takes, and the layout of the bodies."""

import math
from typing import NamedTuple

import numpy as np

from propellers.ring.spec import RunParameters

# `bodies[quantity, index]` holds the state. Mass and radius count from the end, because
# REBOUND keeps accelerations in between and the fast engine does not.
X, Y, Z, VX, VY, VZ, MASS, RADIUS = 0, 1, 2, 3, 4, 5, -2, -1
MOONLET = 0

BRIDGES = -1.0  # in Model.restitution, this stands for the speed-dependent law


class Model(NamedTuple):
    """Constants of one run, in SI."""

    omega: float
    omega_z: float
    dt: float
    box_x: float
    box_y: float
    r_max: float
    hill_radius: float
    spacing: float  # the side of the mean area per particle
    contact_rate: float
    restitution: float
    reenter_by_flux: bool
    z_scatter: float
    seed: np.uint64
    # The epicycles' turn in half a step. cos − 1 keeps the digits that cos would lose.
    sin_turn: float
    cos_turn_m1: float
    sin_turn_z: float
    cos_turn_z_m1: float


def build_model(parameters: RunParameters) -> Model:
    omega = parameters.omega_per_s
    omega_z = omega * parameters.vertical_frequency_ratio
    dt = parameters.timestep_s
    area = parameters.box_x_m * parameters.box_y_m
    return Model(
        omega=float(omega),
        omega_z=float(omega_z),
        dt=dt,
        box_x=float(parameters.box_x_m),
        box_y=float(parameters.box_y_m),
        r_max=float(parameters.r_max_m),
        hill_radius=parameters.hill_radius_m,
        spacing=math.sqrt(area / max(parameters.expected_particles, 1)),
        contact_rate=parameters.contact_rate_per_step / dt,
        restitution=BRIDGES
        if parameters.restitution == "bridges"
        else float(parameters.restitution),
        reenter_by_flux=parameters.reentry == "flux",
        z_scatter=float(parameters.z_scatter_m),
        seed=seed_sequence(parameters).generate_state(1, np.uint64)[0],
        sin_turn=math.sin(omega * dt / 2),
        cos_turn_m1=-2 * math.sin(omega * dt / 4) ** 2,
        sin_turn_z=math.sin(omega_z * dt / 2),
        cos_turn_z_m1=-2 * math.sin(omega_z * dt / 4) ** 2,
    )


def seed_sequence(parameters: RunParameters) -> np.random.SeedSequence:
    """The root of a run's randomness. Rows that share a seed are still independent."""
    return np.random.SeedSequence([parameters.seed, parameters.run])
