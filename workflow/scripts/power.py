import sys

from propellers.io.records import load_record, save_record
from propellers.paper.analysis.power import measure_power

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

power = measure_power(load_record(snakemake.input.observations), snakemake.params.settings)
save_record(snakemake.output[0], power, f"rule {snakemake.rule}")
