import sys

from propellers.cli.main import one_line_errors
from propellers.io.records import load_record, save_record
from propellers.paper.analysis.series_fits import analyse_series

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

with one_line_errors():
    results = analyse_series(load_record(snakemake.input[0]), snakemake.params.settings)
save_record(snakemake.output[0], results, f"rule {snakemake.rule}")
