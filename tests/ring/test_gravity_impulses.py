"""Self-gravity as impulses, against a plain loop with the same impulses and against `stepwise`."""

import copy
from dataclasses import replace

import numpy as np
import pytest
from plain_loop import plain_mesh_interval
from ring_cases import make_engine, record_of, small

from propellers.ring.box import Box
from propellers.ring.engines import engine_kind
from propellers.ring.engines.fast.coasting.layout import N_LOGGED
from propellers.ring.engines.fast.coasting.plan import Intervals
from propellers.ring.engines.fast.self_gravity.coasting import CoastingSelfGravityEngine
from propellers.ring.engines.fast.self_gravity.solver import SelfGravity
from propellers.ring.physics.patch import patch_parameters
from propellers.ring.state import MASS, RADIUS, VX

RING = small(self_gravity=True, vertical_frequency_ratio=1.0, azimuthal_edge="periodic")
CASES = {
    "a plain ring": replace(RING, moonlet_radius_m=0.0, box_x_m=200.0, box_y_m=400.0, r_min_m=1.5),
    "a pile": replace(RING, moonlet_density_kg_m3=800.0, box_x_m=500.0),
    "dense particles that re-enter": replace(
        RING, bulk_density_kg_m3=900.0, moonlet_radius_m=25.0, azimuthal_edge="recycle"
    ),
    "a deep pile": replace(RING, r_min_m=0.6, r_max_m=0.65, surface_density_kg_m2=10.0),
}


def settled(parameters, per_omega=4):
    box = Box(parameters)
    box.advance_to(box.schedule.sample_step(per_omega))
    return box.engine


@pytest.mark.parametrize("case", CASES)
def test_each_interval_bounces_the_pairs_of_a_plain_loop_at_the_same_steps(case, monkeypatch):
    engine, log, logged = settled(CASES[case]), np.zeros((100_000, 3), np.int64), set()
    try_windows = engine._try_windows

    def logging(lengths):
        engine.work = engine.work._replace(solver=engine.work.solver._replace(log=log))
        fitted = try_windows(lengths)
        logged.update(map(tuple, log[: engine.work.lists.counts[0, N_LOGGED]].tolist()))
        return fitted

    monkeypatch.setattr(engine, "_try_windows", logging)
    expected, n_bounces = set(), engine.n_collisions
    for _ in range(2):
        plain, length = engine.synchronised_bodies().copy(), engine.intervals.mesh_steps
        method = engine.model, engine.split, engine.intervals.pair_steps, SelfGravity(CASES[case])
        found, count = plain_mesh_interval(plain, engine.step, length, *method)
        expected, n_bounces = expected | found, n_bounces + count
        engine.advance(length)
        # The forces are in single precision, so that one may round the other way.
        np.testing.assert_allclose(engine.bodies[:VX], plain[:VX], rtol=0, atol=1e-4)
        shown = engine.synchronised_bodies()
        np.testing.assert_allclose(shown[VX:MASS], plain[VX:MASS], rtol=0, atol=1e-7)
    assert logged == expected and len(expected) > 200
    assert engine.n_collisions == n_bounces
    assert (engine.work.hub.pile.size[0] > 0) == (case == "a deep pile")


@pytest.mark.parametrize("n_steps", [48, 39])
def test_the_shown_velocities_are_in_step_with_the_positions(n_steps):
    """Without collisions, the impulses must add up to the pull that `stepwise` gives each step."""
    parameters = CASES["a plain ring"]
    start = settled(parameters)
    bodies = start.synchronised_bodies().copy()
    bodies[RADIUS] = 1e-3
    engines = [
        CoastingSelfGravityEngine(parameters, bodies.copy(), start.step),
        make_engine(parameters, bodies, start.step),
        make_engine(replace(parameters, self_gravity=False), bodies, start.step),
    ]
    for engine in engines:
        engine.advance(n_steps)
    shown, stepwise, free = (engine.synchronised_bodies()[VX:MASS] for engine in engines)

    def size(velocity):
        return np.median(np.linalg.norm(velocity, axis=0))

    assert size(shown - stepwise) < 0.02 * size(stepwise - free)
    assert size(engines[0].bodies[VX:MASS] - stepwise) > 0.1 * size(stepwise - free)


@pytest.mark.parametrize("case", ["a pile", "a deep pile"])
def test_looks_cuts_restarts_threads_and_capacity_change_no_bit(case):
    parameters, whole = CASES[case], settled(CASES[case], 2)
    saved = copy.deepcopy(whole.state())
    whole.advance(100)
    for n_steps, threads in (1, 2), (7, 1), (16, 3), (24, 1), (30, 2), (22, 1):
        engine = CoastingSelfGravityEngine(
            parameters, saved["bodies"], int(saved["step"]), threads, capacity=0.02
        )
        engine.restore(saved)
        engine.synchronised_bodies()
        engine.advance(n_steps)
        saved = copy.deepcopy(engine.state())
    assert engine.synchronised_bodies().tobytes() == whole.synchronised_bodies().tobytes()
    assert engine.n_collisions == whole.n_collisions


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, (8, 24)),
        ({"bulk_density_kg_m3": 900.0}, (6, 24)),
        ({"bulk_density_kg_m3": 2000.0}, (4, 12)),
        ({"bulk_density_kg_m3": 50.0}, (8, 24)),
        ({"timestep_orbits": 2e-3}, (4, 12)),
        ({"timestep_orbits": 1e-4}, (24, 239)),
    ],
)
def test_the_intervals_follow_from_the_parameters(changes, expected):
    parameters = replace(RING, **changes)
    assert (
        Intervals.of(parameters)
        == Intervals(*expected)
        == Intervals.of(patch_parameters(parameters))
    )


def test_a_run_records_its_intervals_and_stepwise_takes_over_where_coasting_cannot():
    details = record_of(replace(CASES["a plain ring"], duration_per_omega=1.0)).engine_details
    assert (details["engine_pair_interval_steps"], details["engine_mesh_interval_steps"]) == (8, 24)
    for changes in {"engine": "stepwise"}, {"timestep_orbits": 0.01}, {"moonlet_radius_m": 65.0}:
        assert engine_kind(replace(RING, **changes)).__name__ == "StepwiseSelfGravityEngine"
