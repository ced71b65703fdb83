"""The footing that joins the pile heads."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pilefem.case.slab import PLAN_SIZE, Bearing, Grillage
from pilefem.errors import Problem
from pilefem.inputs.fields import number, positive
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import FORCE, LENGTH


class Footing(Table):
    """`depth` (m) is that of the underside, negative above the ground. `rotation = "fixed"` holds the twist too.

    `size` (m, along x and y) and `thickness` make it a box centred on x = y = 0. `weight` (kN) is a mass at the load
    point. Without a `grillage` it is rigid.
    """

    depth: Annotated[float, number(LENGTH)] = 0.0
    rotation: Literal["free", "fixed"] = "free"
    size: Annotated[tuple[float, ...], PLAN_SIZE] | None = None
    thickness: Annotated[float, positive(LENGTH)] | None = None
    front_resistance: bool = False
    weight: Annotated[float, number(FORCE, least=0)] = 0.0
    grillage: Annotated[Grillage, table(Grillage)] | None = None
    bearing: Annotated[Bearing, table(Bearing)] | None = None

    @rule("depth", "rotation", "size", "grillage", "bearing")
    def _grillage_and_bearing_fit(self) -> Iterator[Problem]:
        if self.grillage and self.rotation == "fixed":
            yield Problem("rotation", "a footing that bends cannot be held level; remove rotation or grillage")
        if self.bearing and self.depth < 0:
            yield Problem("bearing", "the footing stands above the ground; give a depth of 0 or more, or remove it")
        if self.bearing and self.grillage and not self.grillage.E:
            yield Problem("grillage", "bearing acts on a slab; give its E in place of the beams' EI and GJ")
        column = self.grillage and self.grillage.column
        if column and self.size and (column[0] > self.size[0] or column[1] > self.size[1]):
            yield Problem("grillage.column", "is larger than the footing; give its sides along x and y in m")

    @rule("depth", "size", "thickness", "front_resistance", "grillage", "bearing")
    def _box_is_whole(self) -> Iterator[Problem]:
        solid = self.thickness or self.front_resistance or (self.grillage and self.grillage.E)
        if self.size or solid or self.bearing:
            for key in ("size", "thickness") if solid or not self.bearing else ("size",):
                if getattr(self, key) is None:
                    yield Problem(key, "missing; give both size = [along x, along y] and thickness, in m")
        if self.front_resistance and self.depth <= 0:
            yield Problem("front_resistance", "the footing is not in the ground; give a positive depth, or remove it")
