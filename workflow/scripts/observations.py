from propellers.io.records import save_record
from propellers.paper.analysis.observations import observe

path = snakemake.input[0] if snakemake.input else None
observations = observe(path, snakemake.params.settings, snakemake.params.seed)
save_record(snakemake.output[0], observations, f"rule {snakemake.rule}")
