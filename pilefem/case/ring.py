"""The capping-ring head joint and its anchor bars."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pilefem.case.sections.bars import BarSize, bar_size
from pilefem.errors import Problem
from pilefem.inputs.fields import positive, whole
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import LENGTH, STRESS


class Anchors(Table):
    """Bars that hold a capping-ring pile down: a standard `pattern`, or `count` bars of `size` on a `circle` (m)."""

    grade: Literal["SD345", "SD390"]
    pattern: Annotated[int, whole(1, 10)] | None = None
    count: Annotated[int, whole(1, 100)] | None = None
    size: Annotated[BarSize, bar_size(BarSize)] | None = None
    circle: Annotated[float, positive(LENGTH)] | None = None

    @rule("pattern", "count", "size", "circle")
    def _pattern_or_bars(self) -> Iterator[Problem]:
        for key in ("count", "size", "circle"):
            if self.pattern and getattr(self, key):
                yield Problem(key, "cannot stand beside pattern, which sets it; keep one of the two")
            elif not self.pattern and not getattr(self, key):
                yield Problem(key, "missing; give count, size and circle, or a pattern from 1 to 10")


class CappingRingHead(Table):
    """The pile reaches `overlap` (m) into a `ring` that is `ring_height` (m) tall, under a cap of modulus `Ec` (kPa).

    `anchors` are for every pile of the type whose entry in `piles` gives none.
    """

    tag = "model"
    model: Literal["capping-ring"] = "capping-ring"
    ring: Literal["N", "S1", "S2"]
    overlap: Annotated[float, positive(LENGTH)]
    ring_height: Annotated[float, positive(LENGTH)]
    Ec: Annotated[float, positive(STRESS)]
    anchors: Annotated[Anchors, table(Anchors)] | None = None

    @rule("overlap", "ring_height")
    def _pile_ends_inside_the_ring(self) -> Iterator[Problem]:
        if self.overlap >= self.ring_height:
            yield Problem("overlap", f"must be less than ring_height, {self.ring_height:g} m")
