"""The keys that only the railway standard reads."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pilefem.case.dynamics import FAULT_DISTANCE, FreeField, Motion
from pilefem.case.loads import GroundDisplacement
from pilefem.errors import Problem
from pilefem.inputs.fields import list_of, number, positive
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import LENGTH, TIME

GroundMovement = Literal["level1", "spectrum-I", "spectrum-II"] | GroundDisplacement


class YieldSpectrum(Table):
    """A required-yield-coefficient spectrum: `khy` has a list for each of `ductilities`, over `periods` (s).

    `ground_class`, `first_to_yield` and `liquefied` say where it holds. One that is left out holds everywhere.
    """

    periods: Annotated[tuple[float, ...], list_of(positive(TIME))]
    ductilities: Annotated[tuple[float, ...], list_of(positive())]
    khy: Annotated[tuple[tuple[float, ...], ...], list_of(list_of(positive()))]
    ground_class: Literal["G0", "G1", "G2", "G3", "G4", "G5", "G6", "G7"] | None = None
    first_to_yield: Literal["structure", "foundation"] | None = None
    liquefied: bool | None = None


class Attenuation(Table):
    """The site's `distance` (m) from a fault, or from each of its parts, which have `slips` in any one unit.

    `least_distance` (m) is the least equivalent distance that any place on the surface has from that fault.
    """

    distance: Annotated[tuple[float, ...], list_of(FAULT_DISTANCE, lone=True)]
    slips: Annotated[tuple[float, ...], list_of(number(least=0))] | None = None
    least_distance: Annotated[float, FAULT_DISTANCE]


class SpreadingSite(Table):
    """What decides whether liquefied ground may spread: the `site`, its `PL`, and how far its `surface` moves (m)."""

    site: Literal["level", "sloping", "stable-wall", "unstable-wall"]
    PL: Annotated[float, number(least=0, most=100)] | None = None
    surface: Annotated[float, number(LENGTH, least=0)] | None = None

    @rule("site", "PL", "surface")
    def _figures_decide(self) -> Iterator[Problem]:
        for key in ("PL", "surface"):
            needed = self.site in ("sloping", "stable-wall")
            if needed and getattr(self, key) is None:
                yield Problem(key, f'missing, and it decides whether a "{self.site}" site spreads')
            elif not needed and getattr(self, key) is not None:
                yield Problem(key, f'would be ignored, as site = "{self.site}" decides alone; remove it')


class RailwayCheck(Table):
    """The nonlinear spectrum method, for a seismic `performance`. `zone` is the zone factor.

    The ductility is read from the first `spectrum` that holds, or computed from a `motion`: that of the surface, or
    with `free_field` that of the base. `ground_displacement` adds the ground-displacement method, for the earthquake
    named or a profile; `surface_displacement` (m) does so with the first mode's shape.
    `attenuation` lowers the earthquake with the distance from a fault. `spreading` screens for lateral spreading.
    `filled_hinges` says that concrete fills steel or PHC piles wherever they may yield.
    """

    performance: Literal["I", "II", "III"]
    spectrum: (
        Annotated[tuple[YieldSpectrum, ...] | YieldSpectrum, list_of(table(YieldSpectrum), most=100, lone=True)] | None
    ) = None
    motion: Annotated[Motion, table(Motion)] | None = None
    free_field: Annotated[FreeField, table(FreeField)] | None = None
    zone: Annotated[float, positive()] = 1.0
    ground_displacement: Annotated[GroundMovement, table(GroundMovement)] | None = None
    surface_displacement: Annotated[float, positive(LENGTH)] | None = None
    attenuation: Annotated[Attenuation, table(Attenuation)] | None = None
    spreading: Annotated[SpreadingSite, table(SpreadingSite)] | None = None
    filled_hinges: bool = False

    @property
    def spectra(self) -> tuple[YieldSpectrum, ...]:
        return (self.spectrum,) if isinstance(self.spectrum, YieldSpectrum) else self.spectrum or ()

    @rule("spectrum", "motion", "free_field", "ground_displacement", "surface_displacement")
    def _one_of_each(self) -> Iterator[Problem]:
        for first, second in (("spectrum", "motion"), ("ground_displacement", "surface_displacement")):
            if getattr(self, first) and getattr(self, second):
                yield Problem(second, f"cannot stand beside {first}; keep one of the two")
        if self.free_field and not self.motion:
            yield Problem("free_field", "would be ignored; give the base's motion, or remove it")

    @rule("attenuation", "ground_displacement")
    def _attenuates_spectrum_ii(self) -> Iterator[Problem]:
        if self.attenuation and self.ground_displacement in ("level1", "spectrum-I"):
            yield Problem("attenuation", "is for spectrum II only, and ground_displacement names another; remove it")
