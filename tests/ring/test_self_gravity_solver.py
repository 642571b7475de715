"""The self-gravity solver alone, against a direct sum over images and against closed forms."""

import numpy as np
import pytest
from direct_gravity import direct_gravity, relative_error
from ring_cases import small
from scipy.spatial import KDTree

from propellers.constants import G
from propellers.ring.engines.fast.self_gravity import solver
from propellers.ring.engines.fast.self_gravity.solver import SelfGravity
from propellers.ring.engines.fast.team import Team
from propellers.ring.state import sphere_mass_kg

MASS_KG = sphere_mass_kg(2.0, 400.0)


def ring(box_x_m=200.0, box_y_m=300.0):
    sizes = {"r_min_m": 2.0, "r_max_m": 2.0, "box_x_m": box_x_m, "box_y_m": box_y_m}
    return small(moonlet_radius_m=0.0, self_gravity=True, **sizes)


def wavy_sheet(parameters, offset_m, height_m=3.0):
    """Spheres that do not overlap, gathered in a trailing wave that fits the sheared box."""
    box = np.array([parameters.box_x_m, parameters.box_y_m])
    generator, count = np.random.default_rng(1), int(3 * parameters.expected_particles)
    flat = (generator.random((count, 2)) - 0.5) * (box - 4)
    k_y = 2 * np.pi / box[1]
    wave = np.array([(2 * np.pi * 3 + k_y * offset_m) / box[0], k_y])
    position = np.c_[flat, generator.normal(0, height_m, count)]
    position = position[2 * generator.random(count) < 1 + np.cos(flat @ wave)]
    return np.delete(position, KDTree(position).query_pairs(4.0, output_type="ndarray")[:, 1], 0)


def solve(parameters, position_m, offset_m, mass_kg=None, threads=1):
    mass_kg = np.full(len(position_m), MASS_KG) if mass_kg is None else mass_kg
    pull, particles = np.zeros((3, len(mass_kg)), np.float32), range(len(mass_kg))
    gravity = SelfGravity(parameters, Team(threads))
    torque = gravity.accelerate(position_m.T.copy(), mass_kg, particles, offset_m, pull)
    return pull.T, torque


def exact(parameters, position_m, offset_m, mass_kg=None, reach=2.5):
    mass_kg = np.full(len(position_m), MASS_KG) if mass_kg is None else mass_kg
    box_m = parameters.box_x_m, parameters.box_y_m
    return direct_gravity(position_m, mass_kg, box_m, offset_m, np.arange(len(mass_kg)), reach)


def test_the_direct_sum_converges_and_gives_the_pull_of_a_sheet():
    parameters = ring(60.0, 80.0)
    position = wavy_sheet(parameters, 23.0)
    (near, torque), (far, far_torque) = (
        exact(parameters, position, 23.0, reach=r) for r in (2.5, 8)
    )
    assert relative_error(near, far) < 3e-4 and torque == pytest.approx(far_torque, rel=3e-3)

    position[0], mass = (0, 0, 60), np.r_[0, np.full(len(position) - 1, MASS_KG)]
    pull, _ = exact(parameters, position, 23.0, mass, reach=20)
    assert pull[0, 2] == pytest.approx(-2 * np.pi * G * mass.sum() / (60 * 80), rel=2e-3)


@pytest.mark.parametrize("offset_m", [0.0, 37.0, -101.0, 150.0])
def test_forces_and_torque_agree_with_the_direct_sum(offset_m):
    parameters = ring()
    position = wavy_sheet(parameters, offset_m)
    (pull, torque), (true_pull, true_torque) = (
        f(parameters, position, offset_m) for f in (solve, exact)
    )
    assert relative_error(pull, true_pull) < 0.01
    assert np.linalg.norm(pull.sum(axis=0)) < 1e-5 * np.linalg.norm(pull, axis=1).sum()
    assert torque > 0 and torque == pytest.approx(true_torque, rel=0.01)


@pytest.mark.parametrize("box_m", [(40.0, 40.0), (30.0, 200.0), (200.0, 30.0)])
def test_boxes_that_are_narrower_than_the_usual_cutoff(box_m):
    parameters = ring(*box_m)
    position = wavy_sheet(parameters, 5.0)
    pull, true_pull = (f(parameters, position, 5.0)[0] for f in (solve, exact))
    assert relative_error(pull, true_pull) < 0.01


@pytest.mark.parametrize("shape", ["flat", "thick", "stray", "pile"])
def test_the_planes_follow_the_heights(shape):
    parameters = ring(200.0, 200.0)
    position = wavy_sheet(parameters, 37.0, {"flat": 0.0, "thick": 25.0}.get(shape, 3.0))
    if shape == "stray":
        position[0, 2] = 100.0
    if shape == "pile":
        lattice = 4.5 * (np.indices((19, 19, 19)).reshape(3, -1).T - 9.0)
        shell = lattice[np.abs(np.linalg.norm(lattice, axis=1) - 37) < 4]
        position = np.r_[position[np.linalg.norm(position, axis=1) > 45], shell]
    pull, true_pull = (f(parameters, position, 37.0)[0] for f in (solve, exact))
    assert relative_error(pull, true_pull) < 0.01
    assert relative_error(pull[0], true_pull[0]) < 0.05


def test_a_particle_outside_the_box_counts_as_its_image():
    parameters, offset_m = ring(), 37.0
    position = wavy_sheet(parameters, offset_m)
    boxes = np.random.default_rng(2).integers(-2, 3, (len(position), 2))
    images = position + boxes @ np.array([[200, -offset_m, 0], [0, 300, 0]])
    pull, image_pull = (solve(parameters, each, offset_m)[0] for each in (position, images))
    assert relative_error(image_pull, pull) < 1e-4


def test_bits_depend_neither_on_threads_nor_on_how_the_mesh_is_cut(monkeypatch):
    parameters = ring(700.0, 500.0)
    position = wavy_sheet(parameters, 37.0, height_m=8.0)
    pull, torque = solve(parameters, position, 37.0)
    for threads, piece_bytes in (2, 400_000), (3, 10_000), (40, 1), (1, 1):
        monkeypatch.setattr(solver, "_BYTES_PER_PIECE", piece_bytes)
        other_pull, other_torque = solve(parameters, position, 37.0, threads=threads)
        assert other_pull.tobytes() == pull.tobytes() and other_torque == torque


def test_particles_in_one_place_feel_a_finite_pull():
    pull, torque = solve(ring(), np.array([[1.0, 2, 0], [1, 2, 0], [1, 2, 1e-3]]), 0.0)
    assert np.abs(pull).max() < G * MASS_KG / 2.0**2 and np.isfinite(torque)
