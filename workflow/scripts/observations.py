import sys

from propellers.io.records import save_record
from propellers.paper.analysis.observations import observe

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

path = snakemake.input[0] if snakemake.input else None
observations = observe(path, snakemake.params.settings, snakemake.params.seed)
save_record(snakemake.output[0], observations, f"rule {snakemake.rule}")
