"""What each analysis and figure was made from, by content and never by date.

The ledger lies among the results, so it goes wherever they are copied.
"""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, is_dataclass
from pathlib import Path
from typing import Any

from propellers.io.atomic import write_atomically

LEDGER_FILE = ".made_from.json"


@dataclass(frozen=True)
class Step:
    """One job of a cheap rule."""

    outputs: Sequence[str]
    inputs: Sequence[str]
    settings: Any  # whatever else decides the outputs, the hash of the code included


class Ledger:
    def __init__(self, results: Path) -> None:
        self._results = results
        self._entries = self._read()
        self._checksums: dict[str, str] = {}

    def is_current(self, step: Step) -> bool:
        digest = self._digest(step)
        return self._entries.get(step.outputs[0]) == digest

    def forget(self, steps: Iterable[Step]) -> None:
        """Call it before the steps start, so that one that is cut short is never current."""
        self._write({step.outputs[0]: None for step in steps})

    def record(self, steps: Iterable[Step]) -> None:
        # A data file keeps its first checksum: it may have been replaced since it was read.
        self._checksums = {
            name: checksum
            for name, checksum in self._checksums.items()
            if not Path(name).is_relative_to(self._results)
        }
        with suppress(OSError):  # on a full disk: the steps then just run again
            self._write({step.outputs[0]: self._digest(step) for step in steps})

    def _digest(self, step: Step) -> str:
        # A damaged analysis file is made again. A table that the user has edited is left alone.
        files = [*step.inputs, *(name for name in step.outputs if name.endswith(".h5"))]
        described = [step.settings, [self._checksum(name) for name in files]]
        return hashlib.sha256(json.dumps(described, default=_plain).encode()).hexdigest()[:32]

    def _checksum(self, name: str) -> str:
        if name not in self._checksums:
            try:
                with open(name, "rb") as file:
                    self._checksums[name] = hashlib.file_digest(file, "sha256").hexdigest()
            except OSError:
                self._checksums[name] = "unreadable"
        return self._checksums[name]

    def _read(self) -> dict[str, str]:
        try:
            return dict(json.loads((self._results / LEDGER_FILE).read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}

    def _write(self, changes: Mapping[str, str | None]) -> None:
        if changes:
            merged = self._read() | dict(changes)  # another job may have added its own
            self._entries = {name: digest for name, digest in merged.items() if digest}
            text = json.dumps(self._entries, indent=1, sort_keys=True)
            write_atomically(self._results / LEDGER_FILE, text.encode())


def _plain(value: Any) -> Any:
    if is_dataclass(value) and not isinstance(value, type):
        return asdict(value)
    return sorted(value) if isinstance(value, set | frozenset) else repr(value)
