from propellers.io.records import save_record
from propellers.studies.shared.study import analyse_study

result = analyse_study(**snakemake.params.study, settings=snakemake.params.settings)
save_record(snakemake.output[0], result, f"rule {snakemake.rule}")
