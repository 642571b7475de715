"""The stepwise engine's memory, and the sizes that were tuned for speed. None affects a result."""

import math
from typing import NamedTuple

import numpy as np

from propellers.constants import G
from propellers.ring.engines.fast.memory import reserve
from propellers.ring.engines.fast.simd import DOUBLES, FLOATS
from propellers.ring.engines.fast.stepwise.cells import CHUNK_SIZE, NeighbourList
from propellers.ring.engines.fast.stepwise.collisions import BUCKETS_PER_TURN, Turns
from propellers.ring.engines.fast.stepwise.paths import SIZE, Skins
from propellers.ring.physics.contacts import Contact
from propellers.ring.schedule import WINDOW_PER_OMEGA
from propellers.ring.spec import RunParameters
from propellers.ring.state import N_ROWS, Model, sphere_mass_kg
from propellers.ring.tallies import N_TALLIES, Tallied

_CELL_SPACINGS = 5.0  # smaller cells are no quicker, and leave their chunks emptier

# Columns of Shared.counts. Rows are a cache line apart, so that threads do not slow each other.
N_NEAR_EDGES, N_COLLIDING, N_BOUNCES, OVER_CAPACITY, PULL = range(5)  # PULL takes three
BOUNCE_SUMS = PULL + 3  # takes two
_COUNTS_PER_THREAD = 16
OLD, NEW = 0, 1
_NO_PILE = 1e-12  # in place of 0, which a forecast would divide by


class Shared(NamedTuple):
    """What all threads see. Arrays marked [thread] have one row that only that thread fills."""

    n_bodies: int
    steps_per_window: int
    pull_unit: float  # in m/s²
    rounding: float  # in m: more than single precision can misplace a body by
    skins: Skins
    tally_kicks: bool
    per_transport: float  # see collisions.BounceSums
    per_energy: float
    bodies: np.ndarray  # padded to whole vectors with massless bodies far away
    paths: np.ndarray
    spheres: np.ndarray  # x, y, z and radius side by side, for a quick first look at each pair
    moonlet: np.ndarray  # its state in the middle of the step, and before the collisions
    # Logs of the paths changed in this step: one for each thread, and one for the edges.
    n_departed: np.ndarray  # [log, 0]
    departed: np.ndarray  # [log, place]
    changes: np.ndarray  # [log, place, OLD or NEW, row of paths]
    near_edges: np.ndarray  # [thread]
    colliding: np.ndarray  # [thread]
    counts: np.ndarray  # [thread]
    n_partners: np.ndarray
    tallies: np.ndarray
    arrivals: np.ndarray


def skins_for(parameters: RunParameters, model: Model) -> Skins:
    radius = parameters.radius_moment(1)
    # Wider skins mean more pairs to check, and narrower ones more bodies to enter again.
    # The balance is near 0.13 extra pairs per particle.
    skin = 0.13 * model.spacing**2 / (4 * math.pi * radius)
    return Skins(
        least=2 * _rounding_m(model),
        per_step=min(skin, radius) / _steps_per_window(model),
        per_metre_travelled=0.1,
        piled=0.6 * radius,
        pile_radius=max(1.3 * model.hill_radius, 1.3 * parameters.moonlet_radius_m, _NO_PILE),
        pile_speed=max(0.4 * model.omega * model.hill_radius, _NO_PILE),
    )


def allocate_shared(
    parameters: RunParameters,
    model: Model,
    n_bodies: int,
    n_threads: int,
    capacity: float,
    tallied: Tallied,
) -> Shared:
    """`capacity` scales the lists whose length is not known ahead. Unused parts take no memory."""
    # Rows that lie a multiple of 4096 bytes apart would compete for the same cache sets.
    padded = math.ceil(n_bodies / 1024) * 1024 + 10 * DOUBLES
    bodies = reserve((N_ROWS, padded), np.float64, huge_pages=True)
    largest_mass = sphere_mass_kg(model.r_max, parameters.bulk_density_kg_m3)
    per_transport = (
        2.0**30 / (largest_mass * model.omega * model.r_max**2) if tallied.transport else 0.0
    )
    sum_of_radii = parameters.moonlet_radius_m + parameters.r_max_m
    surface_gravity = 4 / 3 * math.pi * G * parameters.bulk_density_kg_m3 * sum_of_radii
    return Shared(
        n_bodies=n_bodies,
        steps_per_window=_steps_per_window(model),
        # The blocks' pulls on the moonlet are added as integers, which gives one sum in any order.
        # This unit is finer than a double's rounding, and allows for 128 surface gravities.
        pull_unit=surface_gravity * 2.0**-56,
        rounding=_rounding_m(model),
        skins=skins_for(parameters, model),
        tally_kicks=tallied.kicks,
        per_transport=per_transport,
        per_energy=per_transport / model.omega,
        bodies=bodies,
        paths=reserve((SIZE + 1, padded), np.float32, huge_pages=True),
        spheres=reserve((padded, 4), np.float32, huge_pages=True),
        moonlet=np.zeros((6, 2)),
        n_departed=np.zeros((n_threads + 1, _COUNTS_PER_THREAD), np.int64),
        departed=reserve((n_threads + 1, n_bodies), np.uint32),
        changes=reserve((n_threads + 1, n_bodies, 2, SIZE + 1), np.float32),
        near_edges=reserve((n_threads, n_bodies), np.int32),
        colliding=reserve((n_threads, n_threads * _most_pairs(n_bodies, capacity), 2), np.uint32),
        counts=np.zeros((n_threads, _COUNTS_PER_THREAD), np.int64),
        n_partners=np.zeros(n_bodies, np.uint8),
        tallies=np.zeros(N_TALLIES),
        arrivals=np.zeros(1, np.int64),
    )


def allocate_turns(n_bodies: int, n_threads: int, capacity: float) -> Turns:
    most = 2 * n_threads * _most_pairs(n_bodies, capacity)
    return Turns(
        keys=reserve((most,), np.uint64),
        pairs=reserve((most,), np.uint32),
        contacts=reserve((most // 2, len(Contact._fields)), np.float64),
        bucket_start=reserve((BUCKETS_PER_TURN * most,), np.uint32),
    )


def allocate_neighbour_list(
    model: Model, n_bodies: int, thread: int, n_threads: int, capacity: float
) -> NeighbourList:
    width = _CELL_SPACINGS * model.spacing
    sheared_by = 0.75 * model.omega * model.dt * _steps_per_window(model) * model.box_x
    n_columns = math.ceil((model.box_x + 4 * model.r_max) / width)
    n_rows = math.ceil((model.box_y + sheared_by) / width)
    first, stop = n_columns * thread // n_threads, n_columns * (thread + 1) // n_threads
    most_chunks = math.ceil(capacity * (n_bodies // 2 + 10_000))
    return NeighbourList(
        first_column=first,
        n_columns=n_columns,
        cells_per_metre=1 / width,
        newest_chunk=np.empty((stop - first, n_rows), np.int32),
        chunks=reserve((most_chunks, CHUNK_SIZE), np.float32, huge_pages=True),
        headers=reserve((most_chunks, 4), np.int32, huge_pages=True),
        owners=reserve((most_chunks, FLOATS), np.uint32, huge_pages=True),
        pairs=reserve((_most_pairs(n_bodies, capacity), 2), np.uint32, huge_pages=True),
        tally=np.zeros(_COUNTS_PER_THREAD, np.int64),
    )


def _steps_per_window(model: Model) -> int:
    return math.ceil(WINDOW_PER_OMEGA / (model.omega * model.dt))


def _rounding_m(model: Model) -> float:
    return 4 * float(np.finfo(np.float32).eps) * (model.box_x + model.box_y)


def _most_pairs(n_bodies: int, capacity: float) -> int:
    return 64 * math.ceil(capacity * (3 * n_bodies + 200_000) / 64)  # pairs are read 64 at a time
