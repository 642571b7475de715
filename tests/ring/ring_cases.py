"""Small rings for the tests, and a brute-force collision search in plain NumPy."""

import math
import os
import signal
from dataclasses import replace

import numpy as np
import pytest

from propellers.ring.engines import engine_kind
from propellers.ring.ongoing import OngoingRun
from propellers.ring.run import RunInterrupted, simulate
from propellers.ring.spec import RunParameters
from propellers.ring.state import MASS, RADIUS, VX, VY, VZ, X, Y, Z

SMALL = RunParameters(
    run=1,
    moonlet_radius_m=40.0,
    surface_density_kg_m2=400.0,
    bulk_density_kg_m3=400.0,
    r_min_m=3.0,
    r_max_m=8.0,
    size_index=3.0,
    box_x_m=400.0,
    box_y_m=800.0,
    box_z_m=400.0,
    duration_per_omega=5.0,
    burn_in_per_omega=1.0,
)


def small(**changes):
    return replace(SMALL, **changes)


def bodies_at(parameters, *particles):
    """The moonlet at the origin, and particles (x, y, z, vx, vy, vz, r), vy against the shear."""
    bodies = np.zeros((8, 1 + len(particles)))
    bodies[RADIUS, 0] = parameters.moonlet_radius_m
    for i, (*state, radius) in enumerate(particles, start=1):
        bodies[: VZ + 1, i], bodies[RADIUS, i] = state, radius
    bodies[VY] -= 1.5 * parameters.omega_per_s * bodies[X]
    bodies[MASS] = 4 / 3 * math.pi * parameters.bulk_density_kg_m3 * bodies[RADIUS] ** 3
    return bodies


def make_engine(parameters, bodies, step=0, **options):
    """One that keeps every force at every step, on a copy of the bodies."""
    if parameters.engine == "fast":
        parameters = replace(parameters, engine="stepwise")
    return engine_kind(parameters)(parameters, bodies.copy(), step, **options)


def both_engines(parameters, bodies, step=0, **options):
    return [
        make_engine(replace(parameters, engine=name), bodies, step, **options)
        for name in ("stepwise", "rebound")
    ]


def assert_same_run(one, other):
    assert (one.n_steps, one.n_collisions) == (other.n_steps, other.n_collisions)
    assert one.all_groups.keys() == other.all_groups.keys()
    for group, arrays in one.all_groups.items():
        others = other.all_groups[group]
        assert arrays.keys() == others.keys()
        for name, values in arrays.items():
            if name != "restart":  # an archive, which holds the date
                assert values.tobytes() == others[name].tobytes(), f"{group}/{name}"


def interrupt(parameters, output, at_step, **options):
    def stop(done, _total):
        if done >= at_step:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(RunInterrupted):
        simulate(parameters, output, checkpoint_seconds=0, on_progress=stop, **options)


def brute_force_pairs(bodies, time_s, parameters):
    """The pairs that overlap, and those of them that also approach, from every pair and image."""
    shear_speed = 1.5 * parameters.omega_per_s * parameters.box_x_m
    slide = shear_speed * time_s % parameters.box_y_m
    images = [(0.0, 0.0, 0.0)]
    for boxes in (-2, -1, 0, 1):
        images.append((-parameters.box_x_m, slide + boxes * parameters.box_y_m, shear_speed))
    if parameters.azimuthal_edge != "recycle":
        images.append((0.0, parameters.box_y_m, 0.0))
    touch = bodies[RADIUS][:, None] + bodies[RADIUS]
    overlapping, colliding = set(), set()
    for dx, dy, dvy in images:
        near = np.abs(bodies[X][:, None] + dx - bodies[X]) <= touch
        i, j = np.nonzero(near & ~np.eye(len(near), dtype=bool))
        r = bodies[[X, Y, Z]][:, i] - bodies[[X, Y, Z]][:, j] + np.array([[dx], [dy], [0]])
        v = bodies[[VX, VY, VZ]][:, i] - bodies[[VX, VY, VZ]][:, j] + np.array([[0], [dvy], [0]])
        overlaps = (r * r).sum(axis=0) <= touch[i, j] ** 2
        for found, kept in ((overlapping, overlaps), (colliding, overlaps & ((r * v).sum(0) <= 0))):
            found.update(
                zip(np.minimum(i, j)[kept].tolist(), np.maximum(i, j)[kept].tolist(), strict=True)
            )
    return overlapping, colliding


def record_of(parameters, threads=1, **outputs):
    """A whole run, without a file."""
    run = OngoingRun(parameters, outputs, threads)
    run.advance_to(parameters.n_steps)
    return run.record((0.0, 0.0))
