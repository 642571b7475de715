from propellers.io.records import Missing, load_record, save_record
from propellers.paper.analysis.original import analyse_original
from propellers.paper.analysis.runs import load_runs

runs, settings = load_runs(snakemake.params.runs), snakemake.params.settings
if runs:
    result = analyse_original(runs, load_record(snakemake.input.observations), settings)
else:
    result = Missing("the runs of the study `original` are neither stored nor simulated yet")
save_record(snakemake.output[0], result, f"rule {snakemake.rule}")
