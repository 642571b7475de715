from propellers.analysis.runs import analyse_standard_run
from propellers.io.records import save_record

files = snakemake.input
summary = analyse_standard_run(files.runs, snakemake.params.settings, files.seeds)
save_record(snakemake.output[0], summary, f"rule {snakemake.rule}")
