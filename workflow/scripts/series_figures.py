import sys

from propellers.io.records import Missing, load_record
from propellers.paper.analysis.series_fits import summary_document
from propellers.report import style
from propellers.report.documents import as_html, as_markdown, write_text
from propellers.report.panels import draw_placeholder
from propellers.report.series_plots import plot_fit, plot_test

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

found, output = load_record(snakemake.input[0]), snakemake.output
test_paths, fit_paths = [output.test_pdf, output.test_png], [output.fit_pdf, output.fit_png]
with style.using(snakemake.params.style):
    if isinstance(found, Missing):
        draw_placeholder(test_paths + fit_paths, found.reason)
    else:
        plot_test(test_paths, found.series, found.test)
        plot_fit(fit_paths, found.series, found.fit, found.history, found.forecast)
summary = summary_document(snakemake.wildcards.name, found)
write_text(output.markdown, as_markdown(summary))
write_text(output.html, as_html(summary))
