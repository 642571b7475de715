"""What a run will cost. These estimates schedule jobs and warn users; no result depends on them."""

from propellers.ring import self_gravity_cost
from propellers.ring.engines import coasts
from propellers.ring.physics.patch import SETTLING_PER_OMEGA, patch_parameters
from propellers.ring.spec import RunParameters

# Nanoseconds per particle-step on one core. `make benchmark` measures them.
NS_COASTING_IN_CACHE = 3.5
NS_COASTING_BEYOND_CACHE = 7.0  # reached at about this many particles:
BEYOND_CACHE_PARTICLES = 900_000
NS_STEPWISE = 25.0
NS_PILED = 150.0  # more for each particle in the pile
NS_REBOUND = 2000.0
NS_INFLOW = 2.0  # for replacing the band, which also takes this long at each step in any box:
NS_INFLOW_FIXED = 40_000.0

START_SECONDS = 5.0
BASE_MEMORY_MB = 600.0  # while the kernels are compiled; half of it later
BYTES_PER_PARTICLE = {"fast": 320, "stepwise": 200, "rebound": 730}

PARTICLES_PER_THREAD = 50_000
SPEEDUP_EXPONENT = 0.6  # n threads are n^0.6 times quicker than one


def wall_seconds(parameters: RunParameters, threads: int = 1) -> float:
    seconds = START_SECONDS + parameters.n_steps * step_seconds(parameters, threads)
    if parameters.azimuthal_edge == "inflow":
        n_steps = parameters.n_steps + SETTLING_PER_OMEGA * parameters.steps_per_omega
        seconds += n_steps * step_seconds(patch_parameters(parameters), threads)
        seconds += (
            parameters.n_steps
            * 1e-9
            * (NS_INFLOW * parameters.expected_particles + NS_INFLOW_FIXED)
        )
    return seconds


def step_seconds(parameters: RunParameters, threads: int = 1) -> float:
    """One step of the box alone, without the patch that feeds an open one."""
    n_particles = parameters.expected_particles
    n_piled = min(_piled_particles(parameters), n_particles)
    if parameters.engine == "rebound":
        step_ns = NS_REBOUND * n_particles
    else:
        each_ns = _coasting_ns(parameters) if coasts(parameters) else NS_STEPWISE
        step_ns = each_ns * n_particles + NS_PILED * n_piled
    if parameters.self_gravity:
        step_ns += self_gravity_cost.step_nanoseconds(parameters, n_piled)
    return 1e-9 * step_ns / min(threads, useful_threads(parameters)) ** SPEEDUP_EXPONENT


def _coasting_ns(parameters: RunParameters) -> float:
    share = min(1.0, parameters.expected_particles / BEYOND_CACHE_PARTICLES)
    return NS_COASTING_IN_CACHE + share * (NS_COASTING_BEYOND_CACHE - NS_COASTING_IN_CACHE)


def _piled_particles(parameters: RunParameters) -> float:
    """A power law through the table's piles, in the moonlet's mass over a particle's."""
    particle_mass = parameters.ring_mass_kg / parameters.expected_particles
    factor = 0.9 if parameters.self_gravity else 0.6  # a pile that attracts grows larger
    return float(factor * (parameters.moonlet_mass_kg / particle_mass) ** 0.8)


def memory_mb(parameters: RunParameters) -> float:
    n_particles = parameters.expected_particles
    if parameters.azimuthal_edge == "inflow":
        n_particles = 1.3 * n_particles + patch_parameters(parameters).expected_particles
    n_bytes = BYTES_PER_PARTICLE[parameters.engine] * n_particles
    if parameters.self_gravity:
        with_patch = n_particles / parameters.expected_particles
        n_bytes += with_patch * self_gravity_cost.memory_bytes(parameters)
    return BASE_MEMORY_MB + n_bytes / 1e6


def useful_threads(parameters: RunParameters) -> int:
    """More threads than this would mostly wait for each other."""
    if parameters.engine == "rebound" or not (parameters.self_gravity or coasts(parameters)):
        return 1
    if parameters.self_gravity:
        return max(1, int(parameters.expected_particles // self_gravity_cost.PARTICLES_PER_THREAD))
    return max(1, int(parameters.expected_particles // PARTICLES_PER_THREAD))


def threads_among(parameters: RunParameters, total_seconds: float, cores: int) -> int:
    """The fewest threads with which a run does not outlast the job that it is part of.

    Threads are less efficient than separate runs, so they help only a run that would still be
    going once the cores had shared out the job's `total_seconds`.
    """
    most = min(cores, useful_threads(parameters))
    fitting = (n for n in range(1, most) if wall_seconds(parameters, n) <= total_seconds / cores)
    return next(fitting, most)
