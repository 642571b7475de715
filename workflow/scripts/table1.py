import sys

from propellers.io.records import load_record
from propellers.paper.figures.run_pages import run_times_document, settings_document
from propellers.paper.figures.table1 import table_document, table_latex
from propellers.paper.published import read_published
from propellers.report.documents import as_html, as_markdown, write_text

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

kicks, output = load_record(snakemake.input.kicks), snakemake.output
rows = read_published(snakemake.input.published).rows
paper_counts = {run: row.particle_count for run, row in rows.items()}
table = table_document(kicks, paper_counts)
write_text(output.markdown, as_markdown(table))
write_text(output.html, as_html(table))
write_text(output.latex, table_latex(kicks, paper_counts))
write_text(output.run_times, as_html(run_times_document(kicks)))
write_text(output.settings, as_html(settings_document(snakemake.params.settings)))
