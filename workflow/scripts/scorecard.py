from propellers.io.records import load_record
from propellers.report.documents import as_html, as_markdown, write_text
from propellers.scorecard import card
from propellers.scorecard.published import read_published

files = dict(snakemake.input.items())
paper = read_published(files.pop("published"))
records = {name: load_record(path) for name, path in files.items()}
sections = card.score(records, paper, snakemake.params.reference_runs)
document = card.as_document(sections, records)
write_text(snakemake.output.json, card.as_json(sections))
write_text(snakemake.output.markdown, as_markdown(document))
write_text(snakemake.output.html, as_html(document))
