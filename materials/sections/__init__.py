"""Section mechanics: from stress-strain curves to moment and curvature. Units are kN and m."""

from materials.sections.concrete import Concrete
from materials.sections.reinforced_circle import BarRing, ReinforcedCircle, SectionError, SectionState

__all__ = ["BarRing", "Concrete", "ReinforcedCircle", "SectionError", "SectionState"]
