"""How the kernels are compiled. `propellers.ring.kernel_cache` keeps their machine code."""

from collections.abc import Callable
from typing import Any

import numba
import numba.extending

from propellers.ring.kernel_cache import cached

# No fastmath: every operation rounds as IEEE 754 says, in vector and scalar code alike.
# Write no cube as `x**3`: numba shares that routine with any fastmath code in the same process.
# No reference counting (_nrt): it costs more than the physics, so kernels allocate nothing.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "nogil": True}
_NO_ENTRY = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}

# Untyped, because an intrinsic is called without the first argument that it is written with.
intrinsic: Any = numba.extending.intrinsic


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and keep the result on disk."""
    return cached(numba.jit(**_OPTIONS)(function))  # type: ignore[call-overload]


def allocating_kernel(function: Callable[..., Any]) -> Any:
    """Like `kernel`, for a function that makes arrays or returns one."""
    return cached(numba.jit(**{**_OPTIONS, "_nrt": True})(function))  # type: ignore[call-overload]


def inlined(function: Callable[..., Any]) -> Any:
    """Compile a function into each kernel that calls it, so that a call costs nothing."""
    return numba.jit(forceinline=True, no_cfunc_wrapper=True, **_OPTIONS)(function)  # type: ignore[call-overload]


def array_view(function: Callable[..., Any]) -> Any:
    """Like `inlined`, for a function that returns part of an array, which only this form may."""
    return numba.jit(inline="always", **_OPTIONS)(function)  # type: ignore[call-overload]


def subkernel(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call. Leaving out its Python entry saves much time."""
    return numba.jit(forceinline=False, **_NO_ENTRY, **_OPTIONS)(function)  # type: ignore[call-overload]


def inlined_subkernel(function: Callable[..., Any]) -> Any:
    """Like `inlined`, for a function that Python never calls."""
    return numba.jit(forceinline=True, **_NO_ENTRY, **_OPTIONS)(function)  # type: ignore[call-overload]
