"""Values that may change in a straight line from a layer's top to its bottom."""

from typing import Any

from pilefem.inputs.fields import Reader, list_of
from pilefem.inputs.messages import refusal

Varying = float | tuple[float, float]


def varying(item: Reader) -> Reader:
    """One value, or two as [top, bottom]."""
    pair = list_of(item, least=0)

    def read(value: Any) -> Varying:
        if not isinstance(value, list | tuple) and not getattr(value, "ndim", 0):
            return float(item.read(value))
        values = pair.read(value)
        if len(values) != 2:
            raise refusal(f"has {len(values)} entries; give one number, or two as [top, bottom]")
        return values[0], values[1]

    return Reader(read, f"{item.hint}; or two as [top, bottom]", item.dimension, item.bounds)


def ends(value: Varying) -> tuple[float, float]:
    """The value at the layer's top and at its bottom."""
    return value if isinstance(value, tuple) else (value, value)


def part_way(value: Varying, share: float) -> float:
    """The value at a share of the way from the layer's top to its bottom. It is constant beyond them."""
    if not isinstance(value, tuple):
        return value
    top, bottom = value
    return top if share <= 0 else bottom if share >= 1 else top + share * (bottom - top)
