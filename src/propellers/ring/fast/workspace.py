"""The fast engine's memory, and the sizes that were tuned for speed. None affects the result."""

import math
from typing import NamedTuple

import numpy as np

from propellers.constants import G
from propellers.ring.fast.collisions import BUCKETS_PER_TURN, Turns
from propellers.ring.fast.pairs import PAGE_SIZE, PairList
from propellers.ring.fast.paths import MARGIN, Margins
from propellers.ring.fast.simd import DOUBLES, FLOATS
from propellers.ring.model import Model
from propellers.ring.parameters import RunParameters

TUNE = dict(
    window=0.2,
    cell=3.0,
    aspect=1.0,
    pairs=0.15,
    stirred=0.05,
    piled=0.3,
    pile_radius=1.3,
    pile_speed=0.5,
)

# Columns of Shared.counts. Rows are a cache line apart, so that threads do not slow each other.
N_STRAYED, N_NEAR_EDGES, N_COLLIDING, N_BOUNCES, PULL_X, PULL_Y, PULL_Z, OUT_OF_ROOM = range(8)
_COUNTS_PER_THREAD = 16


class Shared(NamedTuple):
    """What all threads see. Arrays marked [thread] have one row that only that thread fills."""

    n_bodies: int
    steps_per_window: int
    pull_unit: float  # in m/s²
    keep_budget: bool
    bodies: np.ndarray  # padded to whole vectors with massless bodies far away
    paths: np.ndarray
    everyone: np.ndarray  # 0, 1, 2, ...
    moonlet: np.ndarray  # its state in the middle of the step
    strayed: np.ndarray  # [thread]
    near_edges: np.ndarray  # [thread]
    colliding: np.ndarray  # [thread]
    counts: np.ndarray  # [thread]
    n_partners: np.ndarray
    budget_m: np.ndarray
    arrivals: np.ndarray


def margins_for(parameters: RunParameters, model: Model) -> Margins:
    radius = parameters.radius_moment(1)
    # Wider margins mean more pairs to check, and narrower ones more strays to enter again.
    margin = TUNE["pairs"] * model.spacing**2 / (4 * math.pi * radius)
    return Margins(
        least=2 * _rounding_m(model),
        per_step=min(margin, radius) / _steps_per_window(model),
        per_metre_stirred=TUNE["stirred"],
        piled=TUNE["piled"] * radius,
        pile_radius=TUNE["pile_radius"] * max(model.hill_radius, parameters.moonlet_radius_m),
        pile_speed=TUNE["pile_speed"] * model.omega * model.hill_radius,
    )


def allocate_shared(
    parameters: RunParameters, model: Model, n_bodies: int, n_threads: int, room: float
) -> Shared:
    """`room` scales the lists whose length is not known ahead. Unused parts take no memory."""
    # Rows that lie a multiple of 4096 bytes apart would compete for the same cache sets.
    padded = math.ceil(n_bodies / 1024) * 1024 + 10 * DOUBLES
    bodies = _aligned_zeros((8, padded), np.float64)
    bodies[1, n_bodies:] = 1e3 * model.box_y
    sum_of_radii = parameters.moonlet_radius_m + parameters.r_max_m
    surface_gravity = 4 / 3 * math.pi * G * parameters.bulk_density_kg_m3 * sum_of_radii
    return Shared(
        n_bodies=n_bodies,
        steps_per_window=_steps_per_window(model),
        # The pull on the moonlet is summed in integers, whose sum is the same in any order.
        # This unit is finer than a double's rounding, and leaves room for 128 surface gravities.
        pull_unit=surface_gravity * 2.0**-56,
        keep_budget=parameters.kick_budget,
        bodies=bodies,
        paths=_aligned_zeros((MARGIN + 1, padded), np.float32),
        everyone=np.arange(n_bodies, dtype=np.uint32),
        moonlet=np.zeros((6, 1)),
        strayed=np.empty((n_threads, 2 * n_bodies), np.uint32),
        near_edges=np.empty((n_threads, n_bodies), np.int32),
        colliding=np.empty((n_threads, n_threads * _most_pairs(n_bodies, room), 2), np.uint32),
        counts=np.zeros((n_threads, _COUNTS_PER_THREAD), np.int64),
        n_partners=np.zeros(n_bodies, np.uint8),
        budget_m=np.zeros(4),
        arrivals=np.zeros(1, np.int64),
    )


def allocate_turns(n_bodies: int, n_threads: int, room: float) -> Turns:
    most = 2 * n_threads * _most_pairs(n_bodies, room)
    return Turns(
        tickets=np.empty(most, np.uint64),
        pairs=np.empty(most, np.uint32),
        bucket_start=np.empty(BUCKETS_PER_TURN * most, np.uint32),
    )


def allocate_pair_list(
    model: Model, n_bodies: int, thread: int, n_threads: int, room: float
) -> PairList:
    width = TUNE["cell"] * model.spacing
    length = width * TUNE["aspect"]
    sheared_by = 0.75 * model.omega * model.dt * _steps_per_window(model) * model.box_x
    n_columns = math.ceil((model.box_x + 4 * model.r_max) / width)
    n_rows = math.ceil((model.box_y + sheared_by) / length)
    first, stop = n_columns * thread // n_threads, n_columns * (thread + 1) // n_threads
    most_pages = math.ceil(room * (n_bodies // 2 + 10_000))
    return PairList(
        first_column=first,
        n_columns=n_columns,
        cells_per_metre_x=1 / width,
        cells_per_metre_y=1 / length,
        rounding=_rounding_m(model),
        newest_page=np.empty((stop - first, n_rows), np.int32),
        pages=_aligned_zeros((most_pages, PAGE_SIZE), np.float32),
        headers=np.empty((most_pages, 4), np.int32),
        owners=np.empty((most_pages, FLOATS), np.uint32),
        pairs=np.empty((_most_pairs(n_bodies, room), 2), np.uint32),
        tally=np.zeros(_COUNTS_PER_THREAD, np.int64),
    )


def _steps_per_window(model: Model) -> int:
    return math.ceil(TUNE["window"] / (model.omega * model.dt))


def _rounding_m(model: Model) -> float:
    return 4 * float(np.finfo(np.float32).eps) * (model.box_x + model.box_y)


def _most_pairs(n_bodies: int, room: float) -> int:
    return math.ceil(room * (3 * n_bodies + 200_000))


def _aligned_zeros(shape: tuple[int, int], dtype: type) -> np.ndarray:
    """Zeros that start on a cache line, so that no vector straddles two."""
    n_bytes = shape[0] * shape[1] * np.dtype(dtype).itemsize
    raw = np.zeros(n_bytes + 64, np.uint8)
    skip = -raw.ctypes.data % 64
    return raw[skip : skip + n_bytes].view(dtype).reshape(shape)
