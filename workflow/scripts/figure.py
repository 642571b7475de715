import pkgutil
import sys

from propellers.io.records import Missing, load_record
from propellers.paper.published import read_published
from propellers.report import style
from propellers.report.panels import draw_placeholder

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

record = load_record(snakemake.input.record)
with style.using(snakemake.params.style):
    if isinstance(record, Missing):
        draw_placeholder(snakemake.output, record.reason)
    else:
        draw = pkgutil.resolve_name(snakemake.params.function)
        paper = read_published(snakemake.input.published)
        draw(snakemake.output, record, paper, *map(load_record, snakemake.input.original))
