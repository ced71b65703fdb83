"""The rigid footing that joins the pile heads."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pilefem.case.fields import list_of, number, positive
from pilefem.case.table import Table, rule
from pilefem.case.units import LENGTH
from pilefem.errors import Problem


class Footing(Table):
    """`depth` (m) is that of the underside, negative above the ground. `rotation = "fixed"` holds the twist too.

    `size` (m, along x and y) and `thickness` make it a box centred on x = y = 0.
    """

    depth: Annotated[float, number(LENGTH)] = 0.0
    rotation: Literal["free", "fixed"] = "free"
    size: Annotated[tuple[float, ...], list_of(positive(LENGTH), least=2, most=2)] | None = None
    thickness: Annotated[float, positive(LENGTH)] | None = None
    front_resistance: bool = False

    @rule("depth", "size", "thickness", "front_resistance")
    def _box_is_whole(self) -> Iterator[Problem]:
        if self.size or self.thickness or self.front_resistance:
            for key in ("size", "thickness"):
                if getattr(self, key) is None:
                    yield Problem(key, "missing; give both size = [along x, along y] and thickness, in m")
        if self.front_resistance and self.depth <= 0:
            yield Problem("front_resistance", "the footing is not in the ground; give a positive depth, or remove it")
