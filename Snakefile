# Stochastic Flights of Propellers (Pan, Rein, Chiang & Evans 2012), from inputs to figures.
# common.smk loads and checks config/config.yaml, the preset and the table.

from snakemake.utils import min_version

min_version("9.0")


report: "workflow/report/workflow.rst"


include: "workflow/rules/quoting.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/simulations.smk"
include: "workflow/rules/observations.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/report_text.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/studies.smk"


rule all:
    default_target: True
    input:
        TARGETS,


keep_cheap_rules_local()


onstart:
    announce_job()


onsuccess:
    announce_results()


onerror:
    announce_failures()
