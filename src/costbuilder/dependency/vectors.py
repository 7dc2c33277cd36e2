"""Adding a row of the hidden layer's weights in a few SIMD instructions.

Numba leaves so short a loop scalar, and it would then take most of the parser's time.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

HIDDEN = 64

_SUMS, _ROWS = types.Array(types.int16, 1, "C"), types.Array(types.int8, 2, "C")


def _add_row(_: Any, sums: Any, rows: Any, row: Any) -> Any:
    """`sums += rows[row]`, each HIDDEN wide. Bounds are not checked."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        narrow, wide = (ir.VectorType(ir.IntType(bits), HIDDEN) for bits in (8, 16))
        target = context.make_array(_SUMS)(context, builder, arguments[0]).data
        source = context.make_array(_ROWS)(context, builder, arguments[1]).data
        target = builder.bitcast(target, wide.as_pointer())
        source = builder.gep(builder.bitcast(source, narrow.as_pointer()), [arguments[2]])
        added = builder.sext(builder.load(source, align=1), wide)
        builder.store(builder.add(builder.load(target, align=2), added), target, align=2)
        return context.get_dummy_value()

    return types.void(_SUMS, _ROWS, types.intp), generate


add_row: Any = intrinsic(_add_row)
