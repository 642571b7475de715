"""Whether this process is compiling a kernel, for those who show progress. It loads no numba."""

from collections.abc import Iterator
from contextlib import contextmanager

_depth = 0  # a kernel that calls another compiles that one too


def is_compiling() -> bool:
    """True also while the process waits for another to compile a kernel that it needs."""
    return _depth > 0


@contextmanager
def compiling() -> Iterator[None]:
    global _depth
    _depth += 1
    try:
        yield
    finally:
        _depth -= 1
