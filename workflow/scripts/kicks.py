from propellers.io.records import save_record
from propellers.paper.engines import compare_engines
from propellers.paper.trends.analysis import analyse_kicks

runs, settings, made_by = snakemake.input.runs, snakemake.params.settings, f"rule {snakemake.rule}"
kicks = analyse_kicks(runs, settings, snakemake.input.seeds)
save_record(snakemake.output.kicks, kicks, made_by)
engines = compare_engines(runs, snakemake.input.reference, settings)
save_record(snakemake.output.engines, engines, made_by)
