"""The search's two innermost loops, as SIMD instructions. Neither checks bounds.

Numba leaves loops this short scalar, and they would then take most of the parser's time.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from costbuilder.dependency.parser.features import FEATURE_NAMES

HIDDEN = 64

_SUMS, _VECTORS = types.Array(types.int16, 1, "C"), types.Array(types.int8, 2, "C")
_ROWS = types.Array(types.uint16, 1, "C")
_ATOMS, _COLUMNS = types.Array(types.uint32, 1, "C"), types.Array(types.uint32, 2, "C")


def _sum_rows(_: Any, out: Any, start: Any, vectors: Any, rows: Any, count: Any) -> Any:
    """`out[:] = start + vectors[rows[:count]].sum(axis=0)`, HIDDEN wide."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        out, start, vectors, rows = _addresses(context, builder, signature, arguments)
        narrow, wide = (ir.VectorType(ir.IntType(bits), HIDDEN) for bits in (8, 16))
        vectors = builder.bitcast(vectors, narrow.as_pointer())
        first = builder.load(builder.bitcast(start, wide.as_pointer()), align=2)
        total = cgutils.alloca_once_value(builder, first)
        with cgutils.for_range(builder, arguments[-1]) as loop:
            row = builder.zext(builder.load(builder.gep(rows, [loop.index])), loop.index.type)
            vector = builder.sext(builder.load(builder.gep(vectors, [row]), align=1), wide)
            builder.store(builder.add(builder.load(total), vector), total)
        builder.store(builder.load(total), builder.bitcast(out, wide.as_pointer()), align=2)

    return types.void(_SUMS, _SUMS, _VECTORS, _ROWS, types.intp), generate


def _copy_row(_: Any, atoms: Any, at: Any, columns: Any, row: Any) -> Any:
    """`atoms[at : at + len(FEATURE_NAMES)] = columns[row]`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        atoms, columns = _addresses(context, builder, signature, arguments)
        width = context.get_constant(types.intp, len(FEATURE_NAMES))
        source = builder.gep(columns, [builder.mul(arguments[3], width)])
        cgutils.raw_memcpy(builder, builder.gep(atoms, [arguments[1]]), source, width, 4)

    return types.void(_ATOMS, types.intp, _COLUMNS, types.intp), generate


def _addresses(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    return [
        context.make_array(kind)(context, builder, value).data
        for kind, value in zip(signature.args, arguments, strict=True)
        if isinstance(kind, types.Array)
    ]


sum_rows: Any = intrinsic(_sum_rows)
copy_row: Any = intrinsic(_copy_row)
