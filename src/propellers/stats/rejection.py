"""What lies behind a test's rejection of a walk."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # the paper's test must not wait for the compiler
    from propellers.stats.best.suspects import Suspect


@dataclass(frozen=True)
class Rejection:
    record_tag = "rejection"

    suspects: "tuple[Suspect, ...]"  # those of the best model
    best_terms: tuple[str, ...] | None  # None if the series is too short to choose a model
    # The test's own largest residuals, the largest first, and the lines in the bin of each.
    largest_residuals: tuple[float, ...]
    largest_lines: tuple[tuple[int, ...], ...]
