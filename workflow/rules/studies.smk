# The studies in the config. Each is a named target, such as study_seeds. None is part of `all`.

STUDIES = f"{RESULTS}/studies"


wildcard_constraints:
    study=r"\w+",


def study_files(name):
    """A study's run files. One that cannot run is refused only when it is asked for."""
    study = SETTINGS.studies[name]
    with refusals():
        if study.problems:
            raise InputError(f"{study.problems[0]}; change the study, or set it to false")
    return [run_file(variant.simulation) for variant in study.variants]


def describe_study(wildcards):
    study = SETTINGS.studies[wildcards.study]
    members = [(each.label, each.baseline, run_file(each.simulation)) for each in study.variants]
    return {"title": study.title, "analysis": study.analysis, "members": members}


def study_labels(result):
    return lambda wildcards: {"Study": SETTINGS.studies[wildcards.study].title, "Result": result}


rule analyse_study:
    input:
        lambda wildcards: study_files(wildcards.study),
    output:
        f"{STUDIES}/{{study}}.h5",
    log:
        log_file("study_{study}"),
    conda:
        CONDA_ENV
    params:
        study=describe_study,
        settings=config["analysis"],
        code=ANALYSIS_CODE,
    script:
        "../scripts/analyse_study.py"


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
            labels=study_labels("Figure"),
        ),
        html=report(
            f"{RESULTS}/pages/study_{{study}}.html",
            caption="../report/study_words.rst",
            category="6. Studies",
            labels=study_labels("In words"),
        ),
    log:
        log_file("study_{study}_figure"),
    conda:
        CONDA_ENV
    params:
        analysis=lambda wildcards: SETTINGS.studies[wildcards.study].analysis,
        code=[FIGURE_CODE, DOCUMENT_CODE],
    script:
        "../scripts/show_study.py"


for study_name in SETTINGS.studies:

    rule:
        name:
            f"study_{study_name}"
        input:
            expand(rules.show_study.output, study=study_name),


rule studies:
    input:
        expand(rules.show_study.output, study=SETTINGS.studies),


rule study_runs:
    """The studies' simulations, without their analyses."""
    input:
        lambda wildcards: [path for name in SETTINGS.studies for path in study_files(name)],
