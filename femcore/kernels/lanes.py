"""Four neighbouring floats as one value, so that a kernel works on them with one vector instruction.

LLVM vectorises long loops by itself, but not the short, fixed sums of a factorisation. It splits these values up on a
processor whose vectors are narrower.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

_VECTOR = ir.VectorType(ir.DoubleType(), 4)
_PAIR = ir.VectorType(ir.DoubleType(), 2)
_INDEX = ir.IntType(32)
_MAY_FUSE = ("contract",)


class Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__("Lanes")


@register_model(Lanes)
class _InRegister(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        super().__init__(manager, lanes, _VECTOR)


def _pointer(context: Any, code: Any, signature: Any, values: Any, at: int = 1, kind: Any = _VECTOR) -> Any:
    """To the place `values[at]` of the array that is the first argument."""
    data = context.make_array(signature.args[0])(context, code, values[0]).data
    return code.bitcast(code.gep(data, [values[at]]), kind.as_pointer())


def _shuffled(code: Any, vector: Any, order: list[int], other: Any = None) -> Any:
    return code.shuffle_vector(vector, other or vector, ir.Constant(ir.VectorType(_INDEX, len(order)), order))


def _scaled(code: Any, vector: Any, scale: Any) -> Any:
    in_first = code.insert_element(ir.Constant(_VECTOR, ir.Undefined), scale, _INDEX(0))
    return code.fmul(vector, _shuffled(code, in_first, [0, 0, 0, 0]), flags=_MAY_FUSE)


@intrinsic
def load(typing_context: Any, array: Any, at: Any) -> Any:
    """array[at : at + 4]"""

    def generate(context: Any, code: Any, signature: Any, values: Any) -> Any:
        return code.load(_pointer(context, code, signature, values), align=8)

    return Lanes()(array, types.uint64), generate


@intrinsic
def store(typing_context: Any, array: Any, at: Any, lanes: Any) -> Any:
    """array[at : at + 4] = lanes"""

    def generate(context: Any, code: Any, signature: Any, values: Any) -> Any:
        code.store(values[2], _pointer(context, code, signature, values), align=8)
        return context.get_dummy_value()

    return types.none(array, types.uint64, lanes), generate


@intrinsic
def load_pairs(typing_context: Any, array: Any, one: Any, other: Any) -> Any:
    """array[one : one + 2], and then array[other : other + 2]"""

    def generate(context: Any, code: Any, signature: Any, values: Any) -> Any:
        low, high = (code.load(_pointer(context, code, signature, values, at, _PAIR), align=8) for at in (1, 2))
        return _shuffled(code, low, [0, 1, 2, 3], high)

    return Lanes()(array, types.uint64, types.uint64), generate


@intrinsic
def add_pairs(typing_context: Any, array: Any, one: Any, other: Any, lanes: Any) -> Any:
    """Adds `lanes` to the places that `load_pairs` reads."""

    def generate(context: Any, code: Any, signature: Any, values: Any) -> Any:
        for at, half in ((1, [0, 1]), (2, [2, 3])):
            place = _pointer(context, code, signature, values, at, _PAIR)
            code.store(code.fadd(code.load(place, align=8), _shuffled(code, values[3], half)), place, align=8)
        return context.get_dummy_value()

    return types.none(array, types.uint64, types.uint64, lanes), generate


@intrinsic
def lane(typing_context: Any, lanes: Any, index: Any) -> Any:
    """lanes[index]"""
    return types.float64(lanes, types.uint64), lambda context, code, _, values: code.extract_element(*values)


@intrinsic
def times(typing_context: Any, lanes: Any, scale: Any) -> Any:
    """lanes x scale"""
    return lanes(lanes, types.float64), lambda context, code, _, values: _scaled(code, *values)


@intrinsic
def product(typing_context: Any, lanes: Any, other: Any) -> Any:
    """lanes x other, lane by lane"""
    return lanes(lanes, other), lambda context, code, _, values: code.fmul(*values)


@intrinsic
def doubled(typing_context: Any, one: Any, other: Any) -> Any:
    """(one, one, other, other)"""

    def generate(context: Any, code: Any, signature: Any, values: Any) -> Any:
        vector = ir.Constant(_VECTOR, ir.Undefined)
        for index, value in enumerate(values):
            vector = code.insert_element(vector, value, _INDEX(index))
        return _shuffled(code, vector, [0, 0, 1, 1])

    return Lanes()(types.float64, types.float64), generate


@intrinsic
def less(typing_context: Any, lanes: Any, other: Any, scale: Any) -> Any:
    """lanes - other x scale"""

    def generate(context: Any, code: Any, signature: Any, values: Any) -> Any:
        return code.fsub(values[0], _scaled(code, *values[1:]), flags=_MAY_FUSE)

    return lanes(lanes, other, types.float64), generate


@intrinsic
def dot(typing_context: Any, lanes: Any, other: Any) -> Any:
    """The sum of lanes x other."""

    def generate(context: Any, code: Any, signature: Any, values: Any) -> Any:
        sums = code.fmul(*values)
        for order in ([2, 3, 0, 1], [1, 0, 3, 2]):
            sums = code.fadd(sums, _shuffled(code, sums, order))
        return code.extract_element(sums, _INDEX(0))

    return types.float64(lanes, other), generate


@intrinsic
def dots(typing_context: Any, lanes: Any, one: Any, other: Any) -> Any:
    """`dot(lanes, one)` and `dot(lanes, other)`, in little more time than one of them."""

    def generate(context: Any, code: Any, signature: Any, values: Any) -> Any:
        first, second = code.fmul(values[0], values[1]), code.fmul(values[0], values[2])
        sums = code.fadd(_shuffled(code, first, [0, 4, 2, 6], second), _shuffled(code, first, [1, 5, 3, 7], second))
        sums = code.fadd(_shuffled(code, sums, [0, 1]), _shuffled(code, sums, [2, 3]))
        return context.make_tuple(code, signature.return_type, [code.extract_element(sums, _INDEX(i)) for i in (0, 1)])

    return types.UniTuple(types.float64, 2)(lanes, one, other), generate


@intrinsic
def close(typing_context: Any, lanes: Any, other: Any, share: Any) -> Any:
    """Whether |lanes - other| <= share |lanes| in all four."""

    def generate(context: Any, code: Any, signature: Any, values: Any) -> Any:
        size = cgutils.get_or_insert_function(code.module, ir.FunctionType(_VECTOR, [_VECTOR]), "llvm.fabs.v4f64")
        allowed = _scaled(code, code.call(size, values[:1]), values[2])
        apart = code.fcmp_ordered(">", code.call(size, [code.fsub(*values[:2])]), allowed)
        return code.icmp_unsigned("==", code.bitcast(apart, ir.IntType(4)), ir.IntType(4)(0))

    return types.boolean(lanes, other, types.float64), generate
