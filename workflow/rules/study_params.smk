# What rules take from a study's config.

from propellers.report.documents import as_rst
from propellers.studies import SCORED_KINDS, kinds

STUDIES = f"{RESULTS}/studies"
SCORED_STUDIES = list(filter(None, map(PLAN.first_study, SCORED_KINDS)))

study_runs_at_hand = refusals()(PLAN.study_runs_at_hand)


def every_study_run(wildcards):
    return [path for name in SETTINGS.wanted_studies for path in study_files(name)]


def original_runs():
    """The files of the table under the 2012 set-up, if they are all at hand."""
    if not (name := PLAN.first_study("original")):
        return {}
    files = study_runs_at_hand(name)
    changed = [each.simulation for each in SETTINGS.studies[name].variants if each.label]
    return {each: files[each] for each in changed if files}


def study_to_analyse(wildcards):
    study, files = SETTINGS.studies[wildcards.study], study_runs_at_hand(wildcards.study)
    members = [
        (each.label, each.baseline, PLAN.source(each.simulation, files[each.simulation]))
        for each in study.variants
        if files
    ]
    return {"title": study.title, "analysis": study.analysis, "members": members}


def study_caption(wildcards):
    return as_rst(kinds()[SETTINGS.studies[wildcards.study].analysis].CAPTION)


def labels_of_study(result):
    return lambda wildcards: {
        "Study": Verbatim(SETTINGS.studies[wildcards.study].title),
        "Result": result,
    }
