"""The keys that only the port standard reads."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pilefem.errors import Problem
from pilefem.inputs.fields import number, positive
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import LENGTH, STRESS


class Wharf(Table):
    """With the berth's `design_depth` (m below the top of the layers), soil resists from each pile's virtual seabed.

    `surcharge` (kPa) lies on the seabed. `N_per_metre` is the rise of N with depth in S-type ground.
    `axial_springs` derives the spring and its limits for each pile type that has no `axial`.
    """

    design_depth: Annotated[float, number(LENGTH, least=0)] | None = None
    surcharge: Annotated[float, number(STRESS, least=0)] = 0.0
    N_per_metre: Annotated[float, positive()] | None = None
    axial_springs: Literal["tip", "tip-and-shaft"] | None = None


class Quaternary(Table):
    """The deposit over the bedrock, which gives the ground's class: its `soil` and its `thickness` (m)."""

    soil: Literal["gravel", "ordinary", "soft"]
    thickness: Annotated[float, number(LENGTH, least=0)]


class WharfCheck(Table):
    """The ductility check at level 2, or at level 1 for a `level1_class`.

    `response_kh` is the seismic coefficient of the elastic response, where that is not the analysis's kh.
    At level 1 a `region` derives it, with the `ground_class` or the `quaternary` deposit.
    """

    structure: Literal["wharf"]
    level1_class: Literal["special", "A", "B", "C"] | None = None
    response_kh: Annotated[float, positive()] | None = None
    region: Literal["A", "B", "C", "D", "E"] | None = None
    ground_class: Literal["I", "II", "III"] | None = None
    quaternary: Annotated[Quaternary, table(Quaternary)] | None = None

    @rule("level1_class", "response_kh", "region", "ground_class", "quaternary")
    def _coefficient_has_its_inputs(self) -> Iterator[Problem]:
        grounds = [key for key in ("ground_class", "quaternary") if getattr(self, key)]
        if not self.region:
            yield from (Problem(key, "would be ignored; give region, or remove it") for key in grounds)
            return
        if self.response_kh:
            yield Problem("response_kh", "cannot stand beside region; keep one of the two")
        if not self.level1_class:
            yield Problem("level1_class", "missing, and the coefficient of a region is for level 1 and depends on it")
        if not grounds:
            yield Problem("ground_class", 'missing; give "I", "II" or "III", or quaternary = { soil, thickness }')
        elif len(grounds) > 1:
            yield Problem("quaternary", "cannot stand beside ground_class; keep one of the two")
