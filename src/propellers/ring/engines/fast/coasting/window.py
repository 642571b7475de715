"""The coasting engine's time loop. Every thread runs it; the first does what cannot be shared."""

import numpy as np

from propellers.compiled import kernel, part
from propellers.ring.engines.fast.barrier import wait_for_all
from propellers.ring.engines.fast.coasting.bounces import bounce_isolated, count_partners
from propellers.ring.engines.fast.coasting.clusters import bounce_clusters, gather_clusters
from propellers.ring.engines.fast.coasting.crossings import cross_edges, find_crossings
from propellers.ring.engines.fast.coasting.events import confirm
from propellers.ring.engines.fast.coasting.filing import file_paths, fill_strip, lay_out
from propellers.ring.engines.fast.coasting.forecasts import (
    forecast,
)
from propellers.ring.engines.fast.coasting.hub import (
    close_hub,
    enrol,
    keep_hub_on_moonlet,
    step_hub,
)
from propellers.ring.engines.fast.coasting.impulses import kick_moonlet, open_window, own_bodies
from propellers.ring.engines.fast.coasting.layout import (
    DISSIPATION,
    FULL,
    IN_HUB,
    N_CHANGED,
    N_COLLIDING,
    N_LOGGED,
    N_NEIGHBOURS,
    N_PATHS,
    STOP,
    TRANSPORT,
    Hub,
    Lists,
    Orbits,
    Plan,
    Solver,
    Sorting,
    Strips,
    Window,
    claim,
)
from propellers.ring.engines.fast.coasting.neighbours import find_hub_collisions
from propellers.ring.engines.fast.coasting.paths import times_of
from propellers.ring.engines.fast.coasting.predictions import predict
from propellers.ring.engines.fast.coasting.renewal import renew
from propellers.ring.engines.fast.coasting.search import plan_visits, search
from propellers.ring.engines.fast.coasting.sweep import sweep
from propellers.ring.physics.edges import EdgeScratch
from propellers.ring.physics.kick_causes import tally_kick
from propellers.ring.state import MOONLET, N_ROWS, VY, Model
from propellers.ring.tallies import COLLISIONAL_TRANSPORT, DISSIPATED_ENERGY, IMPACTS


@kernel
def take_windows(
    bodies: np.ndarray,
    step: int,
    lengths: np.ndarray,
    thread: int,
    orbits: Orbits,
    hub: Hub,
    strips: Strips,
    sorting: Sorting,
    lists: Lists,
    solver: Solver,
    scratch: EdgeScratch,
    plan: Plan,
    model: Model,
) -> bool:
    """Take `bodies` through windows of these lengths, of which the last must be 0.

    The result is left in the records. Returns False if a list was too short.
    """
    counts, leads, closed = lists.counts, thread == 0, 0
    own_start, own_stop = own_bodies(thread, plan)
    for i in range(own_start, own_stop):
        for row in range(N_ROWS):
            orbits.records[np.uint64(i), row] = bodies[row, np.uint64(i)]
    for length in lengths:
        # Give the impulses, and every body its path.
        window = Window(step, 0, 1, length, 0)
        times = times_of(window, plan)
        sorting.n_filed[thread, :] = 0
        counts[thread, N_PATHS] = counts[thread, N_NEIGHBOURS] = 0
        open_window(closed, orbits, hub, strips, sorting, lists, thread, window, plan, model)
        _wait(solver, plan)
        if leads:
            if model.first_particle:
                kick_moonlet(closed, length, orbits, hub, plan, model)
            if length:
                enrol(orbits, hub, lists, window.now, plan, model)
                forecast(hub.members, hub.size[0], orbits, hub, lists, window, plan, model)
                file_paths(strips, sorting, lists, thread, times)
                counts[0, STOP] = not lay_out(strips, sorting)
            for each in range(plan.n_threads):
                counts[0, STOP] |= counts[each, FULL]
        _wait(solver, plan)
        if counts[0, STOP]:
            return False
        if length == 0:
            break

        # Sort the paths into strips, and predict the collisions of those that meet.
        for strip in range(len(strips.slide)):
            if strips.owners[strip] == thread:
                fill_strip(strip, strips, sorting, thread, times)
                n_candidates = sweep(strip, strips, sorting, lists, thread, times)
                predict(n_candidates, orbits, hub, lists, thread, window, model)
        _wait(solver, plan)

        for now in range(1, length + 1):
            # Move the hub, apply the edges, and find this step's collisions.
            window = Window(step, now, now, length, 4 * now - 2)
            if leads:
                _move(orbits, hub, strips, lists, solver, scratch, window, plan, model)
            _wait(solver, plan)
            _enter_new_paths(orbits, hub, strips, lists, thread, window, plan, model)
            find_hub_collisions(orbits, hub, lists, thread, now)
            confirm(orbits, lists, thread, window, plan, model)
            _wait(solver, plan)

            # Bounce, and give the coasting bodies that did so new paths.
            window = Window(step, now, now + 1, length, 4 * now)
            if leads:
                counts[:, N_PATHS] = 0
                count_partners(solver.n_partners, orbits, lists)
                _log_collisions(lists, solver.log, step + now)
            _wait(solver, plan)
            bounce_isolated(solver.n_partners, orbits, lists, thread, window, plan, model)
            renew(orbits, hub, lists, thread, window, plan, model)
            _wait(solver, plan)
            if leads:
                _bounce_the_rest(orbits, hub, lists, solver, window, plan, model)
                if now == length and model.first_particle:
                    close_hub(orbits, hub, now, model)
            _wait(solver, plan)
            _enter_new_paths(orbits, hub, strips, lists, thread, window, plan, model)
            _wait(solver, plan)
        step, closed = step + length, length
    return True


@kernel
def copy_records(records: np.ndarray, bodies: np.ndarray) -> None:
    for i in range(bodies.shape[1]):
        for row in range(N_ROWS):
            bodies[row, i] = records[i, row]


@part
def _wait(solver: Solver, plan: Plan) -> None:
    wait_for_all(solver.arrivals, plan.n_threads)


@part
def _move(
    orbits: Orbits,
    hub: Hub,
    strips: Strips,
    lists: Lists,
    solver: Solver,
    scratch: EdgeScratch,
    window: Window,
    plan: Plan,
    model: Model,
) -> None:
    """Step the hub and apply the edges. Every body that left its path gets a new one."""
    displaced, counts = solver.displaced, lists.counts
    counts[:, N_PATHS] = count = 0
    if model.first_particle:
        keep_hub_on_moonlet(orbits, hub, lists, window, plan, model)
        count = step_hub(displaced, orbits, hub, solver.tallies, window, plan, model)
    count = find_crossings(displaced, count, orbits, lists, window, plan, model)
    cross_edges(count, orbits, strips, lists, solver, scratch, window, plan, model)
    n_in_hub, size = 0, hub.size[0]
    for place in range(count):
        i = displaced[place]
        if orbits.status[i] & IN_HUB:
            displaced[n_in_hub] = i
            n_in_hub += 1
        else:
            lists.changed[0, place - n_in_hub] = i
    counts[0, N_CHANGED] = count - n_in_hub
    renew(orbits, hub, lists, np.int64(0), window, plan, model)
    enrol(orbits, hub, lists, window.now, plan, model)
    for place in range(size, hub.size[0]):
        displaced[n_in_hub] = hub.members[place]
        n_in_hub += 1
    forecast(displaced, n_in_hub, orbits, hub, lists, window, plan, model)


@part
def _enter_new_paths(
    orbits: Orbits,
    hub: Hub,
    strips: Strips,
    lists: Lists,
    thread: int,
    window: Window,
    plan: Plan,
    model: Model,
) -> None:
    n_visits = plan_visits(strips, lists, thread, window, plan)
    n_candidates = search(n_visits, orbits, strips, lists, thread, window, plan)
    predict(n_candidates, orbits, hub, lists, thread, window, model)


@part
def _bounce_the_rest(
    orbits: Orbits, hub: Hub, lists: Lists, solver: Solver, window: Window, plan: Plan, model: Model
) -> None:
    counts, tallies, before = lists.counts, solver.tallies, orbits.records[MOONLET, VY]
    count = gather_clusters(orbits, lists, solver, window, model)
    bounce_clusters(count, orbits, solver, counts[0], window.opened + window.now, plan, model)
    renew(orbits, hub, lists, np.int64(0), window, plan, model)
    enrol(orbits, hub, lists, window.now, plan, model)
    if plan.tally_kicks:
        tally_kick(tallies, IMPACTS, orbits.records[MOONLET, VY] - before, model)
    if plan.per_energy:
        transport = dissipation = 0
        for thread in range(plan.n_threads):
            transport += counts[thread, TRANSPORT]
            dissipation += counts[thread, DISSIPATION]
            counts[thread, TRANSPORT] = counts[thread, DISSIPATION] = 0
        tallies[COLLISIONAL_TRANSPORT] += transport / plan.per_transport
        tallies[DISSIPATED_ENERGY] += dissipation / plan.per_energy


@part
def _log_collisions(lists: Lists, log: np.ndarray, step: int) -> None:
    for thread in range(len(lists.counts) if len(log) else 0):
        for place in range(lists.counts[thread, N_COLLIDING]):
            row = claim(lists.counts[0], N_LOGGED, len(log))
            log[row, 0] = step
            log[row, 1] = lists.colliding[thread, 0, place]
            log[row, 2] = lists.colliding[thread, 1, place]
