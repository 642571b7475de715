"""The fast engine's memory, and the sizes that were tuned for speed. None affects the result."""

import contextlib
import math
import mmap
from typing import NamedTuple

import numpy as np

from propellers.constants import G
from propellers.ring.engines.fast.cells import PAGE_SIZE, PairList
from propellers.ring.engines.fast.collisions import BUCKETS_PER_TURN, Contact, Turns
from propellers.ring.engines.fast.paths import SIZE, Margins
from propellers.ring.engines.fast.simd import DOUBLES, FLOATS
from propellers.ring.model import Model, Y
from propellers.ring.spec import RunParameters

_WINDOW_PER_OMEGA = 0.144
_CELL_SPACINGS = 5.0  # smaller cells are no quicker, and leave their pages emptier

# Columns of Shared.counts. Rows are a cache line apart, so that threads do not slow each other.
N_NEAR_EDGES, N_COLLIDING, N_BOUNCES, OUT_OF_ROOM, PULL = range(5)  # PULL takes three
_COUNTS_PER_THREAD = 16
OLD, NEW = 0, 1


class Shared(NamedTuple):
    """What all threads see. Arrays marked [thread] have one row that only that thread fills."""

    n_bodies: int
    steps_per_window: int
    pull_unit: float  # in m/s²
    rounding: float  # in m: more than single precision can misplace a body by
    margins: Margins
    keep_budget: bool
    bodies: np.ndarray  # padded to whole vectors with massless bodies far away
    paths: np.ndarray
    spheres: np.ndarray  # x, y, z and radius side by side, for a quick first look at each pair
    moonlet: np.ndarray  # its state in the middle of the step, and before the collisions
    # Logs of the paths changed in this step: one for each thread, and one for the edges.
    n_strayed: np.ndarray  # [log, 0]
    strayed: np.ndarray  # [log, place]
    changes: np.ndarray  # [log, place, OLD or NEW, row of paths]
    near_edges: np.ndarray  # [thread]
    colliding: np.ndarray  # [thread]
    counts: np.ndarray  # [thread]
    n_partners: np.ndarray
    budget_m: np.ndarray
    arrivals: np.ndarray


def margins_for(parameters: RunParameters, model: Model) -> Margins:
    radius = parameters.radius_moment(1)
    # Wider margins mean more pairs to check, and narrower ones more strays to enter again.
    # The balance is near 0.13 extra pairs per particle.
    margin = 0.13 * model.spacing**2 / (4 * math.pi * radius)
    return Margins(
        least=2 * _rounding_m(model),
        per_step=min(margin, radius) / _steps_per_window(model),
        per_metre_stirred=0.1,
        piled=0.6 * radius,
        pile_radius=1.3 * max(model.hill_radius, parameters.moonlet_radius_m),
        pile_speed=0.4 * model.omega * model.hill_radius,
    )


def allocate_shared(
    parameters: RunParameters, model: Model, n_bodies: int, n_threads: int, room: float
) -> Shared:
    """`room` scales the lists whose length is not known ahead. Unused parts take no memory."""
    # Rows that lie a multiple of 4096 bytes apart would compete for the same cache sets.
    padded = math.ceil(n_bodies / 1024) * 1024 + 10 * DOUBLES
    bodies = _reserve((8, padded), np.float64, huge_pages=True)
    bodies[Y, n_bodies:] = 1e3 * model.box_y
    sum_of_radii = parameters.moonlet_radius_m + parameters.r_max_m
    surface_gravity = 4 / 3 * math.pi * G * parameters.bulk_density_kg_m3 * sum_of_radii
    return Shared(
        n_bodies=n_bodies,
        steps_per_window=_steps_per_window(model),
        # The blocks' pulls on the moonlet are added as integers, which gives one sum in any order.
        # This unit is finer than a double's rounding, and leaves room for 128 surface gravities.
        pull_unit=surface_gravity * 2.0**-56,
        rounding=_rounding_m(model),
        margins=margins_for(parameters, model),
        keep_budget=parameters.kick_budget,
        bodies=bodies,
        paths=_reserve((SIZE + 1, padded), np.float32, huge_pages=True),
        spheres=_reserve((padded, 4), np.float32, huge_pages=True),
        moonlet=np.zeros((6, 2)),
        n_strayed=np.zeros((n_threads + 1, _COUNTS_PER_THREAD), np.int64),
        strayed=_reserve((n_threads + 1, n_bodies), np.uint32),
        changes=_reserve((n_threads + 1, n_bodies, 2, SIZE + 1), np.float32),
        near_edges=_reserve((n_threads, n_bodies), np.int32),
        colliding=_reserve((n_threads, n_threads * _most_pairs(n_bodies, room), 2), np.uint32),
        counts=np.zeros((n_threads, _COUNTS_PER_THREAD), np.int64),
        n_partners=np.zeros(n_bodies, np.uint8),
        budget_m=np.zeros(4),
        arrivals=np.zeros(1, np.int64),
    )


def allocate_turns(n_bodies: int, n_threads: int, room: float) -> Turns:
    most = 2 * n_threads * _most_pairs(n_bodies, room)
    return Turns(
        tickets=_reserve((most,), np.uint64),
        pairs=_reserve((most,), np.uint32),
        contacts=_reserve((most // 2, len(Contact._fields)), np.float64),
        bucket_start=_reserve((BUCKETS_PER_TURN * most,), np.uint32),
    )


def allocate_pair_list(
    model: Model, n_bodies: int, thread: int, n_threads: int, room: float
) -> PairList:
    width = _CELL_SPACINGS * model.spacing
    sheared_by = 0.75 * model.omega * model.dt * _steps_per_window(model) * model.box_x
    n_columns = math.ceil((model.box_x + 4 * model.r_max) / width)
    n_rows = math.ceil((model.box_y + sheared_by) / width)
    first, stop = n_columns * thread // n_threads, n_columns * (thread + 1) // n_threads
    most_pages = math.ceil(room * (n_bodies // 2 + 10_000))
    return PairList(
        first_column=first,
        n_columns=n_columns,
        cells_per_metre=1 / width,
        newest_page=np.empty((stop - first, n_rows), np.int32),
        pages=_reserve((most_pages, PAGE_SIZE), np.float32, huge_pages=True),
        headers=_reserve((most_pages, 4), np.int32, huge_pages=True),
        owners=_reserve((most_pages, FLOATS), np.uint32, huge_pages=True),
        pairs=_reserve((_most_pairs(n_bodies, room), 2), np.uint32, huge_pages=True),
        tally=np.zeros(_COUNTS_PER_THREAD, np.int64),
    )


def _steps_per_window(model: Model) -> int:
    return math.ceil(_WINDOW_PER_OMEGA / (model.omega * model.dt))


def _rounding_m(model: Model) -> float:
    return 4 * float(np.finfo(np.float32).eps) * (model.box_x + model.box_y)


def _most_pairs(n_bodies: int, room: float) -> int:
    return 64 * math.ceil(room * (3 * n_bodies + 200_000) / 64)  # pairs are read 64 at a time


def _reserve(shape: tuple[int, ...], dtype: type, huge_pages: bool = False) -> np.ndarray:
    """Zeros straight from the system: aligned for vectors, and taking memory only where used.

    Huge pages speed up random access to large arrays, but are taken 2 MB at a time.
    """
    n_bytes = math.prod(shape) * np.dtype(dtype).itemsize
    memory = mmap.mmap(-1, n_bytes, flags=mmap.MAP_PRIVATE)
    if huge_pages:
        with contextlib.suppress(AttributeError, OSError):  # not every system has them
            memory.madvise(mmap.MADV_HUGEPAGE)
    return np.frombuffer(memory, dtype).reshape(shape)
