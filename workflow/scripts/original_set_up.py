import sys

from propellers.io.records import Missing, load_record, save_record
from propellers.paper.analysis.original import analyse_original
from propellers.paper.analysis.runs import load_runs

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

study = load_record(snakemake.input.study[0]) if snakemake.input.study else None
if study and study.n_runs and snakemake.params.runs:
    runs, observations = load_runs(snakemake.params.runs), load_record(snakemake.input.observations)
    kicks = getattr(study.found, "original", None)
    result = analyse_original(runs, observations, snakemake.params.settings, kicks)
else:
    result = Missing("the runs of the study `original` are not stored, nor is it in studies_in_all")
save_record(snakemake.output[0], result, f"rule {snakemake.rule}")
