"""Every claim of the paper, gathered into the scorecard's sections."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from propellers.paper.analysis.setups import setup_of
from propellers.paper.analysis.sources import warning_lines
from propellers.paper.claims.diagonalization import bleriot_claims, experiment_claims
from propellers.paper.claims.own_checks import diffusivity_claims, engine_claims
from propellers.paper.claims.particle_counts import count_claims
from propellers.paper.claims.simulations import (
    calibration_claims,
    kick_claims,
    long_run_claims,
    slope_claims,
)
from propellers.paper.claims.slips import slip_claims
from propellers.paper.published import Published
from propellers.report.main_claims import ORIGINAL_SUFFIX
from propellers.report.scorecard import Sections
from propellers.report.verdict import Claim, Setup, name_runs

# What the abstract and the summary rest on. The scorecard leads with these.
MAIN_CLAIMS = (
    "gaussian_passes",
    "levy_fails",
    "gaussian_passes_with_errors",
    "bleriot_passes",
    "kicks_gaussian_run9",
    "kick_run9",
    "slope_r_max",
    "slope_r_moon",
    "run17_strays",
    "radius_1sigma",
    "wakes_matter",
    "wander_slope_r_moon",
)
# The main claims that only a study can test.
_NEED_A_STUDY = {
    "wakes_matter": "Self-gravity wakes add little to a large moonlet's wander",
    "wander_slope_r_moon": "Slope of the wander against R_moon",
}
_BEYOND = "Beyond the paper"


def score(
    records: Mapping[str, Any],
    paper: Published,
    reference_runs: Iterable[int],
    from_studies: Sequence[Claim] = (),
) -> Sections:
    """Judge every claim. `records` maps the name of each analysis file to its contents.

    A claim in `from_studies` whose id is another's plus `_original` is that claim under the
    authors' set-up, and goes beside it. One with an unknown id goes beyond the paper. Unless it
    names its `setup`, it is taken to have the physics of the table's runs.
    """
    kicks, experiments, long_run = records["kicks"], records["experiments"], records["long_run"]
    setup = setup_of(run.parameters for run in kicks.runs.values())

    def simulated(*claims: Claim) -> list[Claim]:
        return [_with_setup(claim, setup) for claim in claims]

    untested = (
        Claim(name, text, None, None, note="No study of it is at hand.")
        for name, text in _NEED_A_STUDY.items()
    )
    sections = {
        "The diagonalization test": experiment_claims(experiments, paper),
        "Blériot": bleriot_claims(records["observations"], experiments, paper),
        "The simulations": simulated(
            *kick_claims(kicks, paper),
            *slope_claims(kicks, paper),
            *long_run_claims(long_run, paper),
        ),
        "The calibrated theory": simulated(*calibration_claims(kicks, paper)),
        "The paper's assumption and prediction": simulated(*untested),
        "Numbers of particles": simulated(*count_claims(kicks, paper)),
        "The paper against its own formulae": slip_claims(paper),
        _BEYOND: simulated(
            *engine_claims(records["engines"], reference_runs),
            *diffusivity_claims(long_run, records["long_run_fit"], paper),
        ),
    }
    for claim in simulated(*from_studies):
        _insert(claim, sections)
    sections[_BEYOND] = [replace(each, words=("agrees", "differs")) for each in sections[_BEYOND]]
    return {
        section: [replace(claim, main=_base_id(claim) in MAIN_CLAIMS) for claim in claims]
        for section, claims in sections.items()
    }


def _base_id(claim: Claim) -> str:
    return claim.id.removesuffix(ORIGINAL_SUFFIX)


def _with_setup(claim: Claim, of_table: Setup) -> Claim:
    if claim.id.endswith(ORIGINAL_SUFFIX):
        return replace(claim, setup="original")
    return replace(claim, setup=claim.setup or of_table)


def _insert(claim: Claim, sections: Sections) -> None:
    """In place of the row with the same id, or else after its default twin, or else last."""
    for claims in sections.values():
        ids = [each.id for each in claims]
        if claim.id in ids:
            claims[ids.index(claim.id)] = claim
            return
        if _base_id(claim) in ids:
            claims.insert(ids.index(_base_id(claim)) + 1, claim)
            return
    sections[_BEYOND].append(claim)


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
