import sys

from propellers.io.records import load_record, save_record
from propellers.paper.analysis.long_run import observe_run
from propellers.paper.analysis.runs import absent_run, load_runs

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

runs, settings = load_runs(snakemake.params.runs), snakemake.params.settings
if runs:
    result = observe_run(runs[0], load_record(snakemake.input.observations), settings)
else:
    result = absent_run(settings["long_run"])
save_record(snakemake.output[0], result, f"rule {snakemake.rule}")
