"""Drawing the article's own copies of the figures, and compiling it."""

import json
import pkgutil
import shutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import typst

from propellers.article.formatting import Values
from propellers.article.results import Results
from propellers.article.tables import collect_tables
from propellers.article.values import as_json
from propellers.io.atomic import write_atomically
from propellers.io.records import Missing
from propellers.paper.propeller import draw_propeller
from propellers.paper.runs import Run
from propellers.report import style
from propellers.studies.shared.study import draw_study

Drawing = Callable[[Sequence[str]], None]

DRAWN_STUDIES = ("original_choices", "wander", "long_lags", "wakes", "bleriot")


def figures_to_draw(
    results: Results, values: Values, figures: Mapping[str, Sequence[str]], standard: Run | None
) -> dict[str, Drawing]:
    """By the name of the rule that draws the same figure. One without data is left out.

    `figures` gives, for each of the paper's, its drawing function and the records that it takes.
    """
    drawings: dict[str, Drawing] = {}
    for rule, (function, first, *others) in figures.items():
        if not isinstance(results.records[first], Missing):
            arguments = results.records[first], results.paper, *map(results.records.get, others)
            drawings[rule] = partial(_call, pkgutil.resolve_name(function), arguments)
    if standard and standard.parameters.has_moonlet and standard.last_state:
        drawings["propeller"] = partial(_call, draw_propeller, (standard,))
    for name in DRAWN_STUDIES:
        if f"{name}.runs" in values:
            arguments = results.studies[name], results.paper
            drawings[f"study_{name}"] = partial(_call, draw_study, arguments)
    return drawings


def _call(draw: Callable[..., None], arguments: Iterable[object], paths: Sequence[str]) -> None:
    draw(paths, *arguments)


def compile_article(
    pdf: str | Path,
    texts: Iterable[str | Path],
    results: Results,
    values: Values,
    drawings: Mapping[str, Drawing],
) -> None:
    """`texts` are article.typ and the files that it includes."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        for text in texts:
            shutil.copyfile(text, folder / Path(text).name)
        with style.using("journal"):
            for rule, draw in drawings.items():
                draw([str(folder / f"{rule}.pdf")])
        # The text reads these as data, so nothing in them is ever taken for markup.
        (folder / "values.json").write_text(as_json(values), encoding="utf-8")
        parts = {"tables": collect_tables(results), "figures": list(drawings)}
        (folder / "parts.json").write_text(json.dumps(parts), encoding="utf-8")
        # With only the fonts that typst carries, the article looks the same on every machine.
        document = typst.compile(str(folder / "article.typ"), ignore_system_fonts=True)
    assert isinstance(document, bytes)
    write_atomically(pdf, document)
