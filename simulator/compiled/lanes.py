"""Sixteen numbers that kernels add, multiply and compare as one, in the vector registers.

Numba vectorises only a plain innermost loop, which must keep its sums in memory. `Lanes` keep them
in registers. They take the arithmetic operators, `abs`, `min`, `max`, `np.sqrt` and `np.rint`, with
each other or with numbers, and `where` chooses between them, so one inlined formula serves both.
LLVM splits them to suit the processor.
"""

import operator
from collections.abc import Callable
from ctypes import addressof, c_char
from math import prod
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, type_callable

from simulator.compiled import LICENCES
from simulator.compiled.vectors import WIDTH as WIDTH
from simulator.compiled.vectors import (
    LanesType,
    call,
    is_row,
    load_part,
    locate,
    shuffle,
    splat,
    store_part,
)

Lanes: TypeAlias = Any  # they exist only inside kernels

_FLAGS = sorted(LICENCES)


def padded(count: int) -> int:
    """The count, rounded up to whole lanes."""
    return -(-count // WIDTH) * WIDTH


def aligned(shape: tuple[int, ...], dtype: type) -> np.ndarray:
    """An empty array that starts on a cache line, so that whole lanes do not straddle two."""
    size = prod(shape) * np.dtype(dtype).itemsize
    memory = np.empty(size + 64, np.uint8)
    return np.ndarray(shape, dtype, memory, -addressof(c_char.from_buffer(memory.data)) % 64)


def _define(function: Callable, emit: Callable, *forms: tuple) -> None:
    """Let a function take lanes. A number among its operands is spread over all of them."""

    def result(*kinds: Any) -> Any:
        own = {kind for kind in kinds if not isinstance(kind, types.Integer | types.Float)}
        return kind if len(own) == 1 and isinstance(kind := own.pop(), LanesType) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = signature.return_type
        operands = [
            value if own == kind else splat(builder, context.cast(builder, value, own, kind.dtype))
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
    return lambda builder, a: call(builder, name + ".{}", a.type, a.type, a)


_PAIRS = (LanesType, LanesType), (LanesType, types.Number), (types.Number, LanesType)
for _name, _code in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    for _in_place in ("", "i"):
        _define(getattr(operator, _in_place + _name), _arithmetic(_code), *_PAIRS)
_define(min, _choice("<"), *_PAIRS)
_define(max, _choice(">"), *_PAIRS)
_define(operator.neg, _arithmetic("fneg"), (LanesType,))
_define(abs, _function("fabs"), (LanesType,))
_define(np.sqrt, _function("sqrt"), (LanesType,))
_define(np.rint, _function("rint"), (LanesType,))


def _define_comparison(function: Callable, relation: str) -> None:
    """Of lanes with a number. It gives lanes of flags, for `where` and for & and |."""

    def typer(a: Any, b: Any) -> Any:
        return _MARKS if isinstance(a, LanesType) and isinstance(b, types.Float) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        number = context.cast(builder, values[1], signature.args[1], signature.args[0].dtype)
        return builder.fcmp_ordered(relation, values[0], splat(builder, number))

    type_callable(function)(lambda _: typer)
    lower_builtin(function, LanesType, types.Float)(lower)


_MARKS = LanesType(types.boolean)
for _name, _code in {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}.items():
    _define_comparison(getattr(operator, _name), _code)
_define(operator.and_, lambda builder, a, b: builder.and_(a, b), (LanesType, LanesType))
_define(operator.or_, lambda builder, a, b: builder.or_(a, b), (LanesType, LanesType))


@intrinsic
def where(context: Any, holds: Any, one: Any, other: Any) -> Any:
    """`one if holds else other`, for numbers or lane by lane."""
    kind = context.unify_types(*(getattr(each, "dtype", each) for each in (one, other)))
    found = LanesType(kind) if holds == _MARKS else kind

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def fitted(value: Any, own: Any) -> Any:
            if own == found:
                return value
            number = context.cast(builder, value, own, kind)
            return number if found == kind else splat(builder, number)

        return builder.select(values[0], fitted(values[1], one), fitted(values[2], other))

    return found(holds, one, other), emit


@intrinsic
def load_whole(_: Any, array: Any, index: Any) -> Any:
    """array[..., n : n + WIDTH] for an index (..., n), where the row is known to be that long."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(locate(context, builder, signature, values)[0], align=4)

    return (LanesType(array.dtype)(array, index), emit) if is_row(array, index) else None


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """As `load_whole`, with zeros beyond the end of the row."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address, left = locate(context, builder, signature, values)
        vector = context.get_value_type(signature.return_type)
        found = cgutils.alloca_once(builder, vector)
        whole = builder.icmp_signed(">=", left, left.type(WIDTH))
        with builder.if_else(whole, likely=True) as (inside, at_the_end):
            with inside:
                builder.store(builder.load(address, align=4), found)
            with at_the_end:
                builder.store(load_part(builder, vector, address, left), found)
        return builder.load(found)

    return (LanesType(array.dtype)(array, index), emit) if is_row(array, index) else None


@intrinsic
def store(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    """Write where `load` reads, as far as the row goes, in the array's precision."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address, left = locate(context, builder, signature, values)
        value, vector = values[2], context.get_value_type(LanesType(array.dtype))
        if lanes.dtype != array.dtype:
            value = (builder.fpext if lanes.dtype < array.dtype else builder.fptrunc)(value, vector)
        whole = builder.icmp_signed(">=", left, left.type(WIDTH))
        with builder.if_else(whole, likely=True) as (inside, at_the_end):
            with inside:
                builder.store(value, address, align=4)
            with at_the_end:
                store_part(builder, value, address, left)
        return context.get_dummy_value()

    return (types.none(array, index, lanes), emit) if is_row(array, index) else None


@intrinsic
def store_whole(_: Any, array: Any, index: Any, lanes: Any) -> Any:
    """Write where `load_whole` reads."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], locate(context, builder, signature, values)[0], align=4)
        return context.get_dummy_value()

    fits = is_row(array, index) and lanes.dtype == array.dtype
    return (types.none(array, index, lanes), emit) if fits else None


def in_lanes(values: np.ndarray) -> np.ndarray:
    """A copy with zeros at the end of each row, up to whole lanes."""
    found = aligned((*values.shape[:-1], padded(values.shape[-1])), values.dtype.type)
    found[..., values.shape[-1] :], found[..., : values.shape[-1]] = 0, values
    return found


@intrinsic
def spread(_: Any, number: Any) -> Any:
    """The same floating-point number in every lane."""
    return LanesType(number)(number), lambda _, builder, __, values: splat(builder, values[0])


@intrinsic
def narrowed(_: Any, lanes: Any) -> Any:
    """From double to single precision."""
    vector = ir.VectorType(ir.FloatType(), WIDTH)
    return LanesType(types.float32)(lanes), lambda _, builder, __, v: builder.fptrunc(v[0], vector)


@intrinsic
def widened(_: Any, lanes: Any) -> Any:
    """From single to double precision."""
    vector = ir.VectorType(ir.DoubleType(), WIDTH)
    return LanesType(types.float64)(lanes), lambda _, builder, __, v: builder.fpext(v[0], vector)


@intrinsic(prefer_literal=True)
def slid(_: Any, lanes: Any, following: Any, by: Any) -> Any:
    """The lanes that start so many numbers later, which must be a constant. It is quicker than
    loading them across two cache lines."""
    if not isinstance(by, types.IntegerLiteral):
        return None
    at = range(by.literal_value, by.literal_value + WIDTH)
    return lanes(lanes, following, by), lambda _, builder, __, v: shuffle(builder, v[0], v[1], at)


@intrinsic
def twice(_: Any, lanes: Any) -> Any:
    """The first half of the lanes, each repeated."""
    places = [i // 2 for i in range(WIDTH)]
    return lanes(lanes), lambda _, builder, __, v: shuffle(builder, v[0], v[0], places)


def _reduction(combine: Callable) -> Any:
    def emit(_: Any, builder: Any, __: Any, values: Any) -> Any:
        (value,), half = values, WIDTH // 2
        while half:
            turned = shuffle(builder, value, value, (i ^ half for i in range(WIDTH)))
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
