"""Lanes as LLVM's vectors: their type, and the instructions that operations on them are made of."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import models, register_model

WIDTH = 16
_INDICES = ir.VectorType(ir.IntType(32), WIDTH)


class LanesType(types.Type):
    def __init__(self, dtype: types.Float | types.Boolean) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


@register_model(LanesType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: LanesType) -> None:
        element = manager.lookup(kind.dtype).get_value_type()
        super().__init__(manager, kind, ir.VectorType(element, WIDTH))


def shuffle(builder: Any, a: Any, b: Any, places: Any) -> Any:
    return builder.shuffle_vector(a, b, _INDICES(list(places)))


def splat(builder: Any, value: Any) -> Any:
    empty = ir.VectorType(value.type, WIDTH)(ir.Undefined)
    return shuffle(
        builder, builder.insert_element(empty, value, ir.IntType(32)(0)), empty, [0] * WIDTH
    )


def call(builder: Any, name: str, vector: Any, returned: Any, *values: Any) -> Any:
    """One of LLVM's own functions, whose name holds the type of its vector."""
    name = "llvm." + name.format(f"v{WIDTH}{vector.element.intrinsic_name}")
    signature = ir.FunctionType(returned, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), values)


def is_row(array: Any, index: Any) -> bool:
    return array.layout == "C" and len(index) == array.ndim


def locate(context: Any, builder: Any, signature: Any, values: Any) -> tuple[Any, Any]:
    """The address of the lanes that start at an index, and how many numbers are left in the row."""
    kind, array = (
        signature.args[0],
        context.make_array(signature.args[0])(context, builder, values[0]),
    )
    parts = zip(cgutils.unpack_tuple(builder, values[1]), signature.args[1], strict=True)
    index = [context.cast(builder, value, own, types.intp) for value, own in parts]
    address = cgutils.get_item_pointer(context, builder, kind, array, index)
    left = builder.sub(builder.extract_value(array.shape, kind.ndim - 1), index[-1])
    return builder.bitcast(
        address, context.get_value_type(LanesType(kind.dtype)).as_pointer()
    ), left


def _mask(builder: Any, left: Any) -> Any:
    left = splat(builder, builder.trunc(left, ir.IntType(32)))
    return builder.icmp_signed("<", _INDICES(list(range(WIDTH))), left)


def load_part(builder: Any, vector: Any, address: Any, count: Any) -> Any:
    operands = address, ir.IntType(32)(4), _mask(builder, count), vector(None)
    return call(builder, "masked.load.{}.p0", vector, vector, *operands)


def store_part(builder: Any, value: Any, address: Any, count: Any) -> None:
    operands = value, address, ir.IntType(32)(4), _mask(builder, count)
    call(builder, "masked.store.{}.p0", value.type, ir.VoidType(), *operands)
