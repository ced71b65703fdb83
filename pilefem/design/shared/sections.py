"""What checks need to know of the piles' sections, before anything is solved."""

import math
from typing import NamedTuple

from pilefem.case import Case, PipeSection, RCCircle, Section, SteelPipe
from pilefem.errors import InputError
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Materials
from pilefem.standards.bars import bar_area, bar_strength
from pilefem.standards.pile import Pile


class AxialStrength(NamedTuple):
    """In kN, as sizes."""

    push: float
    pull: float


def sections_in_use(case: Case) -> list[Section]:
    """Those of every pile type that some pile has."""
    used = dict.fromkeys(entry.type for entry in case.piles)
    return [span.section for name in used for span in case.pile_types[name].segments]


def require_corners(group: Group, shapes: str) -> None:
    """Every section must have an M-phi that yields. `shapes` names those for which the standard derives one."""
    case = group.loading.case
    for springs, placed in group.distinct_piles():
        for index, segment in enumerate(springs.segments):
            if not segment.bending or segment.bending.yield_corner is None:
                cure = f"give a bending table that yields, or shape = {shapes} without fibres"
                key = Pile.of(case, placed).section_key(index)
                raise InputError.at(key, f"has no M-phi with corners, and the check needs them; {cure}")


def pipe_strength(section: Section, materials: Materials) -> AxialStrength | None:
    """fy A of the corroded wall; None for any section but a steel pipe whose strength is known."""
    if not isinstance(section, SteelPipe | PipeSection):
        return None
    stress = materials.steel_yield[section.grade] if section.grade else getattr(section, "yield_stress", None)
    return AxialStrength(stress * section.area, stress * section.area) if stress else None


def reinforced_strength(section: RCCircle, concrete_factor: float) -> AxialStrength:
    """factor fck Ac + fy As in compression, and fy As in tension."""
    bars = math.fsum(ring.count * bar_area(ring) * bar_strength(ring) for ring in section.bars)
    return AxialStrength(concrete_factor * section.fck * section.area + bars, bars)
