"""Everything that the article reports, read from a preset's analysis files."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from propellers.io.records import Missing
from propellers.paper.published import Published
from propellers.paper.scorecard import score
from propellers.report.scorecard import Sections
from propellers.report.verdict import Claim
from propellers.studies.shared.claims import study_claims
from propellers.studies.shared.study import StudyResult


@dataclass(frozen=True)
class Results:
    preset: str
    records: Mapping[str, Any]  # by the name of the analysis file
    studies: Mapping[str, StudyResult]  # by name, whether or not their runs were at hand
    paper: Published
    reference_runs: Iterable[int]

    @cached_property
    def sections(self) -> Sections:
        from_studies = study_claims(self.records["original"], self.studies.values(), self.paper)
        return score(self.records, self.paper, self.reference_runs, from_studies)

    @property
    def claims(self) -> list[Claim]:
        return [claim for claims in self.sections.values() for claim in claims]

    def found(self, study: str, kind: type) -> Any:
        """What a study found; None if it is absent, lacks its runs, or is now of another kind."""
        found = self.studies[study].found if study in self.studies else Missing("")
        return found if isinstance(found, kind) else None
