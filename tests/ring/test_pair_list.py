"""The fast engine misses no collision, and its bits depend on nothing but the seed."""

import numpy as np
import pytest
from ring_cases import brute_force_pairs, small

from propellers.errors import UnphysicalRunError
from propellers.ring.engines.fast import step as stages
from propellers.ring.engines.fast.cells import N_PAIRS
from propellers.ring.engines.fast.integrator import FastEngine
from propellers.ring.engines.fast.workspace import N_COLLIDING
from propellers.ring.health import measure_health
from propellers.ring.model import VX, VZ, X, Y
from propellers.ring.ongoing import OngoingRun
from propellers.ring.sheet import STATE_ROWS

# Radii over a factor of 20, in a box so narrow that the wakes cross its radial edges.
WIDE_SIZES = small(r_min_m=1.5, r_max_m=30.0, box_y_m=600.0, duration_per_omega=12.0)
DENSE = small(r_min_m=2.0, r_max_m=2.0, box_x_m=260.0, box_y_m=260.0, duration_per_omega=12.0)


def settled(parameters):
    run = OngoingRun(parameters)
    while not run.finished:
        run.advance()
    return run.engine.bodies[STATE_ROWS], run.engine.step


@pytest.fixture(scope="module")
def wide_sizes():
    return settled(WIDE_SIZES)


def test_every_step_finds_exactly_the_pairs_of_brute_force(wide_sizes, monkeypatch):
    """Run the engine's own loop uncompiled, to look at each step just before its collisions."""
    engine = FastEngine(WIDE_SIZES, *wide_sizes)
    n_bodies = engine.simulation.N
    seen = dict.fromkeys(["steps", "moonlet", "across_edge", "strays", "entries", "crossings"], 0)
    before = engine.bodies[[X, Y]]
    collide = stages._collide

    def compare_then_collide(shared, thread, step, turns, model):
        bodies = shared.bodies[:, :n_bodies]
        overlapping, colliding = brute_force_pairs(bodies, step * model.dt, WIDE_SIZES)
        found = shared.colliding[0, : shared.counts[0, N_COLLIDING]]
        assert set(map(tuple, found.tolist())) == colliding
        listing = engine.listings[0]
        assert overlapping <= set(map(tuple, listing.pairs[: listing.tally[N_PAIRS]].tolist()))

        jump_x, jump_y = np.abs(bodies[[X, Y]] - before)
        crossed = jump_x > 0.98 * model.box_x
        before[:] = bodies[[X, Y]]
        seen["steps"] += 1
        seen["moonlet"] += sum(i == 0 for i, _ in colliding)
        seen["across_edge"] += sum(abs(bodies[X, i] - bodies[X, j]) > 200 for i, j in colliding)
        seen["strays"] += shared.n_strayed[0, 0]
        seen["crossings"] += crossed.sum()
        seen["entries"] += (~crossed & (jump_x + jump_y > 50)).sum()
        collide(shared, thread, step, turns, model)

    monkeypatch.setattr(stages, "_collide", compare_then_collide)
    monkeypatch.setattr(
        "propellers.ring.engines.fast.integrator.take_steps", stages.take_steps.py_func
    )
    engine.advance(800)

    assert seen.pop("steps") == 800
    assert min(seen.values()) >= 10, seen
    assert measure_health(engine.bodies, engine.step, engine.model)["pile_mass_fraction"] > 0.02
    monkeypatch.undo()
    compiled = FastEngine(WIDE_SIZES, *wide_sizes)
    compiled.advance(800)
    assert np.array_equal(compiled.bodies, engine.bodies)


@pytest.mark.parametrize("parameters", [WIDE_SIZES, DENSE], ids=["wide_sizes", "dense"])
def test_bits_do_not_depend_on_how_pairs_are_listed(parameters):
    """The motion is chaotic, so one missed collision in thousands of steps would show."""
    start = settled(parameters)

    def final_state(calls=(3000,), margins=None, **options):
        engine = FastEngine(parameters, *start, **options)
        if margins is not None:
            changed = engine.shared.margins._replace(**margins)
            engine.shared = engine.shared._replace(margins=changed)
        for n_steps in calls:
            engine.advance(n_steps)
        return engine.bodies.tobytes(), engine.n_collisions

    usual = final_state()
    assert usual[1] > 10_000
    assert final_state(calls=[1] * 3000) == usual  # a fresh list at every step
    assert final_state(calls=(7, 1993, 1000)) == usual
    assert final_state(margins={"per_step": 0.0, "per_metre_stirred": 0.0, "piled": 0.0}) == usual
    assert final_state(margins={"least": 10.0}) == usual
    assert final_state(room=1 / 512) == usual  # the lists overflow, and are regrown
    assert final_state(threads=2) == usual
    assert final_state(threads=3, room=1 / 512) == usual


def test_an_explosion_ends_in_a_message(wide_sizes):
    bodies, step = wide_sizes
    bodies = bodies.copy()
    bodies[VX : VZ + 1, 5] = np.nan
    run = OngoingRun(WIDE_SIZES)
    run.engine.bodies[STATE_ROWS] = bodies
    with pytest.raises(UnphysicalRunError, match="not finite"):
        run.advance()
