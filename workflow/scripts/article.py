import sys

from propellers.io.records import load_record
from propellers.paper.analysis.runs import load_runs
from propellers.paper.article.build import compile_article, paper_parts
from propellers.paper.article.values import as_json, as_tex
from propellers.paper.claims.scorecard import score
from propellers.paper.published import read_published
from propellers.report.documents import write_text
from propellers.studies.shared.article import add_studies
from propellers.studies.shared.claims import study_claims

sys.stderr = open(snakemake.log[0], "w", encoding="utf-8")

given, params = snakemake.input, snakemake.params
records = dict(zip(params.records, map(load_record, given.records), strict=True))
studies = dict(zip(params.studies, map(load_record, given.studies), strict=True))
paper = read_published(given.published)
standard = next(iter(load_runs(params.standard_run)), None)

from_studies = study_claims(records["original"], studies.values(), paper)
sections = score(records, paper, params.reference_runs, from_studies)
parts = paper_parts(params.preset, records, sections, paper, params.figures, standard)
add_studies(parts, studies, paper)
write_text(snakemake.output.json, as_json(parts.values))
write_text(snakemake.output.tex, as_tex(parts.values))
compile_article(snakemake.output.pdf, given.texts, parts)
