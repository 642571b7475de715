"""Why a simulation failed, and whether trying again can help."""

from pathlib import Path


def lasting_cause(log: Path, since: float = 0.0) -> str:
    """The error with which a run stopped itself, as it would again. `since` is a Unix time.

    Empty if it was stopped from outside, by a time limit or a dying node: a retry then resumes it.
    """
    try:
        if log.stat().st_mtime < since:
            return ""
        text = log.read_text(errors="replace").strip()
    except OSError:
        return ""
    last_line = text.rpartition("\n")[2]
    if last_line.startswith("error:"):
        return last_line
    if "Traceback (most recent call last)" in text and not last_line.startswith("Keyboard"):
        return f"error: {last_line} (see {log})"
    return ""
