import sys

from propellers.io.records import save_record
from propellers.paper.analysis.engines import compare_engines
from propellers.paper.analysis.run_rows import run_row
from propellers.paper.analysis.runs import load_runs
from propellers.paper.analysis.trends import analyse_kicks
from propellers.report.csv_files import write_csv

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

params, made_by = snakemake.params, f"rule {snakemake.rule}"
runs = load_runs(params.runs)
kicks = analyse_kicks(runs, params.settings, load_runs(params.seeds))
save_record(snakemake.output.kicks, kicks, made_by)
engines = compare_engines(runs, load_runs(params.reference), params.settings)
save_record(snakemake.output.engines, engines, made_by)
write_csv(snakemake.output.csv, [run_row(run, params.settings) for run in runs])
