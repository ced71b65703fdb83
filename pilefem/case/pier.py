"""A pier that stands on the footing."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pilefem.case.sections import Section
from pilefem.case.user_laws import UserLaw, or_user_law
from pilefem.errors import Problem
from pilefem.inputs.fields import MAX_ITEMS, list_of, number, positive, whole
from pilefem.inputs.series import corner_problems
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import FORCE, LENGTH, MOMENT, ROTATION


class Hinge(Table):
    """A rotational spring at the pier's base: corners without the origin, `rotation` in rad and `moment` in kN m.

    `yield_corner`, `hysteresis` and `unloading_exponent` are as for a section's `bending`.
    """

    rotation: Annotated[tuple[float, ...], list_of(number(ROTATION, least=0))]
    moment: Annotated[tuple[float, ...], list_of(number(MOMENT, least=0))]
    yield_corner: Annotated[int, whole(1, MAX_ITEMS)] | None = None
    hysteresis: Literal["masing", "clough", "takeda"] = "masing"
    unloading_exponent: Annotated[float, number(least=0, most=1)] | None = None

    @rule("rotation", "moment")
    def _corners(self) -> Iterator[Problem]:
        return corner_problems("rotation", self.rotation, self.moment)

    @rule("rotation", "yield_corner", "hysteresis", "unloading_exponent")
    def _options_apply(self) -> Iterator[Problem]:
        count = len(self.rotation)
        if self.yield_corner is not None and self.yield_corner > count:
            yield Problem("yield_corner", f"there is no corner {self.yield_corner}; give a number from 1 to {count}")
        if self.hysteresis == "masing" and self.unloading_exponent is not None:
            yield Problem("unloading_exponent", 'needs hysteresis = "clough" or "takeda"; set one, or remove it')
        if self.hysteresis != "masing" and count < 2:
            yield Problem("hysteresis", "needs a table that yields; give two corners or more")


class Pier(Table):
    """A column at x = y = 0, `height` (m) from the footing's underside. `top_weight` (kN) is a mass at its top."""

    height: Annotated[float, positive(LENGTH)]
    top_weight: Annotated[float, number(FORCE, least=0)] = 0.0
    section: Annotated[Section, table(Section)]
    hinge: Annotated[Hinge | UserLaw, or_user_law(Hinge)] | None = None

    @rule("section")
    def _section_is_whole(self) -> Iterator[Problem]:
        for key in ("length", "allowable"):
            if getattr(self.section, key) is not None:
                yield Problem(f"section.{key}", "has no use in a pier; remove it")
