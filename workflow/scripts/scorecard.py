import sys

from propellers.io.records import load_record
from propellers.paper.claims.scorecard import caveats, score
from propellers.paper.published import read_published
from propellers.report.documents import as_html, as_markdown, write_text
from propellers.report.scorecard import as_document, as_json
from propellers.studies.shared.claims import study_claims

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

names = ("observations", "experiments", "kicks", "engines", "long_run", "long_run_fit")
paper = read_published(snakemake.input.published)
records = {name: load_record(snakemake.input[name]) for name in names}
original, studies = load_record(snakemake.input.original), map(load_record, snakemake.input.studies)
from_studies = study_claims(original, studies, paper)
sections = score(records, paper, snakemake.params.reference_runs, from_studies)
document = as_document(sections, caveats(records))
write_text(snakemake.output.json, as_json(sections))
write_text(snakemake.output.markdown, as_markdown(document))
write_text(snakemake.output.html, as_html(document))
