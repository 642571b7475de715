# What the rules in studies.smk take from a study's config.

from propellers.report.documents import as_rst
from propellers.studies import kinds


def study_to_analyse(wildcards):
    study = SETTINGS.studies[wildcards.study]
    members = [
        (each.label, each.baseline, PLAN.source(each.simulation, run_file(each.simulation)))
        for each in study.variants
    ]
    return {"title": study.title, "analysis": study.analysis, "members": members}


def study_caption(wildcards):
    return as_rst(kinds()[SETTINGS.studies[wildcards.study].analysis].CAPTION)


def labels_of_study(result):
    return lambda wildcards: {
        "Study": Verbatim(SETTINGS.studies[wildcards.study].title),
        "Result": result,
    }
