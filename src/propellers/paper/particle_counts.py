"""The numbers of particles in the paper's Table 1, against ours."""

import math
from dataclasses import replace

from propellers.paper.evidence import obstacle
from propellers.paper.published import Published, printed_number
from propellers.paper.trends.analysis import KickResults
from propellers.report.verdict import Claim, within
from propellers.ring.spec import RunParameters


def mass_variation(row: RunParameters) -> float:
    """The standard deviation of the particles' masses over their mean."""
    return math.sqrt(max(0.0, row.radius_moment(6) / row.radius_moment(3) ** 2 - 1))


def count_claims(results: KickResults, paper: Published) -> list[Claim]:
    claims = []
    for number, row in paper.rows.items():
        run = results.runs.get(number)
        ours, note = None, obstacle([number], results, paper)
        if run and paper.has_row(run.parameters):
            # Drawing until a mass is reached is a renewal process, whose count has this scatter.
            expected = replace(row, particle_count=0).expected_particles
            repeats = within(expected, math.sqrt(expected) * mass_variation(row))
            ours, note = replace(repeats, value=run.n_particles), ""
            if run.parameters.particle_count:
                ours, note = None, "The count was set, not drawn."
        statement = printed_number(row.particle_count, 1)
        claims.append(Claim(f"n_run{number}", f"N of run {number}", statement, ours, note=note))
    return claims
