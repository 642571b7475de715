"""From a study's run files to its result, its words and its figure, whatever its kind."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from propellers.io.records import Missing
from propellers.paper.kicks.analysis import settled_track_m
from propellers.paper.published import Published
from propellers.report import style
from propellers.report.documents import Block, Heading, Table
from propellers.report.placeholder import draw_placeholder
from propellers.ring.runfile import read_run
from propellers.studies import kinds
from propellers.studies.shared.ensembles import WALK_LAG_PER_OMEGA, gather

LEAST_KICKS = 2 * WALK_LAG_PER_OMEGA


@dataclass(frozen=True)
class StudyResult:
    record_tag = "study_result"

    title: str
    analysis: str
    n_runs: int
    reduced: tuple[str, ...]  # one line for each run that is smaller or shorter than its row
    found: Any  # what the analysis returned, or Missing


def analyse_study(
    title: str,
    analysis: str,
    members: Sequence[tuple[str, int, str]],
    settings: Mapping[str, Any],
) -> StudyResult:
    """`members` are the label, baseline and run file of each variant."""
    ensembles = gather(((label, row, read_run(path)) for label, row, path in members), settings)
    runs = [(each.name, record) for each in ensembles for record in each.records]
    short = [name for name, run in runs if len(settled_track_m(run)) <= LEAST_KICKS]
    if short:
        found = Missing(f"{short[0]} has fewer than {LEAST_KICKS} kicks after its burn-in")
    else:
        found = kinds()[analysis].analyse(ensembles, settings)
    reduced = tuple(
        f"{name}, seed {run.parameters.seed}: {run.reduced}" for name, run in runs if run.reduced
    )
    return StudyResult(title, analysis, len(runs), reduced, found)


def study_document(study: StudyResult, paper: Published) -> list[Block]:
    heading = Heading(study.title, 1)
    if isinstance(study.found, Missing):
        return [heading, f"Not computed: {study.found.reason}."]
    sentence, table = kinds()[study.analysis].describe(study.found, paper)
    blocks: list[Block] = [heading, sentence, table, "Brackets hold 95% intervals."]
    if study.reduced:
        blocks += [reduced_note(study), Table(["Reduced run"], [[run] for run in study.reduced])]
    return blocks


def reduced_note(study: StudyResult) -> str:
    note = f"REDUCED in size or length: {len(study.reduced)} of its {study.n_runs} runs."
    return note if study.reduced else ""


def draw_study(paths: Sequence[str], study: StudyResult, paper: Published) -> None:
    if isinstance(study.found, Missing):
        draw_placeholder(paths, study.found.reason)
        return
    with style.figure(paths, height=3.6, stamp=reduced_note(study)) as canvas:
        kinds()[study.analysis].draw(canvas, study.found, paper)
