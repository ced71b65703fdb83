"""The pier or abutment that stands on the footing, from which loads are built."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pilefem.errors import Problem
from pilefem.inputs.fields import TEXT, Reader, list_of, number, positive
from pilefem.inputs.messages import refusal
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import ANGLE, FORCE, FORCE_PER_VOLUME, LENGTH, STRESS

Pair = tuple[float, float]
_Length = Annotated[float, number(LENGTH)]


def along_x_and_y(item: Reader) -> Reader:
    """One value for both directions, or two as [x, y]."""
    items = list_of(item, least=0, lone=True)
    hint = "give one value, or two as [along x, along y]"

    def read(value: Any) -> Pair:
        values = items.read(value)
        if len(values) not in (1, 2):
            raise refusal(f"has {len(values)} entries; {hint}")
        return values[0], values[-1]

    return Reader(read, hint, item.dimension)


class Superstructure(Table):
    """`reaction` (dead) and `live` bear down at `x`, `y`; `weight` is shaken at `height` above the underside. kN, m."""

    reaction: Annotated[float, number(FORCE, least=0)]
    live: Annotated[float, number(FORCE, least=0)] = 0.0
    weight: Annotated[Pair, along_x_and_y(number(FORCE, least=0))]
    height: Annotated[Pair, along_x_and_y(positive(LENGTH))]
    x: _Length = 0.0
    y: _Length = 0.0


class Part(Table):
    """A `weight` (kN) whose centroid is at `height`, or a box of `size` (m, along x, y and z) that stands on `base`.

    Heights are in m above the footing's underside, and `x` and `y` place the centroid. A weight loses `buoyancy` (kN)
    under water. "backfill" is soil that is shaken with the structure, and "cover" is soil that only weighs on it.
    """

    name: Annotated[str, TEXT] | None = None
    kind: Literal["body", "footing", "backfill", "cover"] = "body"
    weight: Annotated[float, positive(FORCE)] | None = None
    height: Annotated[float, number(LENGTH, least=0)] | None = None
    buoyancy: Annotated[float, number(FORCE, least=0)] | None = None
    size: Annotated[tuple[float, ...], list_of(positive(LENGTH), least=3, most=3)] | None = None
    base: Annotated[float, number(LENGTH, least=0)] | None = None
    unit_weight: Annotated[float, positive(FORCE_PER_VOLUME)] | None = None
    x: _Length = 0.0
    y: _Length = 0.0

    @rule("kind", "weight", "height", "buoyancy", "size", "base", "unit_weight")
    def _weight_or_box(self) -> Iterator[Problem]:
        cure = "give weight and height, or size and base"
        needed = ("size", "base") if self.size else ("weight", "height")
        foreign = ("weight", "height", "buoyancy") if self.size else ("base", "unit_weight")
        yield from (Problem(key, f"missing; {cure}") for key in needed if getattr(self, key) is None)
        for key in foreign:
            if getattr(self, key) is not None:
                yield Problem(key, f"would be ignored {'beside' if self.size else 'without'} size; {cure}")
        if self.size and self.kind in ("backfill", "cover") and self.unit_weight is None:
            yield Problem("unit_weight", "missing; give that of the soil in kN/m3")


class EarthPressure(Table):
    """Level backfill on the -x side, which presses on a vertical plane at `x`, `height` tall and `width` wide (m).

    `surcharge` (kPa) presses on the backfill behind that plane in the normal condition.
    """

    height: Annotated[float, positive(LENGTH)]
    width: Annotated[float, positive(LENGTH)]
    x: Annotated[float, number(LENGTH, most=0)]
    unit_weight: Annotated[float, positive(FORCE_PER_VOLUME)]
    phi: Annotated[float, number(ANGLE, least=1, most=60)]
    surcharge: Annotated[float, number(STRESS, least=0)] = 0.0


class Structure(Table):
    """`ultimate_kh` is the pier's strength over its equivalent weight, and `allowable_ductility` the pier's own."""

    type: Literal["pier", "abutment"]
    superstructure: Annotated[Superstructure, table(Superstructure)]
    parts: Annotated[tuple[Part, ...], list_of(table(Part), most=1000)]
    earth_pressure: Annotated[EarthPressure, table(EarthPressure)] | None = None
    ultimate_kh: Annotated[Pair, along_x_and_y(positive())] | None = None
    allowable_ductility: Annotated[Pair, along_x_and_y(number(least=1))] | None = None

    @rule("type", "earth_pressure", "ultimate_kh", "allowable_ductility")
    def _keys_suit_the_type(self) -> Iterator[Problem]:
        if self.type == "abutment" and not self.earth_pressure:
            yield Problem("earth_pressure", "missing; give the backfill's height, width, x, unit_weight and phi")
        for key in ("earth_pressure",) if self.type == "pier" else ("ultimate_kh", "allowable_ductility"):
            if getattr(self, key):
                yield Problem(key, f'has no use for type = "{self.type}"; remove it')
