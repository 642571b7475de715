from propellers.analysis.records import save_record
from propellers.analysis.runs import analyse_standard_run

summary = analyse_standard_run(snakemake.input.runs, snakemake.params.settings)
save_record(snakemake.output[0], summary, f"rule {snakemake.rule}")
