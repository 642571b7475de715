from propellers.io.records import load_record, save_record
from propellers.paper.analysis.walks import run_experiments

experiments = run_experiments(load_record(snakemake.input.observations), snakemake.params.settings)
save_record(snakemake.output[0], experiments, f"rule {snakemake.rule}")
