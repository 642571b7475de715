"""Events: the steps at which a pair may collide, predicted in single precision.

Each step has its own queue. Double precision decides when an event falls due.
"""

from typing import Any

import numpy as np

from propellers.compiled import part, stage
from propellers.ring.engines.fast.coasting.epicycles import State, coast, relative, state_at
from propellers.ring.engines.fast.coasting.layout import (
    AT_EDGE,
    CONTINUED,
    FULL,
    IN_HUB,
    N_COLLIDING,
    N_NEIGHBOURS,
    REACH,
    TAG,
    UNPREDICTED,
    Hub,
    Lists,
    Orbits,
    Plan,
    Window,
    body_of,
    claim,
    is_current,
    steps_of,
)
from propellers.ring.engines.fast.coasting.paths import steps_in_reach
from propellers.ring.engines.fast.coasting.sizes import MOST_STEPS
from propellers.ring.engines.fast.coasting.vectors import (
    LANES,
    as_bits,
    prefetch_item,
    row_of,
    rows_of,
)
from propellers.ring.engines.fast.simd import load_singles, lowest_bit, prefetch
from propellers.ring.physics.arithmetic import dot
from propellers.ring.physics.edges import shear_offset, wrap
from propellers.ring.state import RADIUS, VX, VY, VZ, Model

AHEAD = 16  # how many pairs ahead the records are asked for; lists have room to read that far
_TOLERANCE = 1e-5  # some tens of single precision's rounding errors


@part
def add_candidate(
    candidates: np.ndarray, count: int, a: Any, tag: int, b: Any, turns_by_step: np.ndarray
) -> int:
    """Note two paths that meet, unless an earlier strip holds both. Return the new count."""
    other, place = as_bits(b[TAG]), np.uint64(count)
    steps = 0
    if min(a[REACH], b[REACH]) < 0:
        steps = UNPREDICTED | steps_in_reach(a, b, turns_by_step)
    candidates[place, 0], candidates[place, 1], candidates[place, 2] = tag, other, steps
    return count + 1 - (tag & other & CONTINUED)


@part
def schedule(
    queues: np.ndarray, counts: np.ndarray, kind: int, tag: int, other: int, steps: int
) -> None:
    """Queue an event for the first of its steps. Without any, it is written to queue 0 and lost."""
    # Half of all candidates have no steps, so an `if` here would often be mispredicted.
    due = np.int64(steps != 0)
    queue = np.uint64(kind + due * (lowest_bit(steps | UNPREDICTED) + 1))
    place = np.uint64(counts[queue])
    events = rows_of(queues[queue], 3)
    events[place, 0], events[place, 1], events[place, 2] = tag, other, steps
    if counts[queue] + AHEAD < queues.shape[1]:
        counts[queue] += due
    else:
        counts[FULL] = 1


@part
def _keep_current(pairs: np.ndarray, count: int, status: np.ndarray) -> np.int64:
    kept = np.uint64(0)
    for place in range(count):
        prefetch_item(status, body_of(pairs[place + AHEAD, 0]))
        prefetch_item(status, body_of(pairs[place + AHEAD, 1]))
        tag, other, steps = pairs[place, 0], pairs[place, 1], pairs[place, 2]
        pairs[kept, 0], pairs[kept, 1], pairs[kept, 2] = tag, other, steps
        current = is_current(status, tag) & is_current(status, other)
        kept += np.uint64(current & (body_of(tag) != body_of(other)))
    return np.int64(kept)


@part
def _prefetch_pair(records: np.ndarray, pairs: np.ndarray, place: int) -> None:
    prefetch(records, body_of(pairs[np.uint64(place), 0]), 0)
    prefetch(records, body_of(pairs[np.uint64(place), 1]), 0)


@stage
def predict(
    count: int, orbits: Orbits, hub: Hub, lists: Lists, thread: int, window: Window, model: Model
) -> None:
    """Turn the candidates into events, or into neighbours if both bodies are in the hub."""
    counts, queues, places = lists.counts[thread], lists.events[thread], lists.places[thread]
    candidates = rows_of(lists.candidates[thread], 3)
    neighbours = rows_of(lists.neighbours[thread], 3)
    records, status = rows_of(orbits.records, 8), orbits.status
    for place in range(_keep_current(candidates, count, status)):
        _prefetch_pair(records, candidates, place + AHEAD)
        tag, other, steps = candidates[place, 0], candidates[place, 1], candidates[place, 2]
        i, j = body_of(tag), body_of(other)
        if steps == 0:
            due = _steps_in_contact(row_of(records, i), row_of(records, j), orbits, window, model)
            schedule(queues, counts, 0, tag, other, due & steps_of(window))
        elif not status[i] & status[j] & IN_HUB or (status[i] | status[j]) & AT_EDGE:
            schedule(queues, counts, 0, tag, other, steps & steps_of(window))
        elif steps & steps_of(window):
            new = claim(counts, N_NEIGHBOURS, len(neighbours) - LANES)
            neighbours[new, 0], neighbours[new, 1] = min(tag, other), max(tag, other)
            places[new] = np.uint64(hub.places[i]) << np.uint64(32) | np.uint64(hub.places[j])
            neighbours[new, 2] = steps & steps_of(window)


@part
def _steps_in_contact(a: Any, b: Any, orbits: Orbits, window: Window, model: Model) -> int:
    """At least the steps at which two coasting bodies overlap and approach."""
    apart, touch, turns = (
        relative(a, b),
        a[RADIUS] + b[RADIUS],
        rows_of(orbits.turns_by_step, MOST_STEPS),
    )
    duration = MOST_STEPS * model.dt
    scale = touch + (abs(apart[VX]) + abs(apart[VY]) + abs(apart[VZ])) * duration
    near, slow = (touch + _TOLERANCE * scale) ** 2, scale * scale * (_TOLERANCE / duration)
    steps = 0
    # The last vector may reach into the next row, for steps that the caller leaves out.
    for first in range(window.first - 1, window.last, LANES):
        turn = (
            load_singles(turns, 0, first),
            load_singles(turns, 1, first),
            load_singles(turns, 2, first),
            load_singles(turns, 3, first),
            load_singles(turns, 4, first),
        )
        then = coast(apart, turn, model)
        r, v = then[:VX], then[VX:]
        steps |= ((dot(r, r) <= near) & (dot(r, v) <= slow)) << first
    return steps


@part
def nearest_image(apart: State, offset: float, model: Model) -> State:
    """A pair's relative state, across an edge if that is nearer."""
    dx, dy, dz, vx, vy, vz = apart
    if abs(dx) > model.box_x / 2:
        side = np.copysign(1.0, dx)
        dx, dy = dx - side * model.box_x, wrap(dy + side * offset, model.box_y)
        vy += side * 1.5 * model.omega * model.box_x
    elif model.periodic_in_y and abs(dy) > model.box_y / 2:
        dy = wrap(dy, model.box_y)
    return dx, dy, dz, vx, vy, vz


@part
def collide(a: Any, b: Any, touch: float, offset: float, model: Model) -> bool:
    """Whether two bodies in these states overlap and approach."""
    apart = nearest_image(relative(a, b), offset, model)
    r, v = apart[:VX], apart[VX:]
    return (dot(r, r) <= touch * touch) & (dot(r, v) <= 0)


@stage
def confirm(
    orbits: Orbits, lists: Lists, thread: int, window: Window, plan: Plan, model: Model
) -> None:
    """List this step's events that are collisions, and queue the others for their next step."""
    counts, queues = lists.counts[thread], lists.events[thread]
    colliding = rows_of(lists.colliding[thread], 2)
    records, now, due = rows_of(orbits.records, 8), window.now, rows_of(queues[window.now], 3)
    offset = shear_offset(window.opened + now, model)
    for place in range(_keep_current(due, counts[now], orbits.status)):
        _prefetch_pair(records, due, place + AHEAD)
        tag, other, steps = due[place, 0], due[place, 1], np.int64(due[place, 2])
        i, j = body_of(min(tag, other)), body_of(max(tag, other))
        a, b = state_at(orbits, i, now, plan, model), state_at(orbits, j, now, plan, model)
        if collide(a, b, records[i, RADIUS] + records[j, RADIUS], offset, model):
            new = claim(counts, N_COLLIDING, len(colliding) - AHEAD)
            colliding[new, 0], colliding[new, 1] = i, j
        else:
            schedule(queues, counts, 0, tag, other, steps & (steps - 1))
    counts[now] = 0
