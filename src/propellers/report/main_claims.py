"""Claims side by side under the two set-ups, and the table of the paper's main claims."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from propellers.report.documents import Table
from propellers.report.verdict import Claim, format_number, format_range

ORIGINAL_SUFFIX = "_original"
SETUP_NAMES = {"default": "Default model", "original": "2012 set-up", "changed": "Your physics"}
_FOOTNOTES = {
    "†": "rests on the synthetic epochs that stand in for Blériot's",
    "‡": "rests on a run that has a warning",
}


@dataclass(frozen=True)
class ClaimPair:
    """One claim under both set-ups. A side is None if nothing was measured under it.

    A claim that needs no simulation has only `default`, whose `setup` is then empty.
    """

    id: str
    default: Claim | None  # or under the user's own physics, if its `setup` is "changed"
    original: Claim | None

    @property
    def either(self) -> Claim:
        """For the wording and the paper's statement, which both sides share."""
        claim = self.default or self.original
        assert claim is not None
        return claim


def pair_up(claims: Iterable[Claim]) -> list[ClaimPair]:
    """Sort claims by the physics of their runs, since an id without the suffix may have either."""
    sides: dict[str, dict[bool, Claim]] = {}
    for claim in claims:
        found = sides.setdefault(claim.id.removesuffix(ORIGINAL_SUFFIX), {})
        is_original = claim.setup == "original"
        if is_original not in found or (claim.ours and not found[is_original].ours):
            found[is_original] = claim
    return [ClaimPair(name, found.get(False), found.get(True)) for name, found in sides.items()]


def main_claims(sections: Mapping[str, Sequence[Claim]]) -> list[ClaimPair]:
    """The main claims in order, from the sections that `score` returns."""
    return pair_up(claim for claims in sections.values() for claim in claims if claim.main)


def setup_headings(pairs: Iterable[ClaimPair]) -> tuple[str, str]:
    """What to call the `default` and the `original` side."""
    changed = any(pair.default and pair.default.setup == "changed" for pair in pairs)
    return SETUP_NAMES["changed" if changed else "default"], SETUP_NAMES["original"]


def tally(claims: Iterable[Claim | None]) -> str:
    """Such as "reproduced: 4; differs: 3"."""
    counts = Counter(claim.verdict for claim in claims if claim)
    return "; ".join(f"{verdict}: {count}" for verdict, count in counts.most_common())


def main_table(pairs: Sequence[ClaimPair]) -> Table:
    """Each claim, the paper's statement, and our value and verdict under each set-up."""
    first, second = setup_headings(pairs)
    rows = []
    for pair in pairs:
        claim = pair.either
        printed = format_number(claim.statement.printed if claim.statement else None, digits=4)
        original = _cells(pair.original) if claim.setup else ["no simulation needed", ""]
        rows.append([claim.with_unit, printed, *_cells(pair.default), *original])
    return Table(("Claim", "Paper", first, "Verdict", second, "Verdict"), rows)


def main_table_notes(pairs: Sequence[ClaimPair]) -> str:
    """What the brackets in `main_table` mean, and those of its footnotes that occur."""
    found = "".join(_footnotes(claim) for pair in pairs for claim in (pair.default, pair.original))
    used = [
        f"A value marked {mark} {meaning}." for mark, meaning in _FOOTNOTES.items() if mark in found
    ]
    return " ".join(["Brackets hold the 95% interval that the verdict rests on.", *used])


def _cells(claim: Claim | None) -> list[str]:
    if claim is None:
        return ["not measured", ""]
    if claim.ours is None:
        return ["", claim.verdict]
    text = format_number(claim.ours.value)
    if claim.ours.low < claim.ours.high:
        text += f" ({format_range(claim.ours.low, claim.ours.high)})"
    return [f"{text} {_footnotes(claim)}".strip(), claim.verdict]


def _footnotes(claim: Claim | None) -> str:
    if claim is None or claim.ours is None:
        return ""
    applies = {"†": "synthetic epochs" in claim.note, "‡": bool(claim.warnings)}
    return "".join(mark for mark in _FOOTNOTES if applies[mark])
