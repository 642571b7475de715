from propellers.analysis.records import save_record
from propellers.analysis.runs import analyse_kicks, compare_engines

runs, settings, made_by = snakemake.input.runs, snakemake.params.settings, f"rule {snakemake.rule}"
save_record(snakemake.output.kicks, analyse_kicks(runs, settings), made_by)
engines = compare_engines(runs, snakemake.input.reference, settings)
save_record(snakemake.output.engines, engines, made_by)
