"""The shapes that a section can have."""

from collections.abc import Iterator
from math import isclose, pi
from typing import Annotated, Literal

from pilefem.case.sections.bars import Bars, Hoops, RectangleBars
from pilefem.case.sections.base import (
    BoxSection,
    FibreOption,
    Material,
    Outline,
    RoundSection,
    beyond_radius,
    too_large,
)
from pilefem.errors import Problem
from pilefem.inputs.fields import list_of, number, positive
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import AREA, INERTIA, LENGTH, STRESS

_LEAST_STEEL_MODULUS = 1e8  # kPa; a solid section that is less stiff weighs as concrete

# The standard wall of a PHC pile by its diameter, both in mm.
PHC_WALLS = {300: 60, 350: 60, 400: 65, 450: 70, 500: 80, 600: 90, 700: 100, 800: 110, 900: 120}
PHC_WALLS |= {1000: 130, 1100: 140, 1200: 150}


class ElasticSection(RoundSection):
    """A section given by its area `A` (m2) and second moment of area `I` (m4)."""

    shape: Literal["elastic"] = "elastic"
    A: Annotated[float, positive(AREA)]
    I: Annotated[float, positive(INERTIA)]

    @property
    def area(self) -> float:
        """Area in m2."""
        return self.A

    @property
    def inertia(self) -> float:
        """Second moment of area in m4."""
        return self.I


class PipeSection(FibreOption, RoundSection):
    """A hollow circle with outer `diameter` and wall `thickness` in m.

    As fibres it needs a steel `grade`, or a `yield_stress` in kPa.
    """

    material = "steel"
    hollow = True
    shape: Literal["pipe"] = "pipe"
    thickness: Annotated[float, positive(LENGTH)]
    grade: Literal["SKK400", "SKK490"] | None = None
    yield_stress: Annotated[float, positive(STRESS)] | None = None

    @property
    def area(self) -> float:
        """Area of the wall in m2."""
        return pi * self.thickness * (self.diameter - self.thickness)

    @property
    def inertia(self) -> float:
        """Second moment of area of the wall in m4."""
        return self.area * (self.diameter**2 + (self.diameter - 2 * self.thickness) ** 2) / 16

    @rule("diameter", "thickness")
    def _hollow(self) -> Iterator[Problem]:
        if self.thickness >= self.diameter / 2:
            yield beyond_radius("thickness", self.thickness, self.diameter)

    @rule("fibres", "grade", "yield_stress")
    def _fibres_have_a_strength(self) -> Iterator[Problem]:
        given = [key for key in ("grade", "yield_stress") if getattr(self, key)]
        if len(given) == 2:
            yield Problem("yield_stress", "cannot stand beside grade, which sets it; keep one of the two")
        elif self.fibres and not given:
            yield Problem("grade", 'missing, and fibres need it; give "SKK400" or "SKK490", or a yield_stress')
        elif given and not self.fibres:
            cure = 'set fibres = true, or use shape = "steel-pipe" for a standard to derive M-phi'
            yield Problem(given[0], f"would be ignored; {cure}")


class SteelPipe(FibreOption, RoundSection):
    """A steel pipe as delivered, of `grade` SKK400 or SKK490. `corrosion` (m) comes off its outside."""

    material = "steel"
    hollow = True
    shape: Literal["steel-pipe"] = "steel-pipe"
    E: Annotated[float, positive(STRESS)] = 2.0e8
    thickness: Annotated[float, positive(LENGTH)]
    grade: Literal["SKK400", "SKK490"]
    corrosion: Annotated[float, number(LENGTH, least=0)]

    @property
    def area(self) -> float:
        """Area of the corroded wall in m2."""
        return pi * (self.thickness - self.corrosion) * (self.diameter - self.thickness - self.corrosion)

    @property
    def inertia(self) -> float:
        """Second moment of area of the corroded wall in m4."""
        return pi * ((self.diameter - 2 * self.corrosion) ** 4 - (self.diameter - 2 * self.thickness) ** 4) / 64

    @rule("diameter", "thickness", "corrosion")
    def _a_wall_remains(self) -> Iterator[Problem]:
        if self.thickness >= self.diameter / 2:
            yield beyond_radius("thickness", self.thickness, self.diameter)
        elif self.corrosion >= self.thickness:
            cure = f'a bare number is in m, so write "{self.corrosion:g} mm" if you mean millimetres'
            yield Problem("corrosion", f"leaves nothing of a wall {self.thickness:g} m thick; {cure}")


class Tendons(Table):
    """The prestressing steel of a section: its whole `area` (m2), and its `yield_stress` (kPa)."""

    area: Annotated[float, positive(AREA)]
    yield_stress: Annotated[float, positive(STRESS)]


class PhcSection(RoundSection):
    """A prestressed spun concrete pile of `pile_class` A, B or C. Left out, `thickness` (m) is the standard wall."""

    material = "concrete"
    hollow = True
    shape: Literal["phc"] = "phc"
    pile_class: Literal["A", "B", "C"]
    tendons: Annotated[Tendons, table(Tendons)] | None = None
    thickness: Annotated[float, positive(LENGTH)] | None = None

    @property
    def wall(self) -> float:
        """The thickness in m, given or standard."""
        return self.thickness or PHC_WALLS[round(1000 * self.diameter)] / 1000

    @property
    def area(self) -> float:
        """Area of the concrete in m2."""
        return pi * self.wall * (self.diameter - self.wall)

    @property
    def inertia(self) -> float:
        """Second moment of area of the concrete in m4."""
        return pi * (self.diameter**4 - (self.diameter - 2 * self.wall) ** 4) / 64

    @rule("diameter", "thickness", "tendons")
    def _has_a_wall(self) -> Iterator[Problem]:
        if self.thickness is None and round(1000 * self.diameter, 3) not in PHC_WALLS:
            yield Problem("thickness", f"missing, and a PHC pile of {self.diameter:g} m is no standard size; give it")
        elif self.thickness and self.thickness >= self.diameter / 2:
            yield beyond_radius("thickness", self.thickness, self.diameter)
        elif self.tendons and self.tendons.area > self.area / 10:
            cure = f'a bare number is in m2, so write "{self.tendons.area:g} cm2" if you mean that'
            yield Problem("tendons.area", f"{self.tendons.area:g} m2 is over a tenth of the wall; {cure}")


class RCCircle(FibreOption, RoundSection):
    """A solid circle of reinforced concrete with design strength `fck` in kPa."""

    material = "concrete"
    shape: Literal["rc-circle"] = "rc-circle"
    fck: Annotated[float, positive(STRESS)]
    bars: Annotated[tuple[Bars, ...], list_of(table(Bars), most=100)]
    hoops: Annotated[Hoops, table(Hoops)] | None = None

    @property
    def area(self) -> float:
        """Gross area in m2."""
        return pi * self.diameter**2 / 4

    @property
    def inertia(self) -> float:
        """Gross second moment of area in m4, without the bars."""
        return pi * self.diameter**4 / 64

    @rule("diameter", "bars")
    def _bars_inside(self) -> Iterator[Problem]:
        for index, ring in enumerate(self.bars):
            if ring.cover >= self.diameter / 2:
                yield beyond_radius(f"bars[{index}].cover", ring.cover, self.diameter)


class CircleSection(FibreOption, RoundSection):
    """A solid circle of one material. As fibres it is steel with a `yield_stress` in kPa."""

    shape: Literal["circle"] = "circle"
    yield_stress: Annotated[float, positive(STRESS)] | None = None

    @property
    def material(self) -> Material:  # type: ignore[override]
        return _solid_material(self.E)

    @property
    def area(self) -> float:
        return pi * self.diameter**2 / 4

    @property
    def inertia(self) -> float:
        return pi * self.diameter**4 / 64

    @rule("fibres", "yield_stress")
    def _fibres_have_a_strength(self) -> Iterator[Problem]:
        return self._only_fibres_need("yield_stress", 'give it, or use shape = "rc-circle" for concrete with bars')


class FilledPipe(FibreOption, RoundSection):
    """A steel pipe of modulus `E` and wall `thickness` (m), bonded to a core of concrete of modulus `Ec` (kPa).

    As fibres it needs the steel's `yield_stress` and the concrete's strength `fck`, in kPa.
    """

    material = "steel"
    shape: Literal["filled-pipe"] = "filled-pipe"
    thickness: Annotated[float, positive(LENGTH)]
    Ec: Annotated[float, positive(STRESS)]
    yield_stress: Annotated[float, positive(STRESS)] | None = None
    fck: Annotated[float, positive(STRESS)] | None = None

    @property
    def parts(self) -> dict[Material | None, float]:
        core = pi * (self.diameter - 2 * self.thickness) ** 2 / 4
        return {"steel": self.tip_area - core, "concrete": core}

    @property
    def area(self) -> float:
        """As + Ac Ec / E, in m2."""
        return self.parts["steel"] + self.parts["concrete"] * self.Ec / self.E

    @property
    def inertia(self) -> float:
        """Is + Ic Ec / E with the core uncracked, in m4."""
        core = pi * (self.diameter - 2 * self.thickness) ** 4 / 64
        return pi * self.diameter**4 / 64 - core + core * self.Ec / self.E

    @rule("diameter", "thickness")
    def _has_a_core(self) -> Iterator[Problem]:
        if self.thickness >= self.diameter / 2:
            yield beyond_radius("thickness", self.thickness, self.diameter)

    @rule("fibres", "yield_stress", "fck")
    def _fibres_have_strengths(self) -> Iterator[Problem]:
        yield from self._only_fibres_need("yield_stress", "give that of the pipe")
        yield from self._only_fibres_need("fck", "give the strength of the core")


class RectangleSection(FibreOption, BoxSection):
    """A solid rectangle. As fibres it is steel with a `yield_stress`, or concrete with `fck` (kPa) and `bars`."""

    shape: Literal["rectangle"] = "rectangle"
    yield_stress: Annotated[float, positive(STRESS)] | None = None
    fck: Annotated[float, positive(STRESS)] | None = None
    bars: Annotated[tuple[RectangleBars, ...], list_of(table(RectangleBars), most=100)] | None = None

    @property
    def material(self) -> Material:  # type: ignore[override]
        return _solid_material(self.E)

    @property
    def is_square(self) -> bool:
        return isclose(self.width, self.width_y)

    @property
    def area(self) -> float:
        return self.width * self.width_y

    @property
    def inertia(self) -> float:
        return self.area * self.width_y**2 / 12

    @property
    def inertia_y(self) -> float:
        return self.area * self.width**2 / 12

    @rule("fibres", "yield_stress", "fck", "bars")
    def _fibres_have_one_material(self) -> Iterator[Problem]:
        if not (self.fck or self.bars):
            yield from self._only_fibres_need("yield_stress", "give it for steel, or fck and bars for concrete")
        elif self.yield_stress:
            yield Problem("yield_stress", "is for solid steel; remove it, as each ring of bars has its own")
        else:
            yield from self._only_fibres_need("fck", "give the concrete's strength")
            yield from self._only_fibres_need("bars", "give a list of rings of main bars")

    @rule("size", "bars")
    def _bars_inside(self) -> Iterator[Problem]:
        for index, ring in enumerate(self.bars or ()):
            if ring.cover >= min(self.size) / 2:
                yield too_large(f"bars[{index}].cover", ring.cover, "half the shorter side", min(self.size) / 2)


class HSection(FibreOption, BoxSection):
    """A steel H of three plates, with its web along x. `flange` and `web` are their thicknesses in m.

    As fibres it needs a `yield_stress` in kPa.
    """

    material = "steel"
    hollow = True
    shape: Literal["h"] = "h"
    flange: Annotated[float, positive(LENGTH)]
    web: Annotated[float, positive(LENGTH)]
    yield_stress: Annotated[float, positive(STRESS)] | None = None

    @property
    def web_depth(self) -> float:
        """Between the flanges, in m."""
        return self.width_y - 2 * self.flange

    @property
    def area(self) -> float:
        return 2 * self.flange * self.width + self.web * self.web_depth

    @property
    def inertia(self) -> float:
        return (self.width * self.width_y**3 - (self.width - self.web) * self.web_depth**3) / 12

    @property
    def inertia_y(self) -> float:
        return (2 * self.flange * self.width**3 + self.web_depth * self.web**3) / 12

    def outline(self) -> Outline:
        outer, inner = self.width_y / 2, self.web_depth / 2
        edge = self.width / 2
        web = self.web / 2
        half = [(outer, edge), (inner, edge), (inner, web), (-inner, web), (-inner, edge), (-outer, edge)]
        return half + [(-x, -y) for x, y in half]

    @rule("size", "flange", "web")
    def _plates_fit(self) -> Iterator[Problem]:
        if self.web_depth <= 0:
            yield too_large("flange", self.flange, "half of size[0]", self.width_y / 2)
        if self.web >= self.width:
            yield too_large("web", self.web, "size[1]", self.width)

    @rule("fibres", "yield_stress")
    def _fibres_have_a_strength(self) -> Iterator[Problem]:
        return self._only_fibres_need("yield_stress", "give that of the steel")


def _solid_material(E: float) -> Material:
    return "steel" if E >= _LEAST_STEEL_MODULUS else "concrete"


Section = (
    ElasticSection
    | PipeSection
    | SteelPipe
    | PhcSection
    | RCCircle
    | CircleSection
    | FilledPipe
    | RectangleSection
    | HSection
)
