"""The axial force that a section can carry by itself."""

import math
from typing import NamedTuple

from pilefem.case import PipeSection, RCCircle, Section, SteelPipe
from pilefem.foundation.standard import Materials
from pilefem.standards.bars import bar_area, bar_strength


class AxialStrength(NamedTuple):
    """In kN, as sizes."""

    push: float
    pull: float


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
