"""Sixteen numbers that kernels add, multiply and compare as one, in the vector registers.

Numba vectorises only a plain innermost loop, which must keep its sums in memory. `Lanes` keep them
in registers. They take the arithmetic operators, `abs`, `min`, `max`, `np.sqrt` and `np.rint`, with
each other or with numbers, and `where` chooses between them, so one inlined formula serves both.
LLVM splits them to suit the processor.
"""

import operator
from collections.abc import Callable
from math import prod
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from simulator.compiled import LICENCES

WIDTH = 16
Lanes: TypeAlias = Any  # they exist only inside kernels

_INDICES = ir.VectorType(ir.IntType(32), WIDTH)
_FLAGS = sorted(LICENCES)


def padded(count: int) -> int:
    """The count, rounded up to whole lanes."""
    return -(-count // WIDTH) * WIDTH


def aligned(shape: tuple[int, ...], dtype: type) -> np.ndarray:
    """An empty array that starts on a cache line, so that whole lanes do not straddle two."""
    size = prod(shape) * np.dtype(dtype).itemsize
    memory = np.empty(size + 64, np.uint8)
    return np.ndarray(shape, dtype, memory, -memory.__array_interface__["data"][0] % 64)


class _Type(types.Type):
    def __init__(self, dtype: types.Float | types.Boolean) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


@register_model(_Type)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Type) -> None:
        element = manager.lookup(kind.dtype).get_value_type()
        super().__init__(manager, kind, ir.VectorType(element, WIDTH))


def _shuffle(builder: Any, a: Any, b: Any, places: Any) -> Any:
    return builder.shuffle_vector(a, b, _INDICES(list(places)))


def _spread(builder: Any, value: Any) -> Any:
    empty = ir.VectorType(value.type, WIDTH)(ir.Undefined)
    return _shuffle(
        builder, builder.insert_element(empty, value, ir.IntType(32)(0)), empty, [0] * WIDTH
    )


def _call(builder: Any, name: str, vector: Any, returned: Any, *values: Any) -> Any:
    """One of LLVM's own functions, whose name holds the type of its vector."""
    name = "llvm." + name.format(f"v{WIDTH}{vector.element.intrinsic_name}")
    signature = ir.FunctionType(returned, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), values)


def _define(function: Callable, emit: Callable, *forms: tuple) -> None:
    """Let a function take lanes. A number among its operands is spread over all of them."""

    def result(*kinds: Any) -> Any:
        own = {kind for kind in kinds if not isinstance(kind, types.Integer | types.Float)}
        return kind if len(own) == 1 and isinstance(kind := own.pop(), _Type) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = signature.return_type
        operands = [
            value
            if own == kind
            else _spread(builder, context.cast(builder, value, own, kind.dtype))
            for value, own in zip(values, signature.args, strict=True)
        ]
        return emit(builder, *operands)

    typer = (lambda a: result(a)) if len(forms[0]) == 1 else (lambda a, b: result(a, b))
    type_callable(function)(lambda _: typer)
    for form in forms:
        lower_builtin(function, *form)(lower)


def _arithmetic(name: str) -> Callable:
    return lambda builder, *operands: getattr(builder, name)(*operands, flags=_FLAGS)


def _choice(relation: str) -> Callable:
    """As Python's: the first operand unless the second beats it, so a NaN there is kept."""
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(relation, b, a), b, a)


def _function(name: str) -> Callable:
    return lambda builder, a: _call(builder, name + ".{}", a.type, a.type, a)


_PAIRS = (_Type, _Type), (_Type, types.Number), (types.Number, _Type)
for _name, _code in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    for _in_place in ("", "i"):
        _define(getattr(operator, _in_place + _name), _arithmetic(_code), *_PAIRS)
_define(min, _choice("<"), *_PAIRS)
_define(max, _choice(">"), *_PAIRS)
_define(operator.neg, _arithmetic("fneg"), (_Type,))
_define(abs, _function("fabs"), (_Type,))
_define(np.sqrt, _function("sqrt"), (_Type,))
_define(np.rint, _function("rint"), (_Type,))


def _define_comparison(function: Callable, relation: str) -> None:
    """Of lanes with a number. It gives lanes of flags, for `where` and for & and |."""

    def typer(a: Any, b: Any) -> Any:
        return _MARKS if isinstance(a, _Type) and isinstance(b, types.Float) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        number = context.cast(builder, values[1], signature.args[1], signature.args[0].dtype)
        return builder.fcmp_ordered(relation, values[0], _spread(builder, number))

    type_callable(function)(lambda _: typer)
    lower_builtin(function, _Type, types.Float)(lower)


_MARKS = _Type(types.boolean)
for _name, _code in {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}.items():
    _define_comparison(getattr(operator, _name), _code)
_define(operator.and_, lambda builder, a, b: builder.and_(a, b), (_Type, _Type))
_define(operator.or_, lambda builder, a, b: builder.or_(a, b), (_Type, _Type))


@intrinsic
def where(context: Any, holds: Any, one: Any, other: Any) -> Any:
    """`one if holds else other`, for numbers or lane by lane."""
    kind = context.unify_types(*(getattr(each, "dtype", each) for each in (one, other)))
    found = _Type(kind) if holds == _MARKS else kind

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def fitted(value: Any, own: Any) -> Any:
            if own == found:
                return value
            number = context.cast(builder, value, own, kind)
            return number if found == kind else _spread(builder, number)

        return builder.select(values[0], fitted(values[1], one), fitted(values[2], other))

    return found(holds, one, other), emit


def _is_row(array: Any, index: Any) -> bool:
    return array.layout == "C" and len(index) == array.ndim


def _locate(context: Any, builder: Any, signature: Any, values: Any) -> tuple[Any, Any]:
    """The address of the lanes that start at an index, and how many numbers are left in the row."""
    kind, array = (
        signature.args[0],
        context.make_array(signature.args[0])(context, builder, values[0]),
    )
    parts = zip(cgutils.unpack_tuple(builder, values[1]), signature.args[1], strict=True)
    index = [context.cast(builder, value, own, types.intp) for value, own in parts]
    address = cgutils.get_item_pointer(context, builder, kind, array, index)
    left = builder.sub(builder.extract_value(array.shape, kind.ndim - 1), index[-1])
    return builder.bitcast(address, context.get_value_type(_Type(kind.dtype)).as_pointer()), left


def _mask(builder: Any, left: Any) -> Any:
    left = _spread(builder, builder.trunc(left, ir.IntType(32)))
    return builder.icmp_signed("<", _INDICES(list(range(WIDTH))), left)


def _load_part(builder: Any, vector: Any, address: Any, count: Any) -> Any:
    operands = address, ir.IntType(32)(4), _mask(builder, count), vector(None)
    return _call(builder, "masked.load.{}.p0", vector, vector, *operands)


def _store_part(builder: Any, value: Any, address: Any, count: Any) -> None:
    operands = value, address, ir.IntType(32)(4), _mask(builder, count)
    _call(builder, "masked.store.{}.p0", value.type, ir.VoidType(), *operands)


@intrinsic
def load_whole(_: Any, array: Any, index: Any) -> Any:
    """array[..., n : n + WIDTH] for an index (..., n), where the row is known to be that long."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_locate(context, builder, signature, values)[0], align=4)

    return (_Type(array.dtype)(array, index), emit) if _is_row(array, index) else None


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """As `load_whole`, with zeros beyond the end of the row."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address, left = _locate(context, builder, signature, values)
        vector = context.get_value_type(signature.return_type)
        found = cgutils.alloca_once(builder, vector)
        whole = builder.icmp_signed(">=", left, left.type(WIDTH))
        with builder.if_else(whole, likely=True) as (inside, at_the_end):
            with inside:
                builder.store(builder.load(address, align=4), found)
            with at_the_end:
                builder.store(_load_part(builder, vector, address, left), found)
        return builder.load(found)

    return (_Type(array.dtype)(array, index), emit) if _is_row(array, index) else None


@intrinsic
def store(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    """Write where `load` reads, as far as the row goes, in the array's precision."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address, left = _locate(context, builder, signature, values)
        value, vector = values[2], context.get_value_type(_Type(array.dtype))
        if lanes.dtype != array.dtype:
            value = (builder.fpext if lanes.dtype < array.dtype else builder.fptrunc)(value, vector)
        whole = builder.icmp_signed(">=", left, left.type(WIDTH))
        with builder.if_else(whole, likely=True) as (inside, at_the_end):
            with inside:
                builder.store(value, address, align=4)
            with at_the_end:
                _store_part(builder, value, address, left)
        return context.get_dummy_value()

    return (types.none(array, index, lanes), emit) if _is_row(array, index) else None


@intrinsic
def store_whole(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    """Write where `load_whole` reads."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _locate(context, builder, signature, values)[0], align=4)
        return context.get_dummy_value()

    fits = _is_row(array, index) and lanes.dtype == array.dtype
    return (types.none(array, index, lanes), emit) if fits else None


def in_lanes(values: np.ndarray) -> np.ndarray:
    """A copy with zeros at the end of each row, up to whole lanes."""
    found = aligned((*values.shape[:-1], padded(values.shape[-1])), values.dtype.type)
    found[..., values.shape[-1] :], found[..., : values.shape[-1]] = 0, values
    return found


@intrinsic
def spread(_: Any, number: Any) -> Any:
    """The same floating-point number in every lane."""
    return _Type(number)(number), lambda _, builder, __, values: _spread(builder, values[0])


@intrinsic
def narrowed(_: Any, lanes: Any) -> Any:
    """From double to single precision."""
    vector = ir.VectorType(ir.FloatType(), WIDTH)
    return _Type(types.float32)(lanes), lambda _, builder, __, v: builder.fptrunc(v[0], vector)


@intrinsic
def widened(_: Any, lanes: Any) -> Any:
    """From single to double precision."""
    vector = ir.VectorType(ir.DoubleType(), WIDTH)
    return _Type(types.float64)(lanes), lambda _, builder, __, v: builder.fpext(v[0], vector)


def _reduction(combine: Callable) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        (value,), half = values, WIDTH // 2
        while half:
            turned = _shuffle(builder, value, value, (i ^ half for i in range(WIDTH)))
            value, half = combine(builder, value, turned), half // 2
        return builder.extract_element(value, ir.IntType(32)(0))

    return emit


@intrinsic
def total(_: Any, lanes: Any) -> Any:
    """The sum over the lanes."""
    return lanes.dtype(lanes), _reduction(lambda builder, a, b: builder.fadd(a, b))


@intrinsic
def highest(_: Any, lanes: Any) -> Any:
    return lanes.dtype(lanes), _reduction(_choice(">"))


def _square(context: Any, builder: Any, signature: Any, values: Any) -> tuple[list, Any, list]:
    """Of the square at an index: its rows' addresses, whether it is whole, and how many numbers each
    row holds."""
    array = context.make_array(signature.args[0])(context, builder, values[0])
    first, left = _locate(context, builder, signature, values)
    top = builder.extract_value(values[1], 0)
    top = context.cast(builder, top, signature.args[1][0], types.intp)
    below = builder.sub(builder.extract_value(array.shape, 0), top)
    stride, counts = builder.extract_value(array.strides, 0), map(left.type, range(WIDTH))
    places, lengths = [], []
    for i in counts:
        places.append(cgutils.pointer_add(builder, first, builder.mul(stride, i)))
        lengths.append(builder.select(builder.icmp_signed("<", i, below), left, left.type(0)))
    whole = (builder.icmp_signed(">=", each, each.type(WIDTH)) for each in (left, below))
    return places, builder.and_(*whole), lengths


@intrinsic
def transpose(_: Any, source: Any, start: Any, target: Any, place: Any) -> Any:
    """Copy the square that starts at an index, with the first and the last axis exchanged. As with
    `load` and `store`, what lies beyond the source is zero, and the target is not overrun."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        read, written = (
            _square(context, builder, types.none(*signature.args[i : i + 2]), values[i : i + 2])
            for i in (0, 2)
        )
        vector = context.get_value_type(_Type(source.dtype))
        with builder.if_else(builder.and_(read[1], written[1]), likely=True) as (whole, ragged):
            with whole:
                rows = _exchanged(builder, [builder.load(each, align=4) for each in read[0]])
                for row, address in zip(rows, written[0], strict=True):
                    builder.store(row, address, align=4)
            with ragged:
                rows = [_load_part(builder, vector, *each) for each in zip(*read[::2], strict=True)]
                for each in zip(_exchanged(builder, rows), *written[::2], strict=True):
                    _store_part(builder, *each)
        return context.get_dummy_value()

    fits = _is_row(source, start) and _is_row(target, place) and source.dtype == target.dtype
    return (types.none(source, start, target, place), emit) if fits else None


def _exchanged(builder: Any, rows: list) -> list:
    half = WIDTH // 2
    while half:  # swap the blocks beside the diagonal, at each size
        upper = [i + (WIDTH - half) * bool(i & half) for i in range(WIDTH)]
        for a in (a for a in range(WIDTH) if not a & half):
            pair = rows[a], rows[a + half]
            rows[a] = _shuffle(builder, *pair, upper)
            rows[a + half] = _shuffle(builder, *pair, (i + half for i in upper))
        half //= 2
    return rows
