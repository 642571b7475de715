# Stochastic Flights of Propellers (Pan, Rein, Chiang & Evans 2012), from inputs to figures.

from snakemake.utils import min_version

from propellers.io.paths import locate

min_version("9.27")


include: "workflow/rules/workarounds.smk"


# `locate` takes the working directory's copy of a file, or else the one beside this Snakefile.
configfile: locate("config/config.yaml")


include: "workflow/rules/common.smk"
include: "workflow/rules/simulations.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/article.smk"


report: f"workflow/report/{'own_project' if SETTINGS.is_own_project else 'workflow'}.rst"


# Only the simulations go to a cluster.
localrules:
    observations,
    own_series,
    experiments,
    power,
    standard_run,
    kicks,
    long_run,
    original_set_up,
    fit_series,
    propeller,
    series_figures,
    table1,
    scorecard,
    analyse_study,
    analyse_stored_study,
    show_study,
    article,


rule all:
    default_target: True
    input:
        final_outputs,


onstart:
    start_simulations()


onsuccess:
    announce_results()


onerror:
    announce_failures()
