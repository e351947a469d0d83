"""Transposing squares of lanes in the registers."""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from simulator.compiled.vectors import (
    WIDTH,
    LanesType,
    is_row,
    load_part,
    locate,
    shuffle,
    store_part,
)


def _square(context: Any, builder: Any, signature: Any, values: Any) -> tuple[list, Any, list]:
    """Of the square at an index: its rows' addresses, whether it is whole, and how many numbers each
    row holds."""
    array = context.make_array(signature.args[0])(context, builder, values[0])
    first, left = locate(context, builder, signature, values)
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
        vector = context.get_value_type(LanesType(source.dtype))
        with builder.if_else(builder.and_(read[1], written[1]), likely=True) as (whole, ragged):
            with whole:
                rows = _exchanged(builder, [builder.load(each, align=4) for each in read[0]])
                for row, address in zip(rows, written[0], strict=True):
                    builder.store(row, address, align=4)
            with ragged:
                rows = [load_part(builder, vector, *each) for each in zip(*read[::2], strict=True)]
                for each in zip(_exchanged(builder, rows), *written[::2], strict=True):
                    store_part(builder, *each)
        return context.get_dummy_value()

    fits = is_row(source, start) and is_row(target, place) and source.dtype == target.dtype
    return (types.none(source, start, target, place), emit) if fits else None


def _exchanged(builder: Any, rows: list) -> list:
    half = WIDTH // 2
    while half:  # swap the blocks beside the diagonal, at each size
        upper = [i + (WIDTH - half) * bool(i & half) for i in range(WIDTH)]
        for a in (a for a in range(WIDTH) if not a & half):
            pair = rows[a], rows[a + half]
            rows[a] = shuffle(builder, *pair, upper)
            rows[a + half] = shuffle(builder, *pair, (i + half for i in upper))
        half //= 2
    return rows
