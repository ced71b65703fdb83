"""The analyses that model no piles of their own: of the site, of a record, and the comparison of pushovers."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from pilefem.case.dynamics import FreeField, Motion
from pilefem.case.options import EITHER_OR_BOTH
from pilefem.case.standards import StandardName
from pilefem.errors import Problem
from pilefem.inputs.fields import NAME, list_of, number, positive
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import LENGTH, TIME


class Unmeshed(Table):
    """Takes no loads, and none of the options for a model of piles."""

    tag = "type"
    condition: ClassVar[None] = None
    earthquake: ClassVar[None] = None
    p_delta: ClassVar[bool] = False
    coupling: ClassVar[Literal["resultant"]] = "resultant"
    element: ClassVar[Literal["converged"]] = "converged"
    element_length: ClassVar[None] = None
    steps: ClassVar[None] = None
    solver: ClassVar[Literal["compiled"]] = "compiled"
    soil_model: ClassVar[None] = None
    equivalent_grid: ClassVar[None] = None

    def named_loads(self) -> list[tuple[str, str]]:
        return []


class SiteAnalysis(Unmeshed):
    """`standard` derives Vs from N. `liquefied` lowers Vs by each layer's DE, under the railway standard."""

    standard: StandardName | None = None
    liquefied: Annotated[bool | Literal["both"], EITHER_OR_BOTH] = False


class GroundMode(SiteAnalysis):
    """The first shear mode of all the layers, on a rigid base."""

    type: Literal["ground-mode"] = "ground-mode"


class SiteResponse(SiteAnalysis, FreeField):
    """The layers' response to a `motion` of their base. Histories are kept at the surface and at `depths` (m)."""

    type: Literal["site-response"] = "site-response"
    motion: Annotated[Motion, table(Motion)]
    depths: Annotated[tuple[float, ...], list_of(number(LENGTH, least=0), least=0, most=200, lone=True)] = ()


class Oscillator(Table):
    """A bilinear spring whose second slope is `hardening` times its first. `unloading_exponent` is for "clough"."""

    hardening: Annotated[float, number(least=0, below=1)] = 0.0
    hysteresis: Literal["masing", "clough"] = "masing"
    unloading_exponent: Annotated[float, number(least=0, most=1)] | None = None

    @rule("hysteresis", "unloading_exponent")
    def _exponent_applies(self) -> Iterator[Problem]:
        if self.hysteresis == "masing" and self.unloading_exponent is not None:
            yield Problem("unloading_exponent", 'would be ignored; set hysteresis = "clough", or remove it')


class Spectrum(SiteAnalysis):
    """The elastic spectrum of a `motion` at `periods` (s), and the yield coefficient that each of `ductilities` needs.

    With `free_field` the motion is first carried up through the layers. Without `oscillator`, the railway standard
    takes its own for what is `first_to_yield`.
    """

    type: Literal["spectrum"] = "spectrum"
    motion: Annotated[Motion, table(Motion)]
    free_field: Annotated[FreeField, table(FreeField)] | None = None
    periods: Annotated[tuple[float, ...], list_of(number(TIME, least=0.01, most=100), most=1000, lone=True)] | None = (
        None
    )
    damping: Annotated[float, number(least=0, below=1)] = 0.05
    ductilities: Annotated[tuple[float, ...], list_of(positive(), most=20, lone=True)] | None = None
    oscillator: Annotated[Oscillator, table(Oscillator)] | None = None
    first_to_yield: Literal["structure", "foundation"] | None = None

    @rule("periods", "ductilities", "oscillator", "first_to_yield", "liquefied", "free_field")
    def _keys_go_together(self) -> Iterator[Problem]:
        for key in ("periods", "ductilities"):
            values = list(getattr(self, key) or ())
            if values != sorted(set(values)):
                yield Problem(key, "must rise; list each once, from the smallest")
        for key in ("oscillator", "first_to_yield"):
            if getattr(self, key) and not self.ductilities:
                yield Problem(key, "would be ignored; give ductilities, or remove it")
        if self.oscillator and self.first_to_yield:
            yield Problem("first_to_yield", "chooses the standard's oscillator; remove it, or oscillator")
        if self.liquefied and not self.free_field:
            yield Problem(
                "liquefied", "would be ignored, as the motion passes no ground; give free_field, or remove it"
            )


class Comparison(Unmeshed):
    """The pushovers named in `analyses`, by default all of them, side by side."""

    standard: ClassVar[None] = None
    liquefied: ClassVar[bool] = False

    type: Literal["comparison"] = "comparison"
    analyses: Annotated[tuple[str, ...], list_of(NAME, most=20, lone=True)] | None = None
