from propellers.paper.propeller import draw_propeller
from propellers.report.placeholder import draw_placeholder
from propellers.ring.runfile import read_run

if snakemake.input.runs:
    draw_propeller(snakemake.output, read_run(snakemake.input.runs[0]))
else:
    draw_placeholder(snakemake.output, f"the table has no run {snakemake.params.run}")
