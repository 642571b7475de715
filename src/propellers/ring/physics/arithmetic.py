"""Arithmetic for compiled code that works alike on numbers and on an engine's short vectors.

One function then serves for one body and for eight, and rounds the same way in both.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from propellers.ring.compiled import inlined, intrinsic
from propellers.ring.state import X, Y, Z

Triple = tuple[Any, Any, Any]


def _is_vector(kind: Any) -> bool:
    return hasattr(kind, "width")


def _spread(context: Any, builder: Any, value: Any, given: Any, wanted: Any) -> Any:
    """`value` as the type `wanted`: a number goes into every lane."""
    if _is_vector(given):
        return value
    if not _is_vector(wanted):
        return context.cast(builder, value, given, wanted)
    empty = ir.Constant(context.get_value_type(wanted), ir.Undefined)
    number = context.cast(builder, value, given, wanted.dtype)
    first = builder.insert_element(empty, number, ir.IntType(32)(0))
    everywhere = ir.Constant(ir.VectorType(ir.IntType(32), wanted.width), None)
    return builder.shuffle_vector(first, empty, everywhere)


def _common_type(*operands: Any) -> Any:
    return next((each for each in operands if _is_vector(each)), types.float64)


def _operands(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    common = _common_type(*signature.args)
    typed = zip(arguments, signature.args, strict=True)
    return [_spread(context, builder, value, given, common) for value, given in typed]


def lanewise(emit: Callable[..., Any], result: Any = None) -> Any:
    """An operation on two vectors or numbers. `emit(builder, a, b)` writes its instructions."""

    @intrinsic
    def operation(_: Any, a: Any, b: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return emit(builder, *_operands(context, builder, signature, arguments))

        return (result or _common_type(a, b))(a, b), generate

    return operation


# Where a is NaN, these give b.
larger = lanewise(lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
smaller = lanewise(lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))


def _call_llvm(builder: Any, name: str, arguments: list[Any]) -> Any:
    kind = arguments[0].type
    is_vector = isinstance(kind, ir.VectorType)
    suffix = f"v{kind.count}{kind.element.intrinsic_name}" if is_vector else kind.intrinsic_name
    signature = ir.FunctionType(kind, [kind] * len(arguments))
    callee = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.{suffix}")
    return builder.call(callee, arguments)


@intrinsic
def sqrt(_: Any, value: Any) -> Any:
    return value(value), lambda _c, builder, _s, args: _call_llvm(builder, "sqrt", args)


@intrinsic
def magnitude(_: Any, value: Any) -> Any:
    return value(value), lambda _c, builder, _s, args: _call_llvm(builder, "fabs", args)


@intrinsic
def fma(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a * b + c in one instruction, with one rounding."""
    common = _common_type(a, b, c)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _call_llvm(builder, "fma", _operands(context, builder, signature, arguments))

    return common(a, b, c), generate


@inlined
def dot(a: Triple, b: Triple) -> Any:
    return fma(a[X], b[X], fma(a[Y], b[Y], a[Z] * b[Z]))


@inlined
def add_scaled(start: Triple, amount: Any, direction: Triple) -> Triple:
    return (
        fma(amount, direction[X], start[X]),
        fma(amount, direction[Y], start[Y]),
        fma(amount, direction[Z], start[Z]),
    )


@inlined
def difference(a: Any, b: Any) -> Triple:
    """a - b, in their first three components."""
    return a[X] - b[X], a[Y] - b[Y], a[Z] - b[Z]
