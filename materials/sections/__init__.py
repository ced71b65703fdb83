"""Section mechanics: from stress-strain curves to moment and curvature. Units are kN and m."""

from materials.sections.concrete import Concrete
from materials.sections.reinforced_circle import BarRing, ReinforcedCircle, SectionError, SectionState
from materials.sections.tube import Tube
from materials.sections.working_stress import WorkingStresses, working_stresses

__all__ = [
    "BarRing",
    "Concrete",
    "ReinforcedCircle",
    "SectionError",
    "SectionState",
    "Tube",
    "WorkingStresses",
    "working_stresses",
]
