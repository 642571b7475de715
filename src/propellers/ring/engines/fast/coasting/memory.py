"""Large working arrays."""

import contextlib
import math
import mmap

import numpy as np


def reserve(shape: tuple[int, ...], dtype: type, huge_pages: bool = False) -> np.ndarray:
    """Zeros straight from the system: aligned for vectors, and taking memory only where used.

    Huge pages speed up random access to large arrays, but are taken 2 MB at a time.
    """
    n_bytes = math.prod(shape) * np.dtype(dtype).itemsize
    memory = mmap.mmap(-1, n_bytes, flags=mmap.MAP_PRIVATE)
    if huge_pages:
        with contextlib.suppress(AttributeError, OSError):  # not every system has them
            memory.madvise(mmap.MADV_HUGEPAGE)
    return np.frombuffer(memory, dtype).reshape(shape)
