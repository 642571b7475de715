import sys

from propellers.io.records import save_record
from propellers.series.sources import OwnSeries, read_with_layout

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

series = OwnSeries(read_with_layout(snakemake.input[0], snakemake.params.layout))
save_record(snakemake.output[0], series, f"rule {snakemake.rule}")
