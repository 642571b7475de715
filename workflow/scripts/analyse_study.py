import sys

from propellers.io.records import save_record
from propellers.paper.analysis.run_rows import study_rows
from propellers.paper.analysis.runs import load_run
from propellers.report.csv_files import write_csv
from propellers.studies.shared.study import analyse_study, study_without_runs

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

study = snakemake.params.study
members = [(label, baseline, load_run(**run)) for label, baseline, run in study["members"]]
if members:
    result = analyse_study(study["title"], study["analysis"], members, snakemake.params.settings)
else:
    result = study_without_runs(study["title"], study["analysis"], snakemake.wildcards.study)
save_record(snakemake.output[0], result, f"rule {snakemake.rule}")
write_csv(snakemake.output.csv, study_rows(members, snakemake.params.settings))
