"""Every claim of the paper, gathered into the scorecard's sections."""

from collections.abc import Iterable, Mapping
from typing import Any

from propellers.paper.bleriot.claims import bleriot_claims
from propellers.paper.engines import engine_claims
from propellers.paper.errata import errata_claims
from propellers.paper.kicks.claims import kick_claims
from propellers.paper.long_run.claims import diffusivity_claims, long_run_claims
from propellers.paper.particle_counts import count_claims
from propellers.paper.published import Published
from propellers.paper.sources import warning_lines
from propellers.paper.trends.claims import calibration_claims, slope_claims
from propellers.paper.walks.claims import experiment_claims
from propellers.report.scorecard import Sections
from propellers.report.verdict import name_runs


def score(records: Mapping[str, Any], paper: Published, reference_runs: Iterable[int]) -> Sections:
    """Judge every claim. `records` maps the name of each analysis file to its contents."""
    kicks, experiments, long_run = records["kicks"], records["experiments"], records["long_run"]
    return {
        "The diagonalization test": experiment_claims(experiments, paper),
        "Blériot": bleriot_claims(records["observations"], experiments, paper),
        "The simulations": [
            *kick_claims(kicks, paper),
            *slope_claims(kicks, paper),
            *long_run_claims(long_run, paper),
        ],
        "The calibrated theory": calibration_claims(kicks, paper),
        "Numbers of particles": count_claims(kicks, paper),
        "The paper against its own formulae": errata_claims(paper),
        "Beyond the paper": [
            *engine_claims(records["engines"], reference_runs),
            *diffusivity_claims(long_run, records["long_run_fit"], paper),
        ],
    }


def caveats(records: Mapping[str, Any]) -> list[str]:
    """What a reader must know before the scorecard's first row."""
    notes = []
    if records["observations"].synthetic:
        notes.append(
            "Blériot's longitudes and epochs are a SYNTHETIC stand-in, so nothing here says that"
            " Blériot passes the test."
        )
    if reduced := [number for number, run in records["kicks"].runs.items() if run.reduced]:
        notes.append(f"REDUCED in size or length: {name_runs(reduced)}.")
    sources = [source for run in records["kicks"].runs.values() for source in run.sources]
    for pair in records["engines"].pairs.values():
        sources += pair.reference.sources
    return notes + warning_lines(sources)
