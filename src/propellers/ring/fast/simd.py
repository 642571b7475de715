"""Short vectors for numba, so that the hot loops use vector instructions by construction.

A vector takes + - * / with another or with a number, lane by lane, so one function serves for
one body and for eight. `>` and `<=` give an integer with one bit per lane. LLVM maps it all to
whatever the processor has. There is no physics in this file.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

DOUBLES = 8
FLOATS = 16


class Vector(types.Type):
    def __init__(self, dtype: Any, width: int) -> None:
        self.dtype, self.width = dtype, width
        super().__init__(f"Vector({dtype}, {width})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        element = manager.lookup(vector.dtype).get_value_type()
        super().__init__(manager, vector, ir.VectorType(element, vector.width))


def _address(context: Any, builder: Any, signature: Any, arguments: Any, width: int) -> Any:
    """A pointer to `width` elements from array[row, column], the first three arguments."""
    array_type = signature.args[0]
    array = context.make_array(array_type)(context, builder, arguments[0])
    index = [context.cast(builder, arguments[k], signature.args[k], types.intp) for k in (1, 2)]
    first = cgutils.get_item_pointer(context, builder, array_type, array, index, wraparound=False)
    element = context.get_value_type(array_type.dtype)
    return builder.bitcast(first, ir.VectorType(element, width).as_pointer())


def _convert(builder: Any, value: Any, target: Any) -> Any:
    if value.type == target:
        return value
    widen = isinstance(target.element, ir.DoubleType)
    return builder.fpext(value, target) if widen else builder.fptrunc(value, target)


def _loader(vector: Vector) -> Any:
    @intrinsic
    def load(_: Any, array: Any, row: Any, column: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            address = _address(context, builder, signature, arguments, vector.width)
            value = builder.load(address, align=4, typ=address.type.pointee)
            return _convert(builder, value, context.get_value_type(vector))

        return (vector(array, row, column), generate) if array.layout == "C" else None

    return load


load_doubles = _loader(Vector(types.float64, DOUBLES))
load_floats = _loader(Vector(types.float32, FLOATS))


@intrinsic
def store(_: Any, array: Any, row: Any, column: Any, vector: Any) -> Any:
    """Write a vector to array[row, column:], rounding it to the array's precision."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, signature, arguments, vector.width)
        builder.store(_convert(builder, arguments[3], address.type.pointee), address, align=4)

    return (types.void(array, row, column, vector), generate) if array.layout == "C" else None


def _spread(context: Any, builder: Any, value: Any, given: Any, wanted: Any) -> Any:
    """`value` as the type `wanted`: a number goes into every lane."""
    if isinstance(given, Vector):
        return value
    if not isinstance(wanted, Vector):
        return context.cast(builder, value, given, wanted)
    empty = ir.Constant(context.get_value_type(wanted), ir.Undefined)
    number = context.cast(builder, value, given, wanted.dtype)
    first = builder.insert_element(empty, number, ir.IntType(32)(0))
    everywhere = ir.Constant(ir.VectorType(ir.IntType(32), wanted.width), None)
    return builder.shuffle_vector(first, empty, everywhere)


def _lanewise(emit: Callable[..., Any], result: Callable[[Any], Any] = lambda same: same) -> Any:
    """An operation on two vectors or numbers. `emit(builder, a, b)` writes its instructions."""

    @intrinsic
    def operation(_: Any, a: Any, b: Any) -> Any:
        common = next((each for each in (a, b) if isinstance(each, Vector)), types.float64)

        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            operands = zip(arguments, signature.args, strict=True)
            return emit(builder, *(_spread(context, builder, *each, common) for each in operands))

        return result(common)(a, b), generate

    return operation


def _define_operator(symbol: Any, operation: Any) -> None:
    @overload(symbol, jit_options={"forceinline": True, "_nrt": False})
    def define(a, b):  # type: ignore[no-untyped-def]
        if isinstance(a, Vector) or isinstance(b, Vector):
            return lambda a, b: operation(a, b)
        return None


def _add(builder: Any, a: Any, b: Any) -> Any:
    return builder.add(a, b) if isinstance(a.type.element, ir.IntType) else builder.fadd(a, b)


def _comparison(relation: str) -> Any:
    def emit(builder: Any, a: Any, b: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered(relation, a, b), ir.IntType(a.type.count))
        return builder.zext(bits, ir.IntType(64))

    return _lanewise(emit, lambda _: types.int64)


_define_operator(operator.add, _lanewise(_add))
_define_operator(operator.sub, _lanewise(ir.IRBuilder.fsub))
_define_operator(operator.mul, _lanewise(ir.IRBuilder.fmul))
_define_operator(operator.truediv, _lanewise(ir.IRBuilder.fdiv))
_define_operator(operator.gt, _comparison(">"))
_define_operator(operator.le, _comparison("<="))

# Where a is NaN, these give b.
larger = _lanewise(lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
smaller = _lanewise(lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))


def _llvm_function(name: str) -> Any:
    @intrinsic
    def function(_: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            is_vector = isinstance(value, Vector)
            suffix = f"v{value.width}f{value.dtype.bitwidth}" if is_vector else f"f{value.bitwidth}"
            kind = ir.FunctionType(arguments[0].type, [arguments[0].type])
            callee = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.{suffix}")
            return builder.call(callee, arguments)

        return value(value), generate

    return function


sqrt = _llvm_function("sqrt")
magnitude = _llvm_function("fabs")


@intrinsic
def whole(_: Any, vector: Any) -> Any:
    """Truncate each lane to a 64-bit integer."""
    integers = Vector(types.int64, vector.width)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.fptosi(arguments[0], context.get_value_type(integers))

    return integers(vector), generate


@intrinsic
def lane(_: Any, vector: Any, index: Any) -> Any:
    """One element of a vector."""
    return vector.dtype(vector, index), lambda _c, builder, _s, args: builder.extract_element(*args)


@intrinsic
def lowest_bit(_: Any, bits: Any) -> Any:
    """The index of the lowest set bit."""
    return bits(bits), lambda _c, builder, _s, args: builder.cttz(args[0], ir.IntType(1)(1))


@intrinsic
def prefetch(_: Any, array: Any, row: Any, column: Any) -> Any:
    """Ask for array[row, column] to be brought into the cache, without waiting for it."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = builder.bitcast(
            _address(context, builder, signature, arguments, 1), cgutils.voidptr_t
        )
        kind = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
        callee = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(callee, [address, *map(cgutils.int32_t, (0, 3, 1))])

    return types.void(array, row, column), generate
