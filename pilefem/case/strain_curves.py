"""How a layer's shear modulus falls, and its damping grows, with strain. Strain and damping are plain ratios."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal

from pilefem.errors import Problem
from pilefem.inputs.fields import list_of, number
from pilefem.inputs.series import series_problems
from pilefem.inputs.table import Table, rule

_STRAIN = number(least=1e-8, most=1)


class HyperbolicCurves(Table):
    """G / G0 is 1/2 at `reference_strain`. Damping tends to `max_damping`, or is that of Masing's loops."""

    tag = "model"
    model: Literal["hyperbolic"] = "hyperbolic"
    reference_strain: Annotated[float, _STRAIN]
    max_damping: Annotated[float, number(least=0, below=1)] | None = None


class RambergOsgoodCurves(Table):
    """G / G0 is 1/2 at `reference_strain`, and Masing's loops tend to `max_damping`."""

    tag = "model"
    model: Literal["ramberg-osgood"] = "ramberg-osgood"
    reference_strain: Annotated[float, _STRAIN]
    max_damping: Annotated[float, number(least=0.001, most=0.6)]


class TableCurves(Table):
    """`modulus_ratio`, G / G0, at each `strain`. Without `damping`, that of Masing's loops is taken."""

    tag = "model"
    model: Literal["table"] = "table"
    strain: Annotated[tuple[float, ...], list_of(_STRAIN, least=2)]
    modulus_ratio: Annotated[tuple[float, ...], list_of(number(least=1e-6, most=1), least=2)]
    damping: Annotated[tuple[float, ...], list_of(number(least=0, below=1), least=2)] | None = None

    @rule("strain", "modulus_ratio", "damping")
    def _curves(self) -> Iterator[Problem]:
        yield from series_problems("strain", self.strain, "modulus_ratio", self.modulus_ratio)
        if self.damping and len(self.damping) != len(self.strain):
            yield Problem("damping", f"has {len(self.damping)} entries; give one for each strain")
        if any(later > earlier for earlier, later in pairwise(self.modulus_ratio)):
            yield Problem("modulus_ratio", "must never rise; list it from the smallest strain")


StrainCurves = HyperbolicCurves | RambergOsgoodCurves | TableCurves
