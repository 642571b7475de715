# The studies in the config. Each is a named target, such as study_seeds. Only those targets
# simulate a study's runs: the scorecard and the article take them if they are at hand.


wildcard_constraints:
    study=r"\w+",


rule analyse_study:
    input:
        lambda wildcards: list(study_runs_at_hand(wildcards.study).values()),
    output:
        record=f"{STUDIES}/{{study}}.h5",
        csv=f"{STUDIES}/{{study}}.csv",
    log:
        log_file("study_{study}"),
    conda:
        CONDA_ENV
    params:
        study=study_to_analyse,
        settings=config["analysis"],
        code=code_of("analyse_study.py", without=DRAWING),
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
        caption=study_caption,
        style=config["figure_style"],
        code=code_of("show_study.py"),
    script:
        "../scripts/show_study.py"


STUDY_RESULTS = [*rules.show_study.output, rules.analyse_study.output.csv]

for study_name in SETTINGS.studies:

    rule:
        name:
            f"study_{study_name}"
        input:
            expand(STUDY_RESULTS, study=study_name),
            lambda wildcards, name=study_name: study_files(name),


rule studies:
    input:
        expand(STUDY_RESULTS, study=SETTINGS.wanted_studies),
        every_study_run,


rule study_runs:
    """The studies' simulations, without their analyses."""
    input:
        every_study_run,
