"""The numbers of particles in the paper's Table 1, against ours."""

import math
from dataclasses import replace

import numpy as np

from propellers import theory
from propellers.paper.analysis.kicks import RunSummary
from propellers.paper.analysis.trends import KickResults
from propellers.paper.claims.evidence import Finding, citing, obstacle
from propellers.paper.published import Published, printed_number
from propellers.report.verdict import Claim, sentences, within
from propellers.ring.spec import RunParameters

_TRIAL_CELLS = 1600  # twenty boxes' worth


def mass_variation(row: RunParameters) -> float:
    """The standard deviation of the particles' masses over their mean."""
    return math.sqrt(max(0.0, row.radius_moment(6) / row.radius_moment(3) ** 2 - 1))


def count_claims(results: KickResults, paper: Published) -> list[Claim]:
    claims = []
    for number, row in paper.rows.items():
        run = results.runs.get(number)
        ours, note = None, obstacle([number], results, paper)
        if run and paper.has_row(run.parameters):
            ours, note = _count(run)
        statement = printed_number(row.particle_count, 1)
        claim = Claim(f"n_run{number}", f"N of run {number}", statement, ours, note=note)
        claims += citing([claim], run.sources[:1] if run and ours else [])
    return claims


def _count(run: RunSummary) -> Finding:
    """The run's N, and where that of 95% of its repeats would fall."""
    row = run.parameters
    if row.particle_count:
        return None, "The count was set, not drawn."
    if row.azimuthal_edge == "inflow":
        return None, "The count of an open box varies."
    if row.fill_by_cells:
        repeats, note = within(*count_by_cells(row)), "Each cell was filled by itself."
    else:
        # Drawing until a mass is reached is a renewal process, whose count has this scatter.
        expected = row.expected_particles
        repeats, note = within(expected, math.sqrt(expected) * mass_variation(row)), ""
    note = sentences(note, f"Over many fillings of the box the mean is {repeats.value:.0f}.")
    return replace(repeats, value=run.n_particles), note


def count_by_cells(row: RunParameters) -> tuple[float, float]:
    """The mean and the standard deviation of N, if each square of side L_x/4 is filled by itself.

    Each cell overshoots by part of a particle. That has no simple formula when one particle can
    outweigh a cell, so cells are drawn at random.
    """
    cell_kg = row.surface_density_kg_m2 * (row.box_x_m / 4) ** 2
    n_cells = row.ring_mass_kg / cell_kg
    cell_r3_m3 = cell_kg / theory.sphere_mass_kg(1.0, row.bulk_density_kg_m3)
    batch = math.ceil(1.1 * cell_r3_m3 / row.radius_moment(3)) + 10
    rng = np.random.default_rng(row.run)
    counts = []
    for _ in range(_TRIAL_CELLS):
        sums = np.zeros(1)
        while sums[-1] <= cell_r3_m3:
            sums = np.r_[sums, sums[-1] + np.cumsum(_draw_radii_m(row, batch, rng) ** 3)]
        counts.append(np.searchsorted(sums, cell_r3_m3, side="right"))
    return float(n_cells * np.mean(counts)), float(math.sqrt(n_cells) * np.std(counts))


def _draw_radii_m(row: RunParameters, count: int, rng: np.random.Generator) -> np.ndarray:
    ends, power = np.array([row.r_min_m, row.r_max_m], dtype=float), 1 - row.size_index
    if power == 0:
        return np.exp(rng.uniform(np.log(ends[0]), np.log(ends[1]), count))
    return rng.uniform(min(ends**power), max(ends**power), count) ** (1 / power)
