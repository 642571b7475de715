# Stochastic Flights of Propellers (Pan, Rein, Chiang & Evans 2012), from inputs to figures.
# common.smk loads and checks config/config.yaml, the preset and the table.

from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/workflow.rst"


include: "workflow/rules/patching.smk"
include: "workflow/rules/defaults.smk"
include: "workflow/rules/quoting.smk"
include: "workflow/rules/plain_text.smk"
include: "workflow/rules/common.smk"
include: "workflow/rules/announcing.smk"
include: "workflow/rules/locking.smk"
include: "workflow/rules/staleness.smk"
include: "workflow/rules/scripts.smk"
include: "workflow/rules/cluster.smk"
include: "workflow/rules/simulations.smk"
include: "workflow/rules/observations.smk"
include: "workflow/rules/study_params.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/article.smk"
include: "workflow/rules/project.smk"


rule all:
    default_target: True
    input:
        TARGETS,


keep_cheap_rules_local()
judge_cheap_rules_by_content()


onstart:
    with refusals():
        LEDGER.forget(steps_of(workflow.dag.needrun_jobs()))
        start_simulations()


onsuccess:
    LEDGER.record(steps_of(workflow.dag.finished_jobs))
    announce_results()


onerror:
    LEDGER.record(steps_of(workflow.dag.finished_jobs))
    announce_failures()
