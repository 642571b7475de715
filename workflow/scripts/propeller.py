import sys

from propellers.paper.analysis.runs import load_run
from propellers.paper.figures.propeller import draw_propeller
from propellers.report import style
from propellers.report.panels import draw_placeholder

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

with style.using(snakemake.params.style):
    if snakemake.input.runs:
        draw_propeller(snakemake.output, load_run(**snakemake.params.runs[0]))
    else:
        draw_placeholder(snakemake.output, f"the table has no run {snakemake.params.run}")
