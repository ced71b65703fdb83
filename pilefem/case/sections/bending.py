"""A section's own curves: moment against curvature, and a maker's limits."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal

from pilefem.case.user_laws import UserLaw, or_user_law
from pilefem.errors import Problem
from pilefem.inputs.fields import MAX_ITEMS, list_of, number, positive, whole
from pilefem.inputs.series import corner_problems
from pilefem.inputs.table import Table, rule
from pilefem.inputs.units import CURVATURE, FORCE, MOMENT


class Bending(Table):
    """Corners of M-phi without the origin: `curvature` in 1/m, `moment` in kN m.

    `yield_corner` counts from 1. Left out, it means corner 2 of three or more, corner 1 of two, and no yield of one.
    `hysteresis` is the rule for unloading. `unloading_exponent` flattens it: by default 0, or 0.4 for Takeda.
    """

    curvature: Annotated[tuple[float, ...], list_of(number(CURVATURE, least=0))]
    moment: Annotated[tuple[float, ...], list_of(number(MOMENT, least=0))]
    yield_corner: Annotated[int, whole(1, MAX_ITEMS)] | None = None
    hysteresis: Literal["masing", "clough", "takeda"] = "masing"
    unloading_exponent: Annotated[float, number(least=0, most=1)] | None = None

    @rule("curvature", "moment")
    def _corners(self) -> Iterator[Problem]:
        return corner_problems("curvature", self.curvature, self.moment)

    @rule("curvature", "yield_corner")
    def _yield_corner_exists(self) -> Iterator[Problem]:
        count = len(self.curvature)
        if self.yield_corner is not None and self.yield_corner > count:
            yield Problem("yield_corner", f"there is no corner {self.yield_corner}; give a number from 1 to {count}")

    @rule("curvature", "moment", "yield_corner", "hysteresis", "unloading_exponent")
    def _skeleton_suits_the_rule(self) -> Iterator[Problem]:
        if self.hysteresis == "masing":
            if self.unloading_exponent is not None:
                yield Problem(
                    "unloading_exponent", 'would be ignored; set hysteresis = "clough" or "takeda", or remove it'
                )
            return
        if len(self.moment) < 2:
            yield Problem("hysteresis", "needs a table that yields; give two corners or more")
        if any(corner_problems("curvature", self.curvature, self.moment)):
            return
        cure = f'"{self.hysteresis}" needs a skeleton that is steepest at first; mend it, or use "masing"'
        first = self.moment[0] / self.curvature[0]
        corners = zip(self.curvature, self.moment, strict=True)
        for index, ((x0, y0), (x1, y1)) in enumerate(pairwise(corners), 1):
            if (y1 - y0) / (x1 - x0) > first * 1.000001:
                yield Problem(f"moment[{index}]", f"rises more steeply than the first slope; {cure}")
        corner = self.yield_corner or max(min(len(self.moment) - 1, 2), 1)
        if self.moment[corner - 1 : corner] == (0,):
            yield Problem(f"moment[{corner - 1}]", "is 0 at yield; give a moment, or another yield_corner")


class Allowable(Table):
    """A maker's short-term limits: `shear` (kN), and the M-N curve as `moment` (kN m) at each `axial` force (kN)."""

    shear: Annotated[float, positive(FORCE)] | None = None
    axial: Annotated[tuple[float, ...], list_of(number(FORCE), least=2)] | None = None
    moment: Annotated[tuple[float, ...], list_of(number(MOMENT, least=0), least=2)] | None = None

    @rule("shear", "axial", "moment")
    def _curve(self) -> Iterator[Problem]:
        if not (self.axial and self.moment):
            if self.axial or self.moment or not self.shear:
                yield Problem("moment" if self.axial else "axial", "missing; give shear, or axial with moment, or all")
        elif len(self.axial) != len(self.moment):
            yield Problem(
                "moment", f"has {len(self.moment)} entries; give one for each of the {len(self.axial)} forces"
            )
        elif any(a >= b for a, b in pairwise(self.axial)) or not self.axial[0] <= 0 < self.axial[-1]:
            yield Problem("axial", "must rise strictly, from the greatest tension (0 or less) into compression")


BendingLaw = Bending | UserLaw
BENDING_LAW = or_user_law(Bending)
