"""The table as we infer that its authors ran it, analysed and scored like the default model."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from propellers.io.records import Missing
from propellers.paper.bleriot.analysis import Observations
from propellers.paper.kicks.analysis import RunSummary
from propellers.paper.kicks.claims import kick_claims
from propellers.paper.long_run.analysis import LongRun, observe_run
from propellers.paper.long_run.claims import long_run_claims
from propellers.paper.particle_counts import count_claims
from propellers.paper.published import Published
from propellers.paper.runs import Run, absent_run
from propellers.paper.setups import setup_of
from propellers.paper.trends.analysis import KickResults, analyse_kicks
from propellers.paper.trends.claims import calibration_claims, slope_claims
from propellers.report.main_claims import ORIGINAL_SUFFIX, SETUP_NAMES
from propellers.report.verdict import Claim, sentences

NAME = SETUP_NAMES["original"]
_FOUND_BY_LOOKING = (
    "The set-up was inferred while looking for the paper's kick, so agreement here proves little."
)


@dataclass(frozen=True)
class Original:
    record_tag = "original_set_up"

    kicks: KickResults
    long_run: LongRun | Missing


def analyse_table(runs: Sequence[Run], settings: Mapping[str, Any]) -> KickResults:
    """Each row's first run stands for it, and its other seeds give its error."""
    return analyse_kicks(_first_of_each_row(runs).values(), settings, runs)


def analyse_original(
    runs: Sequence[Run], observations: Observations, settings: Mapping[str, Any]
) -> Original:
    number = settings["long_run"]
    long_run = _first_of_each_row(runs).get(number)
    observed = observe_run(long_run, observations, settings) if long_run else absent_run(number)
    return Original(analyse_table(runs, settings), observed)


def _first_of_each_row(runs: Sequence[Run]) -> dict[int, Run]:
    first: dict[int, Run] = {}
    for run in runs:
        first.setdefault(run.parameters.run, run)
    return first


def beside_original(
    table: Iterable[RunSummary], original: Original | Missing | None
) -> tuple[tuple[str, str], KickResults | None]:
    """The names of the table's set-up and of this one, and this one's kicks if they are others."""
    setup = setup_of(run.parameters for run in table)
    kicks = original.kicks if isinstance(original, Original) and setup != "original" else None
    return (SETUP_NAMES[setup].lower(), NAME), kicks


def original_claims(found: Original | Missing, paper: Published) -> list[Claim]:
    """The paper's claims about its simulations, each with `_original` after its id."""
    if isinstance(found, Missing):
        untested = original_claims(Original(KickResults.of_no_runs(), found), paper)
        return [replace(claim, note=found.as_sentence) for claim in untested]
    claims = [
        *kick_claims(found.kicks, paper),
        *slope_claims(found.kicks, paper),
        *long_run_claims(found.long_run, paper),
        *calibration_claims(found.kicks, paper),
        *count_claims(found.kicks, paper),
    ]
    return [
        replace(
            claim,
            id=claim.id + ORIGINAL_SUFFIX,
            note=sentences(claim.note, _FOUND_BY_LOOKING if claim.id == "kick_run9" else ""),
        )
        for claim in claims
    ]
