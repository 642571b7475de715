"""A hash of the code that decides a run's result, so that no stale result passes as current."""

import hashlib
from functools import cache
from pathlib import Path

_RING = Path(__file__).parent
# These check, estimate or store: editing them cannot change a track.
_NOT_PHYSICS = {"checkpoint.py", "cost.py", "fingerprint.py", "limits.py", "runfile.py"}


@cache
def code_fingerprint() -> str:
    """Depends on the files' contents alone, not on their place or dates."""
    sources = [path for path in sorted(_RING.rglob("*.py")) if path.name not in _NOT_PHYSICS]
    digest = hashlib.sha256()
    for path in [_RING.parent / "constants.py", *sources]:
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]
