import sys

from propellers.io.records import load_record
from propellers.paper.published import read_published
from propellers.report import style
from propellers.report.documents import as_html, as_markdown, write_text
from propellers.studies.shared.study import draw_study, study_document

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

study, paper = load_record(snakemake.input.record), read_published(snakemake.input.published)
with style.using(snakemake.params.style):
    draw_study([snakemake.output.pdf, snakemake.output.png], study, paper)
document = study_document(study, paper)
write_text(snakemake.output.markdown, as_markdown(document))
write_text(snakemake.output.html, as_html(document))
