"""The kinds of study: one module here for each value of a study's `analysis` key.

To add a kind, add a module that defines the four names of `StudyKind`. No other file changes.
A kind that can do without a moonlet's kicks also sets `NEEDS_KICKS = False`, and one whose
figure is not of the usual height sets `HEIGHT`, in inches.
"""

import importlib
import pkgutil
from collections.abc import Iterator, Mapping
from typing import Any, Protocol, cast

# These have rows in the scorecard: their `CLAIMS` and `findings(found, paper)` go to `join_claims`.
SCORED_KINDS = ("wakes", "wander", "bleriot")


class StudyKind(Protocol):
    """What the module of a kind defines."""

    CAPTION: str  # of its figure in the report, as plain text

    def analyse(self, ensembles: Any, settings: Mapping[str, Any]) -> Any:
        """From the study's ensembles and the config's `analysis` to a record, or to Missing."""

    def describe(self, found: Any, paper: Any) -> tuple[str, Any]:
        """From that record and the paper's printed values to a sentence and a Table."""

    def draw(self, canvas: Any, found: Any, paper: Any) -> None:
        """Draw that record on an empty Matplotlib figure."""


class _Kinds(Mapping[str, StudyKind]):
    # A module is imported only when it is looked up, so checking a config stays quick.
    def __init__(self) -> None:
        modules = pkgutil.iter_modules(__path__)
        self._names = [each.name for each in modules if not each.ispkg and each.name[0] != "_"]

    def __getitem__(self, name: str) -> StudyKind:
        if name not in self._names:
            raise KeyError(name)
        return cast(StudyKind, importlib.import_module(f"{__name__}.{name}"))

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def kinds() -> Mapping[str, StudyKind]:
    """Every kind's module, by name.

    >>> "seeds" in kinds()
    True
    """
    return _Kinds()
