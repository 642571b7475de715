from propellers.io.records import save_record
from propellers.paper.kicks.analysis import analyse_standard_run

files = snakemake.input
summary = analyse_standard_run(files.runs, snakemake.params.settings, files.seeds)
save_record(snakemake.output[0], summary, f"rule {snakemake.rule}")
