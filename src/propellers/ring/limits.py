"""Which runs make sense, and how large one may be. Checked before anything is allocated."""

import math
from dataclasses import asdict

from propellers.errors import InputError
from propellers.ring.spec import ENGINES, RunParameters

MAX_PARTICLES = 20_000_000
MAX_STEPS = 2_000_000_000
MAX_SAMPLES = 2_000_000  # one per 1/Ω; this keeps a run file under 1 GB
MAX_OPTICAL_DEPTH = 1.0
MIN_BOX_HILL_RADII = 4.0

_POSITIVE = (
    "moonlet_radius_m",
    "surface_density_kg_m2",
    "bulk_density_kg_m3",
    "r_min_m",
    "r_max_m",
    "box_x_m",
    "box_y_m",
    "box_z_m",
    "duration_per_omega",
    "semimajor_axis_m",
    "omega_per_s",
    "vertical_frequency_ratio",
    "timestep_orbits",
    "z_scatter_m",
)
_NOT_NEGATIVE = ("run", "seed", "contact_rate_per_step", "particle_count", "burn_in_per_omega")


def check_parameters(parameters: RunParameters) -> None:
    """Raise InputError with the cause. The caller adds the file and the row."""
    _check_values(parameters)
    _check_engine(parameters)
    try:
        _check_size(parameters)
        _check_box(parameters)
    except (OverflowError, ZeroDivisionError) as error:
        raise InputError("its sizes are too extreme to compute with") from error


def _check_values(parameters: RunParameters) -> None:
    for name, value in asdict(parameters).items():
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(f"{name} is {value}, not a finite number")
        if name in _POSITIVE and value <= 0:
            raise InputError(f"{name} is {value:g}, but must be positive")
        if name in _NOT_NEGATIVE and value < 0:
            raise InputError(f"{name} is {value:g}, but must not be negative")
    if parameters.r_min_m > parameters.r_max_m:
        raise InputError(
            f"r_min ({parameters.r_min_m:g} m) exceeds r_max ({parameters.r_max_m:g} m)"
        )
    if parameters.timestep_orbits > 0.02:
        raise InputError("a timestep of over 0.02 orbits lets particles pass through each other")
    if parameters.engine not in ENGINES:
        raise InputError(f"engine is {parameters.engine!r}; choose from {', '.join(ENGINES)}")
    if parameters.reentry not in ("flux", "uniform"):
        raise InputError(f"reentry is {parameters.reentry!r}; choose flux or uniform")
    restitution = parameters.restitution
    if restitution != "bridges" and (isinstance(restitution, str) or not 0 <= restitution <= 1):
        raise InputError(f"restitution is {restitution!r}; give bridges or a number from 0 to 1")


def _check_engine(parameters: RunParameters) -> None:
    if parameters.engine != "rebound":
        return
    if parameters.kick_budget:
        raise InputError("the kick budget needs the fast engine")
    if parameters.root_boxes is None:
        raise InputError(
            "the rebound engine tiles the box with squares, so L_y/L_x must be a ratio of "
            "small whole numbers, such as 5/1 or 5/2"
        )


def _check_size(parameters: RunParameters) -> None:
    for amount, limit, what in (
        (parameters.expected_particles, MAX_PARTICLES, "particles"),
        (parameters.n_steps, MAX_STEPS, "steps"),
        (parameters.duration_per_omega, MAX_SAMPLES, "samples in the run file"),
    ):
        if amount > limit:
            raise InputError(f"needs {amount:.3g} {what}, over the limit of {limit:,}")


def _check_box(parameters: RunParameters) -> None:
    reach = max(parameters.hill_radius_m, parameters.moonlet_radius_m)
    least_side = MIN_BOX_HILL_RADII * reach + 6 * parameters.r_max_m
    side = min(parameters.box_x_m, parameters.box_y_m)
    if side < least_side:
        raise InputError(
            f"the box is too narrow for its moonlet and particles: a side of {side:g} m, "
            f"where at least {math.ceil(least_side)} m is needed"
        )
    if parameters.optical_depth > MAX_OPTICAL_DEPTH:
        raise InputError(
            "the box is too full to fill without overlaps: optical depth "
            f"{parameters.optical_depth:.2g}, over the limit of {MAX_OPTICAL_DEPTH:g}"
        )
