from propellers.analysis import tables
from propellers.io.records import load_record
from propellers.report.documents import as_html, as_markdown, write_text
from propellers.scorecard.published import read_published

kicks, output = load_record(snakemake.input.kicks), snakemake.output
rows = read_published(snakemake.input.published).rows
paper_counts = {run: row.particle_count for run, row in rows.items()}
table = tables.table_document(kicks, paper_counts)
write_text(output.markdown, as_markdown(table))
write_text(output.html, as_html(table))
write_text(output.latex, tables.table_latex(kicks, paper_counts))
write_text(output.run_times, as_html(tables.run_times_document(kicks)))
write_text(output.settings, as_html(tables.settings_document(snakemake.params.settings)))
