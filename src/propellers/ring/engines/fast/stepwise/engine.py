"""The stepwise engine's time loop."""

import math

import numpy as np

from propellers.constants import G
from propellers.ring.compiled import allocating_kernel
from propellers.ring.engines.base import Engine
from propellers.ring.engines.fast.stepwise.collisions import resolve_collisions
from propellers.ring.engines.fast.stepwise.moving import move_bodies
from propellers.ring.engines.fast.stepwise.search import Grid, empty_grid, find_collisions
from propellers.ring.physics.edges import (
    EdgeScratch,
    apply_edges,
    edge_scratch,
    find_near_edges,
    shear_offset,
)
from propellers.ring.physics.kick_causes import tally_kick, tally_pulls
from propellers.ring.state import MOONLET, VY, Model
from propellers.ring.tallies import IMPACTS, Tallied

_PARTICLE_STEPS_PER_CALL = 40_000_000


class StepwiseEngine(Engine):
    """Moves every body, under every force, at every step."""

    revision = 1

    @property
    def steps_per_call(self) -> int:
        return max(1, _PARTICLE_STEPS_PER_CALL // self.bodies.shape[1])

    def advance(self, n_steps: int) -> None:
        parameters, model, n_bodies = self.parameters, self.model, self.bodies.shape[1]
        reach_m = parameters.moonlet_radius_m + parameters.r_max_m
        surface_gravity = 4 / 3 * math.pi * G * parameters.bulk_density_kg_m3 * reach_m
        space = empty_grid(n_bodies, model), edge_scratch(n_bodies, model)
        self.bodies = np.ascontiguousarray(self.bodies)
        self.n_collisions += take_steps(
            self.bodies,
            self.step,
            n_steps,
            surface_gravity,
            self.tallied,
            self.tallies,
            *space,
            model,
        )
        self.step += n_steps


@allocating_kernel
def take_steps(
    bodies: np.ndarray,
    first_step: int,
    n_steps: int,
    surface_gravity: float,
    tallied: Tallied,
    tallies: np.ndarray,
    grid: Grid,
    scratch: EdgeScratch,
    model: Model,
) -> int:
    """Returns the number of bounces."""
    near_edges, n_bounces = np.empty(bodies.shape[1], np.int32), 0
    tallies_kicks = tallied.kicks and model.first_particle > 0
    for step in range(first_step + 1, first_step + n_steps + 1):
        offset = shear_offset(step, model)
        if tallies_kicks and model.back_reaction:
            tally_pulls(bodies, tallies, model)
        move_bodies(bodies, surface_gravity, model)
        count = find_near_edges(bodies, model, near_edges)
        apply_edges(bodies, near_edges[:count], step, offset, model, scratch)
        pairs, before = find_collisions(bodies, offset, grid, model), bodies[VY, MOONLET]
        n_bounces += resolve_collisions(bodies, pairs, step, tallied.transport, tallies, model)
        if tallies_kicks:
            tally_kick(tallies, IMPACTS, bodies[VY, MOONLET] - before, model)
    return n_bounces
