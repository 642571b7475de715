"""The fast engine against REBOUND, and both against closed forms."""

import ctypes
import math

import numpy as np
import pytest
import rebound
from ring_cases import SMALL, bodies_at, both_engines, make_engine, small

from propellers.ring.engines.rebound.resolvers import python_resolver
from propellers.ring.engines.rebound.simulation import (
    ACCELERATION_WORDS,
    particle_words,
    plain_simulation,
)
from propellers.ring.physics.contacts import bounce, make_contact
from propellers.ring.physics.filling import fill_box
from propellers.ring.run import simulate
from propellers.ring.state import MASS, VX, VY, VZ, X, Z, build_model

OMEGA, DT = SMALL.omega_per_s, SMALL.timestep_s
POSITION, VELOCITY = slice(X, Z + 1), slice(VX, VZ + 1)


def assert_same_state(fast, slow, metres):
    np.testing.assert_allclose(fast.bodies[POSITION], slow.bodies[POSITION], rtol=0, atol=metres)
    np.testing.assert_allclose(
        fast.bodies[VELOCITY], slow.bodies[VELOCITY], rtol=0, atol=metres * OMEGA
    )


@pytest.mark.parametrize("name", ["fast", "rebound"])
def test_a_free_epicycle_follows_the_closed_form(name):
    parameters = small(engine=name, moonlet_radius_m=1e-6)
    amplitude, height = 30.0, 5.0
    start = (20 + amplitude, 100, height, 0, -0.5 * OMEGA * amplitude, 0, 1e-6)
    engine = make_engine(parameters, bodies_at(parameters, start))
    engine.advance(700)
    phase = 700 * DT * OMEGA
    expected = (
        20 + amplitude * math.cos(phase),
        100 - 2 * amplitude * math.sin(phase) - 1.5 * 20 * phase,
        height * math.cos(3.6 * phase),
    )
    np.testing.assert_allclose(engine.bodies[POSITION, 1], expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    "changes", [{}, {"azimuthal_edge": "periodic"}, {"back_reaction": False}], ids=str
)
def test_engines_agree_across_the_edges_and_through_a_close_pass(changes):
    parameters = small(box_x_m=600.0, box_y_m=1200.0, **changes)
    bodies = bodies_at(
        parameters,
        (280, 500, 1, 60 * OMEGA, 0, 0, 4),  # crosses the outer edge, and comes back
        (-298, 540, -2, -60 * OMEGA, 0, 0, 5),  # crosses the inner edge near a corner
        (118, 280, 3, 0, 0, 0, 6),  # passes the moonlet
        (-200, 550, 0, 0, 0, 0, 3),  # leaves, and re-enters
    )
    fast, slow = both_engines(parameters, bodies, step=12345)
    track = [bodies[POSITION]]
    for _ in range(100):
        fast.advance(6)
        slow.advance(6)
        track.append(fast.bodies[POSITION].copy())
        assert_same_state(fast, slow, metres=1e-8)
    x, y, z = np.moveaxis(track, 1, 0)
    assert fast.n_collisions == slow.n_collisions == 0
    assert np.all(np.abs(np.diff(x[:, 1:3], axis=0)).max(axis=0) > 500)
    assert np.hypot(x[:, 3], y[:, 3]).min() < 2 * parameters.hill_radius_m
    assert (np.abs(np.diff(x[:, 4])).max() > 10) == (parameters.azimuthal_edge == "recycle")
    assert (np.abs(x[:, 0]).max() > 0.01) == parameters.back_reaction  # the moonlet recoils


@pytest.mark.parametrize("restitution", ["bridges", 0.5])
def test_engines_agree_on_isolated_collisions(restitution):
    parameters = small(restitution=restitution)
    generator = np.random.default_rng(3)
    particles = []
    for k, speed in enumerate(np.geomspace(1e-5, 3e-2, 14)):
        normal = generator.normal(size=3)
        normal /= np.linalg.norm(normal)
        centre = np.array([(-1) ** k * 120.0, -330 + 50.0 * k, 0])
        r_a, r_b = generator.uniform(3, 8, 2)
        depth = generator.choice([0.05, 0.4, 1.4]) * min(r_a, r_b)
        other = centre + (r_a + r_b - depth) * normal
        velocity = -speed * normal + [0, 1.5 * OMEGA * (other[X] - centre[X]), 0]
        particles += [(*centre, 0, 0, 0, r_a), (*other, *velocity, r_b)]
    particles.append((0, 44, 0, 0, -1e-2, 0, 5))  # hits the moonlet
    fast, slow = both_engines(parameters, bodies_at(parameters, *particles))
    for _ in range(5):
        fast.advance(1)
        slow.advance(1)
        assert_same_state(fast, slow, metres=1e-9)
    assert fast.n_collisions == slow.n_collisions >= 12


@pytest.mark.parametrize("step", range(0, 400, 37))
@pytest.mark.parametrize("edge", ["recycle", "periodic"])
def test_contacts_count_across_periodic_edges_alone(step, edge):
    slide = 1.5 * OMEGA * SMALL.box_x_m * step * DT
    partner_y = (350 + slide + 400) % 800 - 400
    bodies = bodies_at(
        SMALL,
        (196, 350, 0, 1e-3, 0, 0, 5),
        (-196, partner_y, 0, -1e-3, 0, 0, 5),
        (0, 396, 0, 0, 1e-3, 0, 5),
        (0, -396, 0, 0, -1e-3, 0, 5),
    )
    fast, slow = both_engines(small(azimuthal_edge=edge), bodies, step)
    fast.advance(1)
    slow.advance(1)
    assert fast.n_collisions == slow.n_collisions == {"recycle": 1, "periodic": 2}[edge]
    assert fast.bodies[VX, 1] < 0 and (fast.bodies[VY, 3] > 0) == (edge == "recycle")
    assert_same_state(fast, slow, metres=1e-9)


def test_collisions_conserve_momentum_and_lose_energy():
    generator = np.random.default_rng(5)
    model = build_model(small(contact_rate_per_step=0.0))
    n_bounces = 0
    for _ in range(200):
        particles = [(*generator.normal(0, 1, 3), *generator.normal(0, 1e-2, 3), r) for r in (3, 7)]
        bodies = bodies_at(SMALL, *particles)
        before = bodies.copy()
        n_bounces += (
            bounce(bodies, 1, 2, make_contact(bodies, 1, 2, 0.0, model), True, model)[0] >= 0
        )
        momentum = bodies[MASS] * bodies[VELOCITY]
        change = momentum - before[MASS] * before[VELOCITY]
        assert np.abs(change.sum(axis=1)).max() < 1e-14 * np.abs(momentum).max()
        energy_before = (before[MASS] * before[VELOCITY] ** 2).sum()
        assert (momentum * bodies[VELOCITY]).sum() <= energy_before * (1 + 1e-14)
    assert 70 < n_bounces < 130


def test_a_whole_step_with_a_pile_conserves_momentum():
    """Far from the edges, gravity and collisions leave the centre of mass on its free epicycle."""
    parameters = small(box_x_m=4000.0, box_y_m=8000.0)
    bodies = fill_box(small())
    engine = make_engine(parameters, bodies)

    def guiding_centre(state):
        return np.average(4 * state[X] + 2 * state[VY] / OMEGA, weights=state[MASS])

    engine.advance(600)
    assert engine.n_collisions > 10_000
    assert guiding_centre(engine.bodies) == pytest.approx(guiding_centre(bodies), abs=1e-9)


@pytest.mark.parametrize("back_reaction", [True, False])
def test_our_gravity_is_rebounds_own_without_ghost_boxes(back_reaction):
    parameters = small(back_reaction=back_reaction, moonlet_density_kg_m3=900.0)
    bodies = fill_box(parameters)
    theirs = plain_simulation(parameters, bodies, 0)
    theirs.N_ghost_x = theirs.N_ghost_y = 0
    rebound.clibrebound.reb_simulation_update_acceleration(ctypes.byref(theirs))
    ours = make_engine(parameters, bodies).gravity_m_s2()
    np.testing.assert_allclose(ours, particle_words(theirs)[ACCELERATION_WORDS], rtol=1e-11)
    assert ours[:, 1:].all() and ours[:, 0].any() == back_reaction
    assert bodies[MASS, 0] == pytest.approx(4 / 3 * math.pi * 900 * 40**3)


def test_the_compiled_resolver_equals_the_portable_one():
    parameters = small(engine="rebound")
    compiled, portable = (make_engine(parameters, fill_box(parameters)) for _ in range(2))
    portable.advance(1)
    portable.simulation.collision_resolve = python_resolver(portable.model, None)
    compiled.advance(200)
    portable.advance(199)
    assert compiled.n_collisions > 100
    assert np.array_equal(compiled.bodies, portable.bodies)


@pytest.mark.slow
def test_engines_agree_within_the_scatter_between_seeds(tmp_path):
    seeds = range(6)
    measured = {}
    for name in ("fast", "rebound"):
        rows = []
        for seed in seeds:
            parameters = small(engine=name, seed=seed, duration_per_omega=45.0)
            record = simulate(parameters, tmp_path / "run.h5")
            health = {key: values[10:].mean(axis=0) for key, values in record.health.items()}
            kick = np.diff(record.moonlet["delta_a_m"][10:]).std()
            dispersions = health["velocity_dispersion_m_s"]
            rows.append([kick, *dispersions, health["pile_mass_fraction"], record.n_collisions])
        measured[name] = np.log(rows)
    difference = measured["fast"].mean(axis=0) - measured["rebound"].mean(axis=0)
    error = np.sqrt(sum(each.var(axis=0, ddof=1) for each in measured.values()) / len(seeds))
    print("log ratios", difference, "standard errors", error)
    assert np.all(np.abs(difference) < 3.5 * error)
    assert np.all(error[:4] < 0.1)  # else agreement would mean little
