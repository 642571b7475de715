"""The authors' set-up of 2012: its filling, its contact rule and its sampling."""

from dataclasses import replace

import numpy as np
import pytest
from ring_cases import SMALL, bodies_at, brute_force_pairs, make_engine, record_of, small

from propellers.config.load import load_settings
from propellers.ring.physics.filling import draw_radii_by_cells, fill_box
from propellers.ring.state import MASS, VX, VZ, X, Y, Z

OMEGA = SMALL.omega_per_s


@pytest.mark.parametrize(
    "runs",
    [(1, 4, 7, 12, 13), pytest.param(range(1, 17), marks=pytest.mark.slow)],
    ids=["some", "all"],
)
def test_cells_give_the_printed_counts(runs):
    settings = load_settings(overrides={"preset": "original"})
    for run in runs:
        parameters, printed = settings.runs[run].parameters, settings.table[run]["paper_n"]
        seeds = range(20 if printed < 100_000 else 3)
        counts = [len(draw_radii_by_cells(replace(parameters, seed=each))[0]) for each in seeds]
        assert abs(printed - np.mean(counts)) <= max(3 * np.std(counts), 0.01 * printed), run


def test_each_cell_just_exceeds_its_mass_and_only_the_moonlet_is_kept_clear():
    parameters = small(fill_by_cells=True)
    bodies = fill_box(parameters)
    edges = np.arange(-200, 201, 100), np.arange(-400, 401, 100)
    masses, *_ = np.histogram2d(bodies[X, 1:], bodies[Y, 1:], edges, weights=bodies[MASS, 1:])
    assert np.all((masses >= 400 * 100**2) & (masses < 400 * 100**2 + bodies[MASS, 1:].max()))
    overlapping, _ = brute_force_pairs(bodies, 0.0, parameters)
    assert overlapping and not any(0 in pair for pair in overlapping)


def bounce_of_2012(first, second, least_m_s):
    """The velocities after one bounce, from (position, velocity, mass) of each body."""
    (r_1, v_1, m_1), (r_2, v_2, m_2) = first, second
    normal = (r_1 - r_2) / np.linalg.norm(r_1 - r_2)
    speed = (v_2 - v_1) @ normal
    restitution = min(1, 0.32 * (100 * speed) ** -0.234)
    change = max((1 + restitution) * speed * m_2 / (m_1 + m_2), least_m_s)
    return v_1 + change * normal, v_2 - change * m_1 / m_2 * normal


@pytest.mark.parametrize("engine", ["stepwise", "rebound"])
def test_isolated_collisions_follow_the_rule_with_either_body_first(engine):
    # So short a step that the shear changes the speed of approach by less than the least impulse.
    parameters = small(engine=engine, contact="rebound_2012", timestep_orbits=1e-7)
    generator, least_m_s = np.random.default_rng(4), 0.001 * OMEGA * parameters.r_min_m
    firsts = []
    for step, speed in enumerate(np.geomspace(3e-8, 1e-2, 120)):
        normal = generator.normal(size=3)
        normal /= np.linalg.norm(normal)
        other = np.array([100, 200, 0]) + 9 * normal
        velocity = -speed * normal + [0, 1.5 * OMEGA * (other[X] - 100), 0]
        bodies = bodies_at(parameters, (100, 200, 0, 0, 0, 0, 3), (*other, *velocity, 8))
        free = make_engine(parameters, bodies * np.c_[[1] * 7 + [1e-3]], step)  # too small to touch
        hit = make_engine(parameters, bodies, step)
        free.advance(1)
        hit.advance(1)
        a, b = ((body[X : Z + 1], body[VX : VZ + 1], body[MASS]) for body in free.bodies.T[1:])
        outcomes = bounce_of_2012(a, b, least_m_s), bounce_of_2012(b, a, least_m_s)[::-1]
        found = hit.bodies[VX : VZ + 1, 1:].T
        fits = [np.allclose(found, each, rtol=0, atol=1e-13) for each in outcomes]
        assert any(fits), speed
        if not all(fits):
            firsts.append(fits[0])
    assert len(firsts) > 30 and 0.25 < np.mean(firsts) < 0.75


def test_samples_come_at_the_interval_asked_for():
    record = record_of(small(sample_interval_s=8842.0, duration_per_omega=6.0))
    np.testing.assert_allclose(
        record.moonlet["time_s"], 8842 * np.arange(6), atol=SMALL.timestep_s / 2
    )


def test_without_back_reaction_only_impacts_move_the_moonlet():
    record = record_of(small(back_reaction=False, kick_budget=True))
    np.testing.assert_allclose(record.budget["impacts_m"], record.moonlet["delta_a_m"], atol=1e-10)
    assert record.budget["impacts_m"].any() and not record.budget["passing_m"].any()
