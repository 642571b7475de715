"""How the kernels are compiled, and where the machine code is kept."""

import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numba.extending

from propellers.ring.fingerprint import code_fingerprint

# No fastmath: every operation rounds as IEEE 754 says, in vector and scalar code alike.
# No reference counting (_nrt): it costs more than the physics, so kernels allocate nothing.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "nogil": True}

# Untyped, because an intrinsic is called without the first argument that it is written with.
intrinsic: Any = numba.extending.intrinsic


@cache
def _cache_folder() -> str:
    """One folder per version of the code: numba alone misses edits to a function's callees."""
    candidates = [
        os.environ.get("NUMBA_CACHE_DIR"),
        Path(__file__).parent / "__pycache__",
        Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "propellers",
    ]
    for base in filter(None, candidates):
        folder = Path(base) / f"kernels-{code_fingerprint()}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return str(folder)
    return tempfile.mkdtemp(prefix="propellers-kernels-")


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and keep the result on disk."""
    usual_folder = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    numba.config.CACHE_DIR = _cache_folder()  # type: ignore[attr-defined]
    try:
        return numba.jit(cache=True, **_OPTIONS)(function)  # type: ignore[call-overload]
    finally:
        numba.config.CACHE_DIR = usual_folder  # type: ignore[attr-defined]


def inlined(function: Callable[..., Any]) -> Any:
    """Compile a function into each kernel that calls it, so that a call costs nothing."""
    return numba.jit(forceinline=True, no_cfunc_wrapper=True, **_OPTIONS)(function)  # type: ignore[call-overload]


def array_view(function: Callable[..., Any]) -> Any:
    """Like `inlined`, for a function that returns part of an array, which only this form may."""
    return numba.jit(inline="always", **_OPTIONS)(function)  # type: ignore[call-overload]
