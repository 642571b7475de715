# The studies in the config. Each is a named target, such as study_seeds.

from propellers.report.documents import as_rst
from propellers.studies import load_kind


rule analyse_study:
    input:
        refusals()(lambda wildcards: RUNS.study_inputs(wildcards.study, simulate=True)),
    output:
        record=f"{STUDIES}/{{study}}.h5",
        csv=f"{STUDIES}/{{study}}.csv",
    log:
        log_file("study_{study}"),
    conda:
        CONDA_ENV
    params:
        study=lambda wildcards: RUNS.study_to_analyse(wildcards.study, simulate=True),
        settings=config["analysis"],
        code=ANALYSIS_CODE,
    script:
        "../scripts/analyse_study.py"


# A study's runs can take hours, so the scorecard and the article do not wait for them, unless the
# study is in `studies_in_all`. They take the stored runs if those fit the config, or do without.
use rule analyse_study as analyse_stored_study with:
    input:
        refusals()(lambda wildcards: RUNS.study_inputs(wildcards.study, simulate=False)),
    output:
        record=f"{ANALYSIS}/stored_studies/{{study}}.h5",
        csv=f"{ANALYSIS}/stored_studies/{{study}}.csv",
    log:
        log_file("stored_study_{study}"),
    params:
        study=lambda wildcards: RUNS.study_to_analyse(wildcards.study, simulate=False),


rule show_study:
    input:
        record=rules.analyse_study.output[0],
        published=PUBLISHED,
    output:
        pdf=f"{STUDIES}/{{study}}.pdf",
        markdown=f"{STUDIES}/{{study}}.md",
        png=report(
            f"{STUDIES}/{{study}}.png",
            caption="../report/study_figure.rst",
            category="6. Studies",
            labels=labels_of_study("Figure"),
        ),
        html=report(
            f"{RESULTS}/pages/study_{{study}}.html",
            caption="../report/study_words.rst",
            category="6. Studies",
            labels=labels_of_study("In words"),
        ),
    log:
        log_file("study_{study}_figure"),
    conda:
        CONDA_ENV
    params:
        caption=lambda wildcards: as_rst(
            load_kind(SETTINGS.studies[wildcards.study].analysis).CAPTION
        ),
        style=config["figure_style"],
        code=DRAWING_CODE,
    script:
        "../scripts/show_study.py"


for study_name in SETTINGS.studies:

    rule:
        name:
            f"study_{study_name}"
        input:
            lambda wildcards, name=study_name: study_outputs([name]),


rule studies:
    input:
        lambda wildcards: study_outputs(SETTINGS.wanted_studies),


rule study_runs:
    """The studies' simulations, without their analyses."""
    input:
        refusals()(lambda wildcards: RUNS.study_files(*SETTINGS.wanted_studies)),
