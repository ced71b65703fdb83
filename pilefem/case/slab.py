"""A footing that bends, and the ground that bears beneath one."""

from collections.abc import Iterator
from typing import Annotated

from pilefem.errors import Problem
from pilefem.inputs.fields import list_of, number, positive
from pilefem.inputs.table import Table, rule
from pilefem.inputs.units import FORCE_PER_VOLUME, LENGTH, RIGIDITY, STRESS

PLAN_SIZE = list_of(positive(LENGTH), least=2, most=2)


class Grillage(Table):
    """Beams along x and y, which bend and twist but are rigid in the footing's plane.

    Give `E` (kPa) for a slab of the footing's size and thickness, or the `EI` and `GJ` (kN m2) of each beam through the
    piles and the load point. `column` (m along x and y) is a rigid patch about the load point.
    """

    E: Annotated[float, positive(STRESS)] | None = None
    poisson: Annotated[float, number(least=0, below=0.5)] | None = None
    EI: Annotated[float, positive(RIGIDITY)] | None = None
    GJ: Annotated[float, number(RIGIDITY, least=0)] | None = None
    column: Annotated[tuple[float, ...], PLAN_SIZE] | None = None

    @rule("E", "poisson", "EI", "GJ")
    def _slab_or_beams(self) -> Iterator[Problem]:
        beams = self.EI is not None or self.GJ is not None
        for key in ("EI", "GJ") if beams else ("E",):
            if getattr(self, key) is None:
                yield Problem(key, "missing; give a slab's E, or the beams' EI and GJ")
        for key in ("E", "poisson") if beams else ():
            if getattr(self, key) is not None:
                yield Problem(key, "cannot stand beside EI and GJ; describe a slab or beams, not both")


class Bearing(Table):
    """Springs under the whole footing: `kv` (kN/m3) up to `limit` (kPa) with no tension, and `ks` (kN/m3) in shear."""

    kv: Annotated[float, positive(FORCE_PER_VOLUME)]
    limit: Annotated[float, positive(STRESS)] | None = None
    ks: Annotated[float, number(FORCE_PER_VOLUME, least=0)] = 0.0
