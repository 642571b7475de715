import sys

from propellers.io.records import save_record
from propellers.paper.analysis.kicks import analyse_standard_run
from propellers.paper.analysis.runs import load_runs

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

params = snakemake.params
summary = analyse_standard_run(load_runs(params.runs), params.settings, load_runs(params.seeds))
save_record(snakemake.output[0], summary, f"rule {snakemake.rule}")
