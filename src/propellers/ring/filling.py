"""The initial state: a moonlet at the origin, and particles at rest in the shear flow."""

import math

import numpy as np

from propellers.compiled import kernel
from propellers.ring.edges import overlap, put_on_circular_orbit
from propellers.ring.model import MASS, MOONLET, RADIUS, Model, build_model, seed_sequence
from propellers.ring.overlaps import Grid, add_to_grid, count_overlaps, empty_grid
from propellers.ring.random_numbers import branch, uniform
from propellers.ring.spec import RunParameters


def fill_box(parameters: RunParameters) -> np.ndarray:
    """The bodies at t = 0, moonlet first. No two overlap."""
    # Largest first: later there would be no gap for them.
    radii = np.r_[parameters.moonlet_radius_m, np.sort(draw_radii(parameters))[::-1]]
    bodies = np.zeros((8, len(radii)))
    bodies[RADIUS] = radii
    bodies[MASS] = _mass_kg(radii, parameters)
    model = build_model(parameters)
    _scatter(bodies, model, empty_grid(len(radii), model))
    return bodies


def draw_radii(parameters: RunParameters) -> np.ndarray:
    """Radii from dN/dr ∝ r^-q: a given number, or until they make up the ring's mass."""
    generator = np.random.default_rng(seed_sequence(parameters).spawn(1)[0])
    if parameters.particle_count:
        return _radius_quantile(generator.random(parameters.particle_count), parameters)
    radii = np.empty(0)
    while _mass_kg(radii, parameters).sum() < parameters.ring_mass_kg:
        batch = generator.random(int(parameters.expected_particles / 4) + 1)
        radii = np.r_[radii, _radius_quantile(batch, parameters)]
    mass_so_far = np.cumsum(_mass_kg(radii, parameters))
    return radii[: np.searchsorted(mass_so_far, parameters.ring_mass_kg) + 1]


def _radius_quantile(share: np.ndarray, parameters: RunParameters) -> np.ndarray:
    exponent = 1 - parameters.size_index
    log_range = math.log(parameters.r_max_m / parameters.r_min_m)
    if exponent == 0:
        log_ratio = share * log_range
    else:
        log_ratio = np.log1p(share * math.expm1(exponent * log_range)) / exponent
    # NumPy's exp and log differ in the last bit between processors. Whole micrometres do not.
    radii = np.round(parameters.r_min_m * np.exp(log_ratio), 6)
    return np.clip(radii, parameters.r_min_m, parameters.r_max_m)


def _mass_kg(radii: np.ndarray, parameters: RunParameters) -> np.ndarray:
    return 4 / 3 * math.pi * parameters.bulk_density_kg_m3 * radii * radii * radii


@kernel
def _scatter(bodies: np.ndarray, model: Model, grid: Grid) -> None:
    for i in range(MOONLET + 1, bodies.shape[1]):
        attempt = 0
        while True:
            stream = branch(branch(branch(model.seed, 0), i), attempt)
            x = (uniform(stream, 0) - 0.5) * model.box_x
            y = (uniform(stream, 1) - 0.5) * model.box_y
            put_on_circular_orbit(bodies, i, x, y, stream, attempt, model)
            clear_of_moonlet = overlap(bodies, i, MOONLET, 0.0, model) < 0
            if clear_of_moonlet and count_overlaps(bodies, i, 0.0, 0.0, model, grid) == 0:
                break
            attempt += 1
        add_to_grid(bodies, i, model, grid)
