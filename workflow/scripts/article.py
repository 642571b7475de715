from propellers.article.build import compile_article, figures_to_draw
from propellers.article.results import Results
from propellers.article.values import as_json, as_tex, collect_values
from propellers.io.records import load_record
from propellers.paper.published import read_published
from propellers.paper.runs import load_runs
from propellers.report.documents import write_text

given, params = snakemake.input, snakemake.params
results = Results(
    preset=params.preset,
    records=dict(zip(params.records, map(load_record, given.records), strict=True)),
    studies=dict(zip(params.studies, map(load_record, given.studies), strict=True)),
    paper=read_published(given.published),
    reference_runs=params.reference_runs,
)
values = collect_values(results)
write_text(snakemake.output.json, as_json(values))
write_text(snakemake.output.tex, as_tex(values))
standard = next(iter(load_runs(params.standard_run)), None)
drawings = figures_to_draw(results, values, params.figures, standard)
compile_article(snakemake.output.pdf, given.texts, results, values, drawings)
