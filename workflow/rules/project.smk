# What `all` makes in a project with its own table and studies. The paper's figures keep their rules.

if SETTINGS.is_own_project:

    report: "../report/own_project.rst"

    TARGETS = [
        *(run_file(each) for each in PLAN.in_all),
        rules.kicks.output.csv,
        *expand(STUDY_RESULTS, study=SETTINGS.wanted_studies),
        *expand(rules.series_figures.output, name=config["series"]),
        every_study_run,
    ]


if not SETTINGS.is_own_project and config["project"] == "auto" and SETTINGS.has_own_table:
    NOTES.append(
        "This table is not the paper's. To leave the paper's figures and scorecard out of `all`, add"
        " a study of your own to the config, or set `project: own`."
    )
