"""Self-gravity in the engines: the same force in both, the same bits, and a balance of energy."""

import copy
from dataclasses import replace

import numpy as np
import pytest
from direct_gravity import direct_gravity, relative_error
from ring_cases import assert_same_run, both_engines, make_engine, small

import propellers
from propellers.constants import G
from propellers.errors import InputError, UnphysicalRunError
from propellers.ring import cost
from propellers.ring.box import Box
from propellers.ring.engines.rebound.engine import add_callbacks
from propellers.ring.engines.rebound.simulation import plain_simulation
from propellers.ring.limits import check_parameters
from propellers.ring.ongoing import OngoingRun
from propellers.ring.physics.epicycle import drift_epicycle
from propellers.ring.state import VX, VZ, Bodies, build_model

WAKES = small(
    moonlet_radius_m=0.0,
    bulk_density_kg_m3=450.0,
    r_min_m=2.0,
    r_max_m=2.0,
    box_x_m=160.0,
    box_y_m=160.0,
    azimuthal_edge="periodic",
    self_gravity=True,
    vertical_frequency_ratio=1.0,
    timestep_orbits=2e-3,
)
WITH_MOONLET = replace(WAKES, moonlet_radius_m=15.0, box_y_m=320.0, r_max_m=4.0)
TRANSPORT = {"transport": True}


@pytest.fixture(scope="module")
def wakes():
    run = OngoingRun(WAKES, TRANSPORT)
    run.advance_to(run.box.schedule.sample_step(50))
    return run


def exact_gravity(bodies, time_s, parameters):
    """The particles with all their images, and the moonlet with none."""
    first = int(parameters.has_moonlet)
    position, mass = bodies.position_m[first:], bodies.mass_kg[first:]
    box_m = parameters.box_x_m, parameters.box_y_m
    offset_m = 1.5 * parameters.omega_per_s * parameters.box_x_m * time_s
    own, _ = direct_gravity(position, mass, box_m, offset_m, np.arange(len(mass)), 2.5)
    if not first:
        return own, np.zeros_like(own)
    r = position - bodies.position_m[0]
    field = G * r / np.linalg.norm(r, axis=1, keepdims=True) ** 3
    return np.r_[[[0, 0, 0]], own], np.r_[[mass @ field], -bodies.mass_kg[0] * field]


def test_both_engines_give_the_direct_sum_in_wakes_at_several_offsets(wakes):
    box = Box(WAKES, saved=copy.deepcopy(wakes.box.state()))
    errors = []
    for _ in range(4):
        box.advance_to(box.step + 13)  # a quarter of the box's length
        bodies = box.engine.bodies
        exact, _ = exact_gravity(Bodies(bodies), box.step * WAKES.timestep_s, WAKES)
        mesh, tree = (each.gravity_m_s2().T for each in both_engines(WAKES, bodies, box.step))
        errors.append([relative_error(mesh, exact), relative_error(tree, exact)])
    # The mesh's error in z passes 1% just before a high particle calls for more planes.
    assert np.max(errors) < 0.02 and np.median(errors, axis=0)[0] < 0.005


@pytest.mark.filterwarnings("ignore:Box too small")
@pytest.mark.parametrize("engine", ["fast", "rebound"])
def test_the_moonlet_keeps_its_exact_force(engine):
    sizes = {"r_min_m": 2, "r_max_m": 4, "box_x_m": 160, "box_y_m": 320, "moonlet_radius_m": 15}
    ring = propellers.Ring(run=17, self_gravity=True, engine=engine, **sizes)
    ring.advance(0.2)
    own, moonlet = exact_gravity(ring, ring.time_s, WITH_MOONLET)
    rest = ring.gravity_m_s2() - moonlet
    assert np.abs(rest[0]).max() < 1e-9 * np.abs(moonlet[0]).max()
    assert relative_error(rest, own) < 0.02


@pytest.mark.parametrize(
    ("kind", "timestep_orbits", "n_steps"),
    [("fast", 4e-3, 1), ("fast", 2e-3, 3), ("rebound", 2e-3, 1), ("to_rebound", 2e-3, 1)],
)
def test_steps_are_a_drift_a_kick_by_the_direct_sum_and_a_drift(kind, timestep_orbits, n_steps):
    """Short steps agree only in threes, since the mesh then acts in the middle one alone."""
    parameters, step = replace(WITH_MOONLET, timestep_orbits=timestep_orbits), 777
    bodies, model = Box(parameters).engine.bodies, build_model(parameters)
    bodies = bodies[:, (np.abs(bodies[:2].T) < [70, 140]).all(axis=1)].copy()
    bodies[-1] = 1e-3  # so that nothing collides

    def drift(table):
        table[: VZ + 1] = np.transpose([drift_epicycle(tuple(body[:6]), model) for body in table.T])

    expected = bodies.copy()
    for midway in step + 0.5 + np.arange(n_steps):
        drift(expected)
        own, moonlet = exact_gravity(Bodies(expected), midway * model.dt, parameters)
        expected[VX : VZ + 1] += (own + moonlet).T * model.dt
        drift(expected)
    if kind == "to_rebound":
        simulation = plain_simulation(parameters, bodies, step)
        add_callbacks(simulation, parameters)
        simulation.steps(n_steps)
        stepped = np.array([each.xyz + each.vxyz for each in simulation.particles]).T
    else:
        engine = make_engine(replace(parameters, engine=kind), bodies, step)
        engine.advance(n_steps)
        stepped = engine.bodies
    error, kick = (stepped[:6] - expected[:6]), np.linalg.norm(own) * n_steps * model.dt
    assert np.linalg.norm(error[VX:]) < 0.02 * kick
    assert np.linalg.norm(error[:VX]) < 0.02 * kick * n_steps * model.dt / 2


def test_the_wakes_trail_and_the_viscous_heating_is_dissipated(wakes):
    transport = wakes.record((0.0, 0.0)).groups["transport"]
    local, collisional, gravitational = (
        transport[f"viscosity_{part}_m2_s"][15:].mean()
        for part in ("local", "collisional", "gravitational")
    )
    total = local + collisional + gravitational
    assert gravitational > 0.2 * total  # leading wakes would make it negative
    heating = (1.5 * WAKES.omega_per_s) ** 2 * total
    assert heating == pytest.approx(transport["dissipation_w_kg"][15:].mean(), rel=0.08)


def test_the_rebound_engine_records_the_same_gravitational_viscosity(wakes):
    viscosities = []
    for engine in "fast", "rebound":
        saved = copy.deepcopy(wakes.state())
        run = OngoingRun(replace(WAKES, engine=engine), TRANSPORT, saved=saved)
        run.advance_to(run.box.schedule.next_sample_step(run.step))
        transport = run.record((0.0, 0.0)).groups["transport"]
        viscosities.append(transport["viscosity_gravitational_m2_s"][-1])
    assert viscosities[0] == pytest.approx(viscosities[1], rel=0.05)


@pytest.mark.parametrize(
    ("engine", "edge", "n_steps"),
    [("fast", "recycle", 200), ("fast", "inflow", 200), ("rebound", "periodic", 90)],
)
def test_bits_depend_on_no_threads_pauses_restarts_or_observers(engine, edge, n_steps):
    parameters = replace(WITH_MOONLET, engine=engine, azimuthal_edge=edge)
    unbroken = OngoingRun(parameters, TRANSPORT)
    saved = copy.deepcopy(unbroken.state())
    unobserved = Box(parameters, saved=copy.deepcopy(unbroken.box.state()))
    unbroken.advance_to(n_steps)
    for threads, stop in (2, 1), (1, 30), (3, 80), (2, 83), (1, n_steps):
        run = OngoingRun(parameters, TRANSPORT, threads, saved)
        run.advance_to(stop)
        saved = copy.deepcopy(run.state())
    assert_same_run(run.record((0.0, 0.0)), unbroken.record((0.0, 0.0)))
    unobserved.advance_to(n_steps)
    assert unobserved.engine.bodies.tobytes() == unbroken.box.engine.bodies.tobytes()


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_an_explosion_ends_in_a_message(value):
    box = Box(WAKES)
    box.engine.bodies[VX : VZ + 1, 5] = value
    with pytest.raises(UnphysicalRunError):
        box.advance_to(100)


def test_a_box_beyond_single_precision_is_refused():
    long_box = replace(WAKES, box_y_m=5e5)
    check_parameters(replace(long_box, self_gravity=False))
    with pytest.raises(InputError, match="self_gravity .* at most 400000 m"):
        check_parameters(long_box)


def test_the_estimated_memory_holds_the_solver_at_its_largest():
    parameters = replace(WAKES, box_x_m=1000.0, box_y_m=1000.0)
    engine = Box(replace(parameters, engine="stepwise")).engine
    engine.bodies[2] *= 300
    engine.advance(2)
    solver = engine.solver
    arrays = [*vars(solver).values(), *solver._sorted, engine.bodies[:5]]
    used_mb = sum(getattr(array, "nbytes", 0) for array in arrays) / 1e6
    added_mb = cost.memory_mb(parameters) - cost.memory_mb(replace(parameters, self_gravity=False))
    assert solver.n_planes == 64 and 0.7 * added_mb < used_mb < 1.1 * added_mb
