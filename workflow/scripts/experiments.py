import sys

from propellers.io.records import load_record, save_record
from propellers.paper.analysis.walks import run_experiments

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

experiments = run_experiments(load_record(snakemake.input.observations), snakemake.params.settings)
save_record(snakemake.output[0], experiments, f"rule {snakemake.rule}")
