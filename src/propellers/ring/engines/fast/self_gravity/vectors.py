"""The operations on vectors that only the self-gravity solver needs."""

from typing import Any

import numpy as np
from llvmlite import ir

from propellers.ring.compiled import inlined, intrinsic
from propellers.ring.engines.fast.simd import load_singles, store
from propellers.ring.physics.arithmetic import fma

LANES = 8  # of a vector from `load_singles`


@inlined
def add_product(array: np.ndarray, row: int, column: int, a: Any, b: Any) -> None:
    """Add a × b to the vector at array[row, column:]."""
    store(array, row, column, fma(a, b, load_singles(array, row, column)))


@intrinsic
def sum_of_lanes(_: Any, vector: Any) -> Any:
    """Add a vector's halves, then the halves of that, and so on."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        value = arguments[0]
        while (half := value.type.count // 2) >= 1:
            picks = ir.VectorType(ir.IntType(32), half)
            low = builder.shuffle_vector(value, value, picks(list(range(half))))
            high = builder.shuffle_vector(value, value, picks(list(range(half, 2 * half))))
            value = builder.fadd(low, high)
        return builder.extract_element(value, ir.IntType(32)(0))

    return vector.dtype(vector), generate
