"""The keys that only the port standard reads."""

from typing import Annotated, Literal

from pilefem.inputs.fields import number, positive
from pilefem.inputs.table import Table
from pilefem.inputs.units import LENGTH, STRESS


class Wharf(Table):
    """With the berth's `design_depth` (m below the top of the layers), soil resists from each pile's virtual seabed.

    `surcharge` (kPa) lies on the seabed. `N_per_metre` is the rise of N with depth in S-type ground.
    """

    design_depth: Annotated[float, number(LENGTH, least=0)] | None = None
    surcharge: Annotated[float, number(STRESS, least=0)] = 0.0
    N_per_metre: Annotated[float, positive()] | None = None


class WharfCheck(Table):
    """The ductility check at level 2, or at level 1 for a `level1_class`.

    `response_kh` is the seismic coefficient of the elastic response, where that is not the analysis's kh.
    """

    structure: Literal["wharf"]
    level1_class: Literal["special", "A", "B", "C"] | None = None
    response_kh: Annotated[float, positive()] | None = None
