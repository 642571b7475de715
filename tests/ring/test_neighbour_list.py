"""The stepwise engine misses no collision, and its bits depend on nothing but the seed."""

from dataclasses import replace

import numpy as np
import pytest
from ring_cases import brute_force_pairs, make_engine, small

from propellers.errors import UnphysicalRunError
from propellers.ring.box import Box
from propellers.ring.engines.fast.self_gravity import engine as self_gravity
from propellers.ring.engines.fast.stepwise import step as stages
from propellers.ring.engines.fast.stepwise.cells import N_PAIRS
from propellers.ring.engines.fast.stepwise.workspace import N_COLLIDING
from propellers.ring.state import VX, VZ, X, Y
from propellers.ring.survey import measure_health

# Radii over a factor of 20, in a box so narrow that the wakes cross its radial edges.
WIDE_SIZES = small(r_min_m=1.5, r_max_m=30.0, box_y_m=600.0, duration_per_omega=12.0)
DENSE = small(r_min_m=2.0, r_max_m=2.0, box_x_m=260.0, box_y_m=260.0, duration_per_omega=12.0)


CASES = {
    "wide_sizes": WIDE_SIZES,
    "periodic": replace(WIDE_SIZES, azimuthal_edge="periodic"),
    "inflow": replace(WIDE_SIZES, azimuthal_edge="inflow"),
    "plain": replace(WIDE_SIZES, azimuthal_edge="periodic", moonlet_radius_m=0.0),
    "self_gravity": replace(WIDE_SIZES, azimuthal_edge="periodic", self_gravity=True),
    "2012": replace(
        WIDE_SIZES,
        contact="rebound_2012",
        reentry="uniform",
        reentry_avoids_overlaps=False,
        fill_by_cells=True,
    ),
}
SLOW_CASES = [pytest.param(name, marks=pytest.mark.slow) for name in ("inflow", "plain", "2012")]


def settled(parameters):
    box = Box(replace(parameters, engine="stepwise"))
    box.advance_to(parameters.n_steps)
    return box


@pytest.mark.parametrize("case", ["wide_sizes", "periodic", *SLOW_CASES])
def test_every_step_finds_exactly_the_pairs_of_brute_force(case, monkeypatch):
    """Run the engine's own loop uncompiled, to look at each step just before its collisions."""
    parameters = CASES[case]
    box, compiled = settled(parameters), settled(parameters)
    seen = dict.fromkeys(["steps", "moonlet", "across_x", "across_y", "departed"], 0)
    collide, uncompiled_step = stages._collide, stages.take_step.py_func

    def compare_then_collide(shared, thread, step, turns, model):
        if model.box_y == parameters.box_y_m:  # and not the patch that feeds an open box
            bodies = shared.bodies[:, : shared.n_bodies]
            overlapping, colliding = brute_force_pairs(bodies, step * model.dt, parameters)
            found = shared.colliding[0, : shared.counts[0, N_COLLIDING]]
            assert set(map(tuple, found.tolist())) == colliding
            listed = box.engine.neighbour_lists[0]
            assert overlapping <= set(map(tuple, listed.pairs[: listed.tally[N_PAIRS]].tolist()))
            apart = [np.abs(bodies[[X, Y], i] - bodies[[X, Y], j]) for i, j in colliding]
            seen["steps"] += 1
            seen["moonlet"] += sum(i < model.first_particle for i, _ in colliding)
            seen["across_x"] += sum(dx > 200 for dx, _ in apart)
            seen["across_y"] += sum(dx < 200 and dy > 300 for dx, dy in apart)
            seen["departed"] += shared.n_departed[0, 0]
        collide(shared, thread, step, turns, model)

    with monkeypatch.context() as patch:
        patch.setattr(stages, "_collide", compare_then_collide)
        engine_module = "propellers.ring.engines.fast.stepwise.engine"
        patch.setattr(f"{engine_module}.take_steps", stages.take_steps.py_func)
        patch.setattr(self_gravity, "_kick_and_step", self_gravity._kick_and_step.py_func)
        for module in stages, self_gravity:
            patch.setattr(module, "take_step", uncompiled_step)
        box.advance_to(box.step + 500)

    assert seen["steps"] == 500 and seen["departed"] >= 10, seen
    # An open box has undisturbed ring at its radial edges, which seldom collides.
    assert seen["across_x"] >= (1 if case == "inflow" else 5), seen
    assert (seen["moonlet"] >= 10) == parameters.has_moonlet
    assert (seen["across_y"] >= 3) == (parameters.azimuthal_edge != "recycle"), seen
    pile = measure_health(box.engine.bodies, box.step, box.engine.model)["pile_mass_fraction"]
    assert (pile > 0.02) == parameters.has_moonlet
    compiled.advance_to(box.step)
    assert np.array_equal(compiled.engine.bodies, box.engine.bodies)


# Threads that wait for each other crawl on a busy machine, so most of their runs here are short.
@pytest.mark.parametrize(
    ("case", "n_threaded_steps"),
    [
        *((case, 200) for case in ("wide_sizes", "dense", "plain", "2012")),
        *(pytest.param(case, 3000, marks=pytest.mark.slow) for case in ("wide_sizes", "dense")),
    ],
)
def test_bits_do_not_depend_on_how_pairs_are_listed(case, n_threaded_steps):
    """The motion is chaotic, so one missed collision in thousands of steps would show."""
    parameters = CASES.get(case, DENSE)
    start = settled(parameters)

    def final_state(calls=(3000,), skins=None, **options):
        engine = make_engine(parameters, start.engine.bodies, start.step, **options)
        if skins is not None:
            changed = engine.shared.skins._replace(**skins)
            engine.shared = engine.shared._replace(skins=changed)
        for n_steps in calls:
            engine.advance(n_steps)
        return engine.bodies.tobytes(), engine.n_collisions

    usual = final_state()
    assert usual[1] > (3000 if case == "plain" else 10_000)
    assert final_state(calls=[1] * 3000) == usual  # a fresh list at every step
    assert final_state(calls=(7, 1993, 1000)) == usual
    assert final_state(skins={"per_step": 0.0, "per_metre_travelled": 0.0, "piled": 0.0}) == usual
    assert final_state(skins={"least": 10.0}) == usual
    assert final_state(capacity=1 / 512) == usual  # the lists overflow, and are regrown
    calls = (n_threaded_steps,)
    usual = final_state(calls)
    assert final_state(calls, threads=2) == usual
    assert final_state(calls, threads=3, capacity=1 / 512) == usual


def test_an_explosion_ends_in_a_message():
    box = settled(WIDE_SIZES)
    box.engine.bodies[VX : VZ + 1, 5] = np.nan
    with pytest.raises(UnphysicalRunError, match="not finite"):
        box.advance_to(box.step + 200)
