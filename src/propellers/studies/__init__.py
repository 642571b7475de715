"""The kinds of study: one module here for each value of a study's `analysis` key.

To add a kind, add a module that defines these four names. No other file changes.

CAPTION                       of its figure in the report, as plain text
analyse(ensembles, settings)  from the study's ensembles and the config's `analysis` to a record,
                              or to Missing
describe(found, paper)        from that record and the paper's printed values to a sentence and
                              a Table
draw(canvas, found, paper)    draws that record on an empty Matplotlib figure

A kind that can do without a moonlet's kicks also sets `NEEDS_KICKS = False`, and one whose figure
is not of the usual height sets `HEIGHT`, in inches. One that the article reports defines
`article_values(found, paper)`.
"""

import importlib
import pkgutil
from types import ModuleType

# These have rows in the scorecard: their `CLAIMS` and `findings(found, paper)` go to `join_claims`.
SCORED_KINDS = ("wakes", "wander", "bleriot")


def kind_names() -> list[str]:
    """Without importing them, so that checking a config stays quick."""
    modules = pkgutil.iter_modules(__path__)
    return [each.name for each in modules if not each.ispkg and each.name[0] != "_"]


def load_kind(name: str) -> ModuleType:
    return importlib.import_module(f"{__name__}.{name}")
