"""Pile types, and where piles of each type stand."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import fsum
from typing import Annotated, Any, Literal, NamedTuple

from pilefem.case.axial import LoadTransfer
from pilefem.case.reactions import TableBaseMoment, TableBaseShear
from pilefem.case.ring import Anchors, CappingRingHead
from pilefem.case.sections import Section, SteelPipe
from pilefem.case.sections.base import BoxSection
from pilefem.case.user_laws import UserLaw, or_user_law
from pilefem.errors import Problem
from pilefem.inputs.fields import LENGTH_TOLERANCE, NAME, Reader, list_of, number, positive
from pilefem.inputs.messages import refusal, shown
from pilefem.inputs.series import corner_problems
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import (
    ANGLE,
    FORCE,
    FORCE_PER_VOLUME,
    LENGTH,
    MOMENT,
    ROTATION,
    ROTATIONAL_STIFFNESS,
    STIFFNESS,
    STRESS,
)

MAX_PILES = 10_000


class HeadSpring(Table):
    """The pile's whole axial response as one spring: `Kv` in kN/m, limits in kN as sizes, None for no limit."""

    tag = "model"
    model: Literal["head-spring"] = "head-spring"
    Kv: Annotated[float, positive(STIFFNESS)]
    push_limit: Annotated[float, positive(FORCE)] | None = None
    pull_limit: Annotated[float, number(FORCE, least=0)] | None = None


class LinearHead(Table):
    """A rotational spring between head and footing, `stiffness` in kN m/rad."""

    tag = "model"
    model: Literal["linear"] = "linear"
    stiffness: Annotated[float, positive(ROTATIONAL_STIFFNESS)]


class BilinearHead(Table):
    """An elastic-plastic rotational spring: `stiffness` (kN m/rad) up to `capacity` (kN m)."""

    tag = "model"
    model: Literal["bilinear"] = "bilinear"
    stiffness: Annotated[float, positive(ROTATIONAL_STIFFNESS)]
    capacity: Annotated[float, number(MOMENT, least=0)]


class TableHead(Table):
    """A rotational spring given by its corners without the origin: `rotation` in rad, `moment` in kN m."""

    tag = "model"
    model: Literal["table"] = "table"
    rotation: Annotated[tuple[float, ...], list_of(number(ROTATION, least=0))]
    moment: Annotated[tuple[float, ...], list_of(number(MOMENT, least=0))]

    @rule("rotation", "moment")
    def _corners(self) -> Iterator[Problem]:
        return corner_problems("rotation", self.rotation, self.moment)


Axial = HeadSpring | LoadTransfer
Head = Literal["fixed", "pinned"] | LinearHead | BilinearHead | TableHead | CappingRingHead


Construction = Literal[
    "cast-in-place", "driven", "vibro-driven", "inner-excavation", "pre-bored", "soil-cement", "rotary"
]


class SoilCement(Table):
    """The column around a steel pipe: its `diameter` (m) and modulus `E` (kPa)."""

    diameter: Annotated[float, positive(LENGTH)]
    E: Annotated[float, number(STRESS, least=0)]


class HeadLimits(Table):
    """Allowable `push` and `pull` (kN, as sizes) and `displacement` (m). The standard derives any that is left out."""

    push: Annotated[float, positive(FORCE)] | None = None
    pull: Annotated[float, number(FORCE, least=0)] | None = None
    displacement: Annotated[float, positive(LENGTH)] | None = None


class PileAllowable(Table):
    """Allowable values for each situation. `liquefied` is level 1 in liquefied ground."""

    normal: Annotated[HeadLimits, table(HeadLimits)] | None = None
    storm: Annotated[HeadLimits, table(HeadLimits)] | None = None
    level1: Annotated[HeadLimits, table(HeadLimits)] | None = None
    liquefied: Annotated[HeadLimits, table(HeadLimits)] | None = None


class SectionSpan(NamedTuple):
    """The part of a pile that has one `section`, from `start` to `end` in m from the head."""

    start: float
    end: float
    section: Section


class PileType(Table):
    """What piles of one kind share.

    `length` (m) runs along the pile from the footing's underside. `qd` (kPa) is the ultimate bearing pressure at the
    tip, and `unit_weight` (kN/m3) that of the pile's material. `base_shear` and `base_moment` are springs under it.
    """

    length: Annotated[float, positive(LENGTH)]
    construction: Construction | None = None
    soil_cement: Annotated[SoilCement, table(SoilCement)] | None = None
    wing_diameter: Annotated[float, positive(LENGTH)] | None = None
    closed_end: bool = False
    support: Literal["end-bearing", "friction"] = "end-bearing"
    allowable: Annotated[PileAllowable, table(PileAllowable)] | None = None
    qd: Annotated[float, number(STRESS, least=0)] | None = None
    unit_weight: Annotated[float, number(FORCE_PER_VOLUME, least=0)] | None = None
    section: Annotated[Section, table(Section)] | None = None
    sections: Annotated[Sequence[Section], list_of(table(Section), most=1000)] | None = None
    axial: Annotated[Axial, table(Axial)] | None = None
    head: Annotated[Head | UserLaw, or_user_law(Head)] = "fixed"
    tip: Literal["free", "pinned", "fixed"] = "free"
    base_shear: Annotated[TableBaseShear | UserLaw, or_user_law(TableBaseShear)] | None = None
    base_moment: Annotated[TableBaseMoment | UserLaw, or_user_law(TableBaseMoment)] | None = None

    @property
    def segments(self) -> tuple[SectionSpan, ...]:
        """From the head down. The last ends at `length` exactly."""
        if self.section:
            return (SectionSpan(0.0, self.length, self.section),)
        sections = self.sections or ()
        joints = list(accumulate(section.length or 0.0 for section in sections[:-1]))
        return tuple(map(SectionSpan, [0.0, *joints], [*joints, self.length], sections))

    @rule("tip", "base_shear", "base_moment")
    def _base_springs_can_move(self) -> Iterator[Problem]:
        if self.base_shear and self.tip != "free":
            yield Problem("base_shear", f'would be ignored, as a "{self.tip}" tip cannot move; remove one of the two')
        if self.base_moment and self.tip == "fixed":
            yield Problem("base_moment", 'would be ignored, as a "fixed" tip cannot turn; remove one of the two')

    @property
    def is_round(self) -> bool:
        return not any(isinstance(span.section, BoxSection) for span in self.segments)

    @rule("section", "sections")
    def _section_or_sections(self) -> Iterator[Problem]:
        if self.section is None and self.sections is None:
            yield Problem("section", "missing; give a section, or a list named sections from the head down")
        elif self.section is not None and self.sections is not None:
            yield Problem("sections", "cannot stand beside section; keep one of the two")
        elif self.section is not None and self.section.length is not None:
            yield Problem("section.length", "a lone section runs the whole pile; remove length, or use sections")

    @rule("construction", "soil_cement", "wing_diameter", "closed_end", "section", "sections")
    def _keys_suit_the_construction(self) -> Iterator[Problem]:
        sections = (self.section,) if self.section else self.sections or ()
        widest = max((section.span for section in sections), default=0.0)
        for key, method in (("soil_cement", "soil-cement"), ("wing_diameter", "rotary")):
            if getattr(self, key) is None and self.construction == method:
                yield Problem(key, f'missing, and construction = "{method}" needs it')
            elif getattr(self, key) and self.construction != method:
                yield Problem(key, f'would be ignored; set construction = "{method}", or remove it')
        if self.closed_end and self.construction not in ("driven", "vibro-driven"):
            yield Problem("closed_end", "counts for driven piles only; remove it")
        if any(isinstance(section, BoxSection) for section in sections):
            for key in filter(vars(self).get, ("soil_cement", "wing_diameter", "closed_end")):
                yield Problem(key, "is for round piles; remove it")
        if self.soil_cement and self.soil_cement.diameter <= widest:
            yield Problem("soil_cement.diameter", f"must exceed that of the pipe, {widest:g} m")
        if self.construction == "cast-in-place" and any(isinstance(section, SteelPipe) for section in sections):
            yield Problem("construction", 'a steel pipe is not cast in place; choose another, such as "driven"')

    @rule("length", "sections")
    def _sections_fill_the_pile(self) -> Iterator[Problem]:
        if self.sections is None:
            return
        lengths = [section.length for section in self.sections]
        if None in lengths[:-1]:
            for index, length in enumerate(lengths[:-1]):
                if length is None:
                    yield Problem(f"sections[{index}].length", "missing; give it in m for every section but the last")
            return
        above = fsum(length or 0.0 for length in lengths[:-1])
        total = above + (lengths[-1] or 0.0)
        pile = f"the pile is {self.length:.10g} m long"
        if lengths[-1] is not None and abs(total - self.length) > LENGTH_TOLERANCE:
            cure = "correct them, or leave out the last length"
            yield Problem("sections", f"the lengths add up to {total:.10g} m but {pile}; {cure}")
        elif above and above > self.length - LENGTH_TOLERANCE:
            cure = "shorten them or lengthen the pile"
            yield Problem("sections", f"those above the last already take {above:.10g} m and {pile}; {cure}")


def _read_multiplier(value: Any) -> Any:
    if isinstance(value, str) and value.isalpha():
        if value not in ("auto", "aashto"):
            raise refusal(f"{shown(value)} is not allowed; {_MULTIPLIER.hint}")
        return value
    return number(least=0).read(value)


_MULTIPLIER = Reader(_read_multiplier, 'give a number, "auto" or "aashto"')


class Piles(Table):
    """Piles of one type with heads on the grid `x` by `y` (m).

    `batter` (degrees from the vertical) moves the tip toward `batter_direction` (degrees from x toward y).
    `turn` (degrees from x toward y) turns a section that is not round about the pile's own axis.
    `p_multiplier` scales the lateral soil reaction, and "auto" or "aashto" takes it from the layout.
    `spacing` (m) is the centre distance across the load.
    `anchors` are for a capping-ring head.
    `seabed` (m below the top of the layers) is where a slope meets these piles.
    """

    type: Annotated[str, NAME]
    x: Annotated[tuple[float, ...], list_of(number(LENGTH), most=MAX_PILES, lone=True)]
    y: Annotated[tuple[float, ...], list_of(number(LENGTH), most=MAX_PILES, lone=True)]
    batter: Annotated[float, number(ANGLE, least=-60, most=60)] = 0.0
    batter_direction: Annotated[float, number(ANGLE)] = 0.0
    turn: Annotated[float, number(ANGLE, least=-360, most=360)] = 0.0
    p_multiplier: Annotated[float | Literal["auto", "aashto"], _MULTIPLIER] = 1.0
    row: Literal["leading", "middle", "trailing"] | None = None
    spacing: Annotated[float, positive(LENGTH)] | None = None
    anchors: Annotated[Anchors, table(Anchors)] | None = None
    seabed: Annotated[float, number(LENGTH, least=0)] = 0.0


class PlacedPile(NamedTuple):
    """One pile: its `index` in pile order, the entry of `piles` that placed it, its type, and its head's plan (m)."""

    index: int  # type: ignore[assignment]
    entry: Piles
    entry_index: int
    type_name: str
    type: PileType
    x: float
    y: float

    def extent(self, degrees: float) -> float:
        """How far its head reaches (m) along a line in plan, at this angle from x toward y."""
        return self.type.segments[0].section.extent(degrees - self.entry.turn)
